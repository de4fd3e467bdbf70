package python

import (
	"context"
	"errors"
	"slices"

	"github.com/jackc/pgx/v5"

	"scribe/cmd/scribe-team/internal/database"
	"scribe/store"
)

// schemas are those that the Python Scribe has used, the latest first.
var schemas = []string{"scribe", "public"}

// readSettings make a policy that hides rows an error, give text and times one
// form, and keep rows in the order in which they are stored.
const readSettings = `
	SET LOCAL row_security = off; SET LOCAL client_encoding = 'UTF8'; SET LOCAL TimeZone = 'UTC'; SET LOCAL DateStyle = 'ISO';
	SET LOCAL synchronize_seqscans = off; SET LOCAL max_parallel_workers_per_gather = 0`

// ReadPostgres reads a database in one read-only transaction. With no schema,
// it takes the usual one that has the tables.
func ReadPostgres(ctx context.Context, server database.Server, schema string, choose Choice) (*Contents, error) {
	conn, err := server.Dial(ctx)
	if err != nil {
		return nil, explain(server, err)
	}
	defer database.Close(conn)

	c := &Contents{Source: server.String()}
	err = database.Snapshot(ctx, conn, func(tx pgx.Tx) (err error) {
		if _, err := tx.Exec(ctx, readSettings); err != nil {
			return err
		}
		if schema == "" {
			if schema, err = c.findSchema(ctx, tx); err != nil {
				return err
			}
		}
		return c.read(ctx, postgres{tx: tx, schema: schema}, choose)
	})
	return c, explain(server, err)
}

func (c *Contents) findSchema(ctx context.Context, tx pgx.Tx) (string, error) {
	found, err := database.Column[string](ctx, tx, `SELECT schemaname::text FROM pg_tables WHERE tablename = $1 ORDER BY 1`, projectsTable)
	if err != nil || len(found) == 0 {
		return schemas[0], err
	}

	chosen := found[0]
	for _, usual := range slices.Backward(schemas) {
		if slices.Contains(found, usual) {
			chosen = usual
		}
	}
	for _, other := range found {
		if other != chosen {
			c.Warnings = append(c.Warnings, "this read the schema "+chosen+"; to read the other one too, run again with --schema "+other)
		}
	}
	return chosen, nil
}

// explain replaces the advice that holds only for the team's own database.
func explain(server database.Server, err error) error {
	failure, ok := errors.AsType[*store.Error](server.Explain(err))
	if !ok {
		return err
	}

	switch failure.Code {
	case database.NotBootstrapped:
		return store.Errorf("SOURCE_NOT_FOUND", "%s", failure.Message).WithHint("name the database that the Python Scribe used")
	case "PERMISSION_DENIED":
		return failure.WithHint("connect as a user who may read every row of %s and %s", projectsTable, entriesTable)
	case database.Unreachable:
		return failure.WithHint("check the address, and that the server runs; nothing was imported")
	}
	return failure
}

type postgres struct {
	tx     pgx.Tx
	schema string
}

func (p postgres) locate(ctx context.Context, table string) (string, []string, error) {
	// Unlike information_schema, these list a table that the user may not read.
	columns, err := database.Column[string](ctx, p.tx, `
		SELECT attname::text FROM pg_attribute
		JOIN pg_class c ON c.oid = attrelid JOIN pg_namespace n ON n.oid = relnamespace
		WHERE nspname = $1 AND relname = $2 AND attnum > 0 AND NOT attisdropped`, p.schema, table)
	return pgx.Identifier{p.schema, table}.Sanitize(), columns, err
}

func (p postgres) each(ctx context.Context, query string, targets []any, visit func()) error {
	return database.Each(ctx, p.tx, query, nil, targets, func() error {
		visit()
		return nil
	})
}
