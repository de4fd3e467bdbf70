package database

import (
	"errors"
	"strings"

	"github.com/jackc/pgx/v5/pgconn"

	"scribe/store"
)

// protocolViolation is the one SQLSTATE that PgBouncer gives to all its refusals
// and to those that it passes on, so only their text tells them apart.
const protocolViolation = "08P01"

// poolerSays reports whether a pooler's refusal has one of some phrases.
func poolerSays(err error, phrases ...string) bool {
	refusal, ok := errors.AsType[*pgconn.PgError](err)
	if !ok || refusal.Code != protocolViolation {
		return false
	}

	for _, phrase := range phrases {
		if strings.Contains(refusal.Message, phrase) {
			return true
		}
	}
	return false
}

func isLoginRefused(err error) bool {
	return hasState(err, "28") || poolerSays(err,
		"authentication failed", "no such user", "login rejected", "not permitted to log in", "no pg_hba.conf entry", `role "`)
}

// explainPooler explains a pooler's refusal that waiting cannot mend. For any
// other failure it returns nil.
func (s Server) explainPooler(err error) error {
	cause := causeOf(err)
	switch {
	case poolerSays(err, "permission denied"):
		return s.denied(cause)
	case poolerSays(err, "no such database", "does not exist"):
		return store.Errorf(NotBootstrapped, "the connection pooler at %s cannot offer that database: %s", s, cause).
			WithHint("create the database on the server itself, and list it under [databases] in pgbouncer.ini")
	case poolerSays(err, "unsupported startup parameter"):
		return store.Errorf("DB_ERROR", "the connection pooler at %s refused a setting: %s", s, cause).
			WithHint("take it out of %s and the PG* variables, or list it in PgBouncer's ignore_startup_parameters", s.origin)
	case poolerSays(err, "statement pooling"):
		return store.Errorf("DB_ERROR", "the connection pooler at %s allows no transactions: %s", s, cause).
			WithHint("set PgBouncer's pool_mode to transaction or session")
	case poolerSays(err, "SSL required", "TLS required"):
		return s.insecure(cause)
	}
	return nil
}
