// Package database connects to the team's PostgreSQL and keeps its schema.
//
// No error or result of this package holds a password, or any text of the URL
// that might be one. Connect hands out a connection only for a schema of
// exactly this build's version.
package database

import (
	"cmp"
	"context"
	"fmt"
	"net"
	"os"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"

	"scribe/store"
)

// connectTimeout holds unless the URL or PGCONNECT_TIMEOUT gives another.
const connectTimeout = 4 * time.Second

// Server is where the team's database is, and who connects to it.
type Server struct {
	config *pgx.ConnConfig
	url    string
	origin string // Where the user gave the URL, for a hint.
}

// Querier is a connection or a transaction.
type Querier interface {
	Query(ctx context.Context, sql string, args ...any) (pgx.Rows, error)
	QueryRow(ctx context.Context, sql string, args ...any) pgx.Row
}

// scheme also matches SQLAlchemy's form, which names a driver.
var scheme = regexp.MustCompile(`^(?i:postgres(?:ql)?(?:\+\w+)?)://`)

// keywords matches the other form of an address, such as "host=db dbname=scribe".
var keywords = regexp.MustCompile(`^\s*(?:host|port|dbname|user|password|service|sslmode)\s*=`)

// IsAddress tells the address of a server from the name of a file.
func IsAddress(text string) bool {
	return scheme.MatchString(text) || keywords.MatchString(text)
}

// At returns the server that a URL and the PG* variables name together. With
// neither, it does not guess at a local one.
func At(url string) (Server, error) {
	return From("SCRIBE_DB_URL", url)
}

// From is At for a URL that the user gave in another place, such as a flag.
func From(origin, url string) (Server, error) {
	const example = "postgres://scribe_writer@db.example.com/scribe"
	isSet := func(name string) bool { return os.Getenv(name) != "" }
	if url == "" && !slices.ContainsFunc([]string{"PGHOST", "PGPORT", "PGDATABASE", "PGUSER", "PGSERVICE"}, isSet) {
		return Server{}, store.Errorf("DB_NOT_CONFIGURED", "no team database is named").
			WithHint("set SCRIBE_DB_URL=%s, or the PG* variables; a repository's .env counts only if git ignores it", example)
	}

	url = scheme.ReplaceAllString(url, "postgres://")
	config, err := pgx.ParseConfig(url)
	if err != nil || spillsPassword(url) {
		// The parser's own error quotes the URL.
		return Server{}, store.Errorf("CONFIG_ERROR", "%s or a PG* variable is malformed, or names a file that cannot be read", origin).
			WithHint("the form is %s; in a password, write @ as %%40, / as %%2F, ? as %%3F and # as %%23", example)
	}

	config.Database = cmp.Or(config.Database, "scribe")
	config.ConnectTimeout = cmp.Or(config.ConnectTimeout, connectTimeout)
	// Probes end the wait for a server that has vanished without a word.
	probes := net.KeepAliveConfig{Enable: true, Idle: 5 * time.Second, Interval: 2 * time.Second, Count: 3}
	config.DialFunc = (&net.Dialer{KeepAliveConfig: probes}).DialContext
	// A plan made while a table was empty would be kept for a whole first push.
	config.DefaultQueryExecMode = pgx.QueryExecModeCacheDescribe
	config.RuntimeParams["application_name"] = cmp.Or(config.RuntimeParams["application_name"], "scribe-team")
	return Server{config: config, url: url, origin: origin}, nil
}

// spillsPassword reports whether an unescaped delimiter in a URL's password
// would make part of it the host, port or database, which errors name.
func spillsPassword(url string) bool {
	_, rest, _ := strings.Cut(url, "://")
	if _, query, _ := strings.Cut(rest, "?"); strings.Contains(strings.Split(query, "@")[0], "=") {
		rest = strings.TrimSuffix(rest, "?"+query) // A parameter's value may have an "@".
	}
	user, place, hasUser := strings.Cut(rest, "@")
	return hasUser && (strings.ContainsAny(user, "/?#") || strings.Contains(place, "@"))
}

// Database returns the name of the database.
func (s Server) Database() string {
	return s.config.Database
}

// String names the server and the database.
func (s Server) String() string {
	return net.JoinHostPort(s.config.Host, fmt.Sprint(s.config.Port)) + "/" + s.config.Database
}

func (s Server) dial(ctx context.Context, database string) (*pgx.Conn, error) {
	config := s.config.Copy()
	config.Database = database

	// The driver's timeout is for each address, and leaves out the look-up of a name.
	hosts := map[string]bool{config.Host: true}
	for _, fallback := range config.Fallbacks {
		hosts[fallback.Host] = true
	}
	ctx, cancel := context.WithTimeout(ctx, config.ConnectTimeout*time.Duration(len(hosts)))
	defer cancel()
	return pgx.ConnectConfig(ctx, config)
}

// Dial opens a connection for work that does not use the team's schema.
func (s Server) Dial(ctx context.Context) (*pgx.Conn, error) {
	return s.dial(ctx, s.Database())
}

// Connect opens a connection, and checks the schema's version.
func (s Server) Connect(ctx context.Context) (*pgx.Conn, error) {
	conn, err := s.Dial(ctx)
	if err != nil {
		return nil, err
	}
	if err := s.Check(ctx, conn); err != nil {
		Close(conn)
		return nil, err
	}
	return conn, nil
}

// Check makes sure that the server answers in time, and that its schema is of
// this build's version.
func (s Server) Check(ctx context.Context, conn *pgx.Conn) error {
	ctx, cancel := context.WithTimeout(ctx, s.config.ConnectTimeout)
	defer cancel()
	version, err := schemaVersion(ctx, conn)
	if err == nil && version < Version {
		return store.Errorf(NotBootstrapped, "%s has schema version %d, and this scribe-team needs version %d", s, version, Version).
			WithHint(bootstrapHint)
	}
	return err
}

// Close ends a connection, without waiting long for the server.
func Close(conn *pgx.Conn) {
	ctx, cancel := context.WithTimeout(context.Background(), time.Second)
	defer cancel()
	_ = conn.Close(ctx) // Whatever was committed is safe, and the rest is rolled back.
}

// Snapshot runs read in a transaction that sees the database at one moment.
func Snapshot(ctx context.Context, conn *pgx.Conn, read func(pgx.Tx) error) error {
	return pgx.BeginTxFunc(ctx, conn, pgx.TxOptions{
		// Compiling a query takes longer than any of ours gains by it.
		BeginQuery: "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY; SET LOCAL jit = off",
	}, read)
}

// Change runs write in a transaction. The server ends it if this process is
// suspended or cut off, so that its locks hold up no other clone for long.
func Change(ctx context.Context, conn *pgx.Conn, write func(pgx.Tx) error) error {
	return pgx.BeginTxFunc(ctx, conn, pgx.TxOptions{
		BeginQuery: "BEGIN ISOLATION LEVEL READ COMMITTED; SET LOCAL jit = off; SET LOCAL idle_in_transaction_session_timeout = '30s'",
	}, write)
}

// Collect runs a query whose columns are the fields of T, in order.
func Collect[T any](ctx context.Context, db Querier, sql string, args ...any) ([]T, error) {
	rows, _ := db.Query(ctx, sql, args...) // The rows carry the error.
	return pgx.CollectRows(rows, pgx.RowToStructByPos[T])
}

// Column runs a query of one column.
func Column[T any](ctx context.Context, db Querier, sql string, args ...any) ([]T, error) {
	rows, _ := db.Query(ctx, sql, args...) // The rows carry the error.
	return pgx.CollectRows(rows, pgx.RowTo[T])
}

// Each runs a query, and calls visit after it has scanned each row into the targets.
func Each(ctx context.Context, db Querier, sql string, args, targets []any, visit func() error) error {
	rows, _ := db.Query(ctx, sql, args...) // The rows carry the error.
	_, err := pgx.ForEachRow(rows, targets, visit)
	return err
}
