package database

import (
	"context"
	"embed"
	"fmt"
	"strings"

	"github.com/jackc/pgx/v5"

	"scribe/store"
)

// Version is that of the schema which this build reads and writes. The file
// schema/N.sql leads to version N, and never changes once it is released.
const Version = 1

//go:embed schema/*.sql
var migrations embed.FS

//go:embed grants.sql
var grants string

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
	// Unbound is set if the writer's role was there already, with the power to change entries.
	Unbound bool `json:"-"`
}

func (s Server) writer() string { return s.Database() + "_writer" }
func (s Server) reader() string { return s.Database() + "_reader" }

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
		return 0, store.Errorf("SCHEMA_TOO_NEW", "the database has schema version %d, and this scribe-team knows only version %d", version, Version).
			WithHint("upgrade scribe-team; an older one could misread or damage the team's record")
	}
	return version, err
}

// Bootstrap works out what the database lacks, and with commit adds that. Any
// number of runs may overlap. But for the database itself, all is made or nothing.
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
	if err != nil || !b.commit {
		b.absent = true
		b.setup.Steps = []string{step}
		return conn, err
	}

	defer Close(conn)
	_, err = conn.Exec(ctx, "CREATE DATABASE "+quoted(b.Database())+" TEMPLATE template0 ENCODING 'UTF8' LOCALE 'C'")
	if err == nil {
		b.setup.Steps = []string{step}
	} else if !hasState(err, duplicateDatabase, duplicateKey) { // Another run was first.
		return nil, err
	}
	return b.dial(ctx, b.Database())
}

// step notes a step, and takes it unless this is a preview.
func (b *bootstrap) step(ctx context.Context, tx pgx.Tx, what, sql string) (err error) {
	b.setup.Steps = append(b.setup.Steps, what)
	if b.commit {
		_, err = tx.Exec(ctx, sql)
	}
	return err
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

	for _, role := range []string{b.writer(), b.reader()} {
		var exists bool
		err := tx.QueryRow(ctx, `SELECT EXISTS (SELECT FROM pg_roles WHERE rolname = $1)`, role).Scan(&exists)
		if err == nil && !exists {
			b.setup.NewRoles = append(b.setup.NewRoles, role)
			err = b.step(ctx, tx, "create the role "+role, "CREATE ROLE "+quoted(role)+" LOGIN")
		}
		if err != nil {
			return err
		}
	}

	if !b.commit {
		return nil
	}
	// Granting every time mends a database that was restored without its rights.
	names := strings.NewReplacer("{database}", quoted(b.Database()), "{writer}", quoted(b.writer()), "{reader}", quoted(b.reader()))
	if _, err := tx.Exec(ctx, names.Replace(grants)); err != nil {
		return err
	}
	const mayChange = `SELECT has_table_privilege($1, 'team.stored_entries', 'UPDATE, DELETE, TRUNCATE')`
	return tx.QueryRow(ctx, mayChange, b.writer()).Scan(&b.setup.Unbound)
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
