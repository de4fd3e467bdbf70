package database

import (
	"context"
	"crypto/tls"
	"errors"
	"io"
	"net"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5/pgconn"

	"scribe/store"
)

// Unreachable is the code of a failure that may pass if one waits.
const Unreachable = "DB_UNREACHABLE"

// NotBootstrapped is the code of a database that is missing, or lacks this build's schema.
const NotBootstrapped = "DB_NOT_BOOTSTRAPPED"

const bootstrapHint = "as an administrator of the database, run: scribe team bootstrap --commit"

// The SQLSTATE codes that we act on.
const (
	noSuchDatabase    = "3D000"
	duplicateDatabase = "42P04"
	duplicateKey      = "23505"
	noPrivilege       = "42501"
)

// hasState reports whether the server failed with one of some SQLSTATE codes,
// or with one of a class, given as its first two characters.
func hasState(err error, states ...string) bool {
	var refusal *pgconn.PgError
	return errors.As(err, &refusal) &&
		slices.ContainsFunc(states, func(state string) bool { return strings.HasPrefix(refusal.Code, state) })
}

// Explain turns a failure of the driver or the server into one that a user can
// act on. It passes on nil and a store.Error unchanged.
func (s Server) Explain(err error) error {
	if err == nil || store.CodeOf(err) != "" {
		return err
	}

	cause := causeOf(err)
	if isLoginRefused(err) {
		return store.Errorf("DB_LOGIN_REFUSED", "%s refused the login: %s", s, cause).
			WithHint("check the user in %s, and the password there, in PGPASSWORD or in ~/.pgpass", s.origin)
	}
	if refusal := s.explainPooler(err); refusal != nil {
		return refusal
	}

	switch {
	case hasState(err, noSuchDatabase):
		return store.Errorf(NotBootstrapped, "there is no database %s", s).WithHint(bootstrapHint)
	case hasState(err, noPrivilege):
		return s.denied(cause)
	case strings.Contains(cause, "refused TLS"), errors.As(err, new(*tls.CertificateVerificationError)):
		return s.insecure(cause)
	case isOutage(err):
		return store.Errorf(Unreachable, "cannot reach the database %s: %s", s, cause).
			WithHint("check %s and that the server runs; the files lose nothing, and the next push catches up", s.origin)
	}
	return store.Errorf("DB_ERROR", "the database %s failed: %s", s, cause)
}

func (s Server) denied(cause string) error {
	return store.Errorf("PERMISSION_DENIED", "%s refused the user %s: %s", s, s.config.User, cause).
		WithHint("a push needs the role %s, and bootstrap an administrator; bootstrap --commit grants the roles' rights again", s.writer())
}

func (s Server) insecure(cause string) error {
	return store.Errorf("DB_ERROR", "cannot connect securely to %s: %s", s, cause).WithHint("check sslmode and sslrootcert in %s", s.origin)
}

func isOutage(err error) bool {
	if hasState(err, "") {
		// Lost, out of connections, shutting down or starting, idle too long, or in a deadlock.
		return hasState(err, "08", "53300", "57P", "25P03", "40")
	}

	var connecting *pgconn.ConnectError
	var network net.Error
	return errors.As(err, &connecting) || errors.As(err, &network) || pgconn.SafeToRetry(err) ||
		errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, pgconn.ErrConnClosed)
}

// causeOf leaves out the driver's list of every address that it tried.
func causeOf(err error) string {
	var refusal *pgconn.PgError
	var network *net.OpError
	switch {
	case errors.As(err, &refusal):
		return refusal.Message
	case errors.Is(err, context.DeadlineExceeded) || pgconn.Timeout(err):
		return "it did not answer in time"
	case errors.As(err, &network):
		return network.Err.Error()
	}
	return strings.Join(strings.Fields(err.Error()), " ")
}
