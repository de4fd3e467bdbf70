package python

import (
	"context"
	"database/sql"
	"errors"
	"net/url"
	"os"
	"path/filepath"
	"strings"

	"modernc.org/sqlite"

	"scribe/store"
)

// ReadSQLite reads a database file, with the rows that are still in its
// write-ahead log. SQLite writes beside any such file that it opens, even to
// read, so it is given only a private copy.
func ReadSQLite(ctx context.Context, file string, choose Choice) (*Contents, error) {
	dir, err := os.MkdirTemp("", "scribe-import")
	if err != nil {
		return nil, store.FileError("create", "a temporary folder", err)
	}
	defer os.RemoveAll(dir)

	copied := filepath.Join(dir, "source.db")
	if err := snapshot(ctx, file, copied); err != nil {
		return nil, err
	}

	c := &Contents{Source: file}
	err = c.readCopy(ctx, copied, choose)
	if _, ok := errors.AsType[*sqlite.Error](err); ok && ctx.Err() == nil {
		return nil, Damaged(file, "%v", err)
	}
	return c, err
}

func (c *Contents) readCopy(ctx context.Context, copied string, choose Choice) error {
	log, err := c.inspect(copied)
	if err != nil {
		return err
	}

	address := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(copied), "/"), RawQuery: "_pragma=trusted_schema(0)"}
	db, err := sql.Open("sqlite", address.String())
	if err != nil {
		return err
	}
	defer db.Close()
	db.SetMaxOpenConns(1)

	var verdict string
	if err := db.QueryRowContext(ctx, "PRAGMA quick_check(1)").Scan(&verdict); err != nil {
		return err
	}
	if verdict != "ok" {
		return Damaged(c.Source, "%s", strings.Join(strings.Fields(strings.TrimPrefix(verdict, "*** in database main ***")), " "))
	}

	if err := c.checkLog(ctx, db, log); err != nil {
		return err
	}
	return c.read(ctx, sqliteFile{db: db}, choose)
}

// checkLog holds what SQLite accepted of the write-ahead log against what the log
// has. SQLite drops without a word all that follows a damaged frame.
func (c *Contents) checkLog(ctx context.Context, db *sql.DB, log writeAheadLog) error {
	var busy, accepted, moved int
	if err := db.QueryRowContext(ctx, "PRAGMA wal_checkpoint(PASSIVE)").Scan(&busy, &accepted, &moved); err != nil {
		return err
	}

	if log.committed > max(accepted, 0) {
		return Damaged(c.Source, "its -wal file has committed changes that fail their checksum")
	}
	if log.isUnfinished {
		c.Warnings = append(c.Warnings, "the -wal file of "+c.Source+" ends in a change that is unfinished or cut short, which is left out")
	}
	return nil
}

type sqliteFile struct {
	db *sql.DB
}

func (s sqliteFile) locate(ctx context.Context, table string) (_ string, columns []string, err error) {
	var name string
	err = s.each(ctx, "SELECT name FROM pragma_table_info('"+table+"')", []any{&name}, func() { columns = append(columns, name) })
	return table + " NOT INDEXED", columns, err // An index would give the rows in another order.
}

func (s sqliteFile) each(ctx context.Context, query string, targets []any, visit func()) error {
	rows, err := s.db.QueryContext(ctx, query)
	if err != nil {
		return err
	}
	defer rows.Close()

	for rows.Next() {
		if err := rows.Scan(targets...); err != nil {
			return err
		}
		visit()
	}
	return rows.Err()
}
