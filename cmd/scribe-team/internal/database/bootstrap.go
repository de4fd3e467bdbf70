package database

import (
	"context"
	"embed"
	"errors"
	"fmt"

	"github.com/jackc/pgx/v5"

	"scribe/store"
)

// Version is that of the schema which this build reads and writes. The file
// schema/N.sql leads to version N, and never changes once it is released.
const Version = 1

//go:embed schema/*.sql
var migrations embed.FS

//go:embed grants_reader.sql
var readerGrants string

//go:embed grants_writer.sql
var writerGrants string

// maxName leaves room for a role's suffix in PostgreSQL's 63 bytes.
const maxName = 63 - len("_writer")

// Setup is what Bootstrap did, or would do.
type Setup struct {
	Database string   `json:"database"`
	Writer   string   `json:"writer_role"`
	Reader   string   `json:"reader_role"`
	Version  int      `json:"schema_version"`
	Steps    []string `json:"steps"`
	NewRoles []string `json:"new_roles"` // They have no password yet.
	// MissingRoles do not exist, and the user may not create them.
	MissingRoles []string `json:"missing_roles,omitempty"`
	// Unbound is set if the writer's role was there already, with the power to change entries.
	Unbound bool `json:"-"`
}

func (s Server) writer() string { return s.Database() + "_writer" }
func (s Server) reader() string { return s.Database() + "_reader" }

// CheckMayCreate refuses a user who may not create a schema in the database.
func (s Server) CheckMayCreate(ctx context.Context, db Querier) error {
	var may bool
	if err := db.QueryRow(ctx, `SELECT has_database_privilege(current_database(), 'CREATE')`).Scan(&may); err != nil || may {
		return err
	}
	return store.Errorf("PERMISSION_DENIED", "the user %s may not create a schema in %s", s.config.User, s).
		WithHint("connect as the database's owner, or as an administrator")
}

func quoted(name string) string {
	return pgx.Identifier{name}.Sanitize()
}

// schemaVersion is 0 for a database without the schema. It refuses one that is
// newer than this build.
func schemaVersion(ctx context.Context, db Querier) (version int, err error) {
	var exists bool
	const find = `SELECT EXISTS (SELECT FROM pg_tables WHERE schemaname = 'team' AND tablename = 'migrations')`
	if err = db.QueryRow(ctx, find).Scan(&exists); err != nil || !exists {
		return 0, err
	}

	err = db.QueryRow(ctx, `SELECT coalesce(max(version), 0) FROM team.migrations`).Scan(&version)
	if version > Version {
		return 0, store.Errorf("SCHEMA_TOO_NEW",
			"the database has schema version %d, and this scribe-team knows only version %d", version, Version).
			WithHint("upgrade scribe-team; an older one could misread or damage the team's record")
	}
	return version, err
}

// Bootstrap works out what the database lacks, and with commit adds that. Any
// number of runs may overlap. But for the database itself, all is made or nothing.
// Roles that the user may not create are left out.
func (s Server) Bootstrap(ctx context.Context, commit bool) (Setup, error) {
	b := bootstrap{Server: s, commit: commit}
	b.setup = Setup{Database: s.String(), Writer: s.writer(), Reader: s.reader(), Version: Version, Steps: []string{}, NewRoles: []string{}}
	if len(s.Database()) > maxName {
		return b.setup, store.Invalid("the database's name is longer than %d bytes, which leaves no room for its roles' names", maxName)
	}

	conn, err := s.dial(ctx, s.Database())
	if hasState(err, noSuchDatabase) {
		conn, err = b.createDatabase(ctx)
	}
	if err != nil {
		return b.setup, err
	}
	defer Close(conn)

	err = Change(ctx, conn, func(tx pgx.Tx) error { return b.complete(ctx, tx) })
	return b.setup, err
}

type bootstrap struct {
	Server
	commit bool
	absent bool // This is a preview, and the connection is to another database.
	setup  Setup
}

func (b *bootstrap) createDatabase(ctx context.Context) (*pgx.Conn, error) {
	step := "create the database " + b.Database()
	conn, err := b.dial(ctx, "postgres")
	if err == nil {
		err = mayCreateDatabase(ctx, conn)
	}
	if err != nil {
		return nil, b.cannotCreate(err)
	}
	if !b.commit {
		b.absent = true
		b.setup.Steps = []string{step}
		return conn, nil
	}

	defer Close(conn)
	_, err = conn.Exec(ctx, "CREATE DATABASE "+quoted(b.Database())+" TEMPLATE template0 ENCODING 'UTF8' LOCALE 'C'")
	if err == nil {
		b.setup.Steps = []string{step}
	} else if !hasState(err, duplicateDatabase, duplicateKey) { // Another run was first.
		return nil, b.cannotCreate(err)
	}
	return b.dial(ctx, b.Database())
}

var errNoCreateDB = errors.New("it lacks CREATEDB")

// mayCreateDatabase closes the connection if it fails.
func mayCreateDatabase(ctx context.Context, conn *pgx.Conn) error {
	var may bool
	err := conn.QueryRow(ctx, `SELECT rolsuper OR rolcreatedb FROM pg_roles WHERE rolname = current_user`).Scan(&may)
	if err == nil && !may {
		err = errNoCreateDB
	}
	if err != nil {
		Close(conn)
	}
	return err
}

func (b *bootstrap) cannotCreate(err error) error {
	if !errors.Is(err, errNoCreateDB) && !hasState(err, noPrivilege, noSuchDatabase, "28") {
		return err
	}
	return store.Errorf("PERMISSION_DENIED", "there is no database %s, and the user %s cannot create it: %s",
		b.Server, b.config.User, causeOf(err)).WithHint("name a database that this user owns, or connect as an administrator")
}

// step takes a step unless this is a preview, and notes it.
func (b *bootstrap) step(ctx context.Context, tx pgx.Tx, what, sql string) error {
	if b.commit {
		if _, err := tx.Exec(ctx, sql); err != nil {
			return err
		}
	}
	b.setup.Steps = append(b.setup.Steps, what)
	return nil
}

func (b *bootstrap) complete(ctx context.Context, tx pgx.Tx) error {
	if _, err := tx.Exec(ctx, `SELECT pg_advisory_xact_lock(hashtext('scribe team bootstrap'))`); err != nil {
		return err
	}
	if err := b.migrate(ctx, tx); err != nil {
		return err
	}

	if err := b.indexLinks(ctx, tx); err != nil {
		return err
	}

	return b.addRoles(ctx, tx)
}

// indexLinks adds an index that only speeds up queries. It is no migration, since
// an older scribe-team would refuse a database with a newer schema.
func (b *bootstrap) indexLinks(ctx context.Context, tx pgx.Tx) error {
	var exists bool
	const find = `SELECT EXISTS (SELECT FROM pg_indexes WHERE schemaname = 'team' AND indexname = 'entries_with_links')`
	if err := tx.QueryRow(ctx, find).Scan(&exists); err != nil || exists {
		return err
	}

	const create = `CREATE INDEX entries_with_links ON team.stored_entries (log_id) WHERE meta ?| '{supersedes,accepted_from}'`
	return b.step(ctx, tx, "index the links between entries", create)
}

func (b *bootstrap) migrate(ctx context.Context, tx pgx.Tx) (err error) {
	version := 0
	if !b.absent {
		if encoding := tx.Conn().PgConn().ParameterStatus("server_encoding"); encoding != "UTF8" {
			return store.Errorf("DB_ERROR", "the database %s has the encoding %s, and the record needs UTF8", b.Server, encoding).
				WithHint("name a database that does not exist yet, and bootstrap creates it")
		}
		if version, err = schemaVersion(ctx, tx); err != nil {
			return err
		}
	}

	if version == 0 && !b.absent {
		if err := b.CheckMayCreate(ctx, tx); err != nil {
			return err
		}
	}

	for next := version + 1; next <= Version; next++ {
		sql, err := migrations.ReadFile(fmt.Sprintf("schema/%03d.sql", next))
		if err != nil {
			return err
		}
		sql = fmt.Appendf(sql, "INSERT INTO team.migrations (version) VALUES (%d);", next)
		if err := b.step(ctx, tx, fmt.Sprint("migrate the schema team to version ", next), string(sql)); err != nil {
			return err
		}
	}
	return nil
}
