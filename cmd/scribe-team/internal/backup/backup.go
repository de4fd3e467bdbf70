// Package backup dumps a PostgreSQL database to a folder, and thins out the older dumps there.
//
// A file gets a backup's name only once it is whole and on disk. Nothing is
// removed before that, and then only backups of the same server and database.
package backup

import (
	"bytes"
	"context"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"time"

	"scribe/cmd/scribe-team/internal/database"
	"scribe/store"
	"scribe/store/text"
)

// Options say where a backup goes, and which older ones stay.
type Options struct {
	Dir    string
	Keep   Retention
	DryRun bool
	Now    time.Time
}

// Outcome is what a backup did, or would do. Kept and Removed name older files in its folder.
type Outcome struct {
	File    string   `json:"file"`
	Size    int64    `json:"size_bytes"`
	Kept    []string `json:"kept"`
	Removed []string `json:"removed"`
}

// Run makes one backup.
func Run(ctx context.Context, server database.Server, options Options) (Outcome, error) {
	if err := checkTools(ctx, server); err != nil {
		return Outcome{}, err
	}

	entries, err := os.ReadDir(options.Dir)
	if err != nil && !errors.Is(err, os.ErrNotExist) {
		return Outcome{}, store.FileError("read", options.Dir, err)
	}
	var names []string
	for _, entry := range entries {
		if entry.Type().IsRegular() {
			names = append(names, entry.Name())
		}
	}

	s := seriesOf(server)
	outcome := Outcome{File: filepath.Join(options.Dir, s.name(options.Now))}
	outcome.Kept, outcome.Removed = options.Keep.sift(s, names, options.Now)
	if options.DryRun {
		return outcome, nil
	}

	if outcome.Size, err = dump(ctx, server, outcome.File); err != nil {
		return outcome, err
	}
	for _, name := range outcome.Removed {
		if err := os.Remove(filepath.Join(options.Dir, name)); err != nil && !store.IsMissing(err) {
			return outcome, store.Errorf("IO_ERROR", "%s is written, but an older backup cannot be removed: %w", outcome.File, err)
		}
	}
	return outcome, nil
}

// checkTools connects first, since the driver names a failure better than pg_dump does.
func checkTools(ctx context.Context, server database.Server) error {
	conn, err := server.Dial(ctx)
	if err != nil {
		return err
	}
	database.Close(conn)

	if _, err := exec.LookPath("pg_dump"); err != nil {
		return store.Errorf("PG_DUMP_MISSING", "a backup needs the program pg_dump, which is not on the PATH").
			WithHint("install PostgreSQL's client programs, in the server's version or a later one")
	}
	return nil
}

var unsafeInName = regexp.MustCompile(`[^\w.-]+`)

// seriesOf tells servers apart by a hash, so that several can share a folder.
func seriesOf(server database.Server) series {
	return series(unsafeInName.ReplaceAllString(server.Database(), "_") + "-" + text.Hash([]byte(server.String()))[:8] + "-")
}

func dump(ctx context.Context, server database.Server, file string) (size int64, err error) {
	dir := filepath.Dir(file)
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return 0, store.FileError("create", dir, err)
	}
	partial, err := os.CreateTemp(dir, ".partial-*") // Only its owner may read it.
	if err != nil {
		return 0, store.FileError("write", file, err)
	}
	defer os.Remove(partial.Name())
	defer partial.Close()

	var complaint bytes.Buffer
	program := server.Program(ctx, "pg_dump", "--format=custom")
	program.Stdout = partial
	program.Stderr = &complaint
	if err := program.Run(); err != nil {
		return 0, failure(server, complaint.String(), err)
	}

	info, err := partial.Stat()
	if err := errors.Join(err, partial.Sync(), partial.Close()); err != nil {
		return 0, store.FileError("write", file, err)
	}
	if err := os.Rename(partial.Name(), file); err != nil {
		return 0, store.FileError("write", file, err)
	}
	return info.Size(), store.FileError("write", file, syncDir(dir))
}

func failure(server database.Server, complaint string, err error) error {
	cause, _, _ := strings.Cut(strings.TrimSpace(complaint), "\n")
	if cause == "" {
		cause = "pg_dump: " + err.Error()
	}

	failed := store.Errorf("BACKUP_FAILED", "no backup of %s was made, and the older ones are kept: %s", server, cause)
	switch {
	case strings.Contains(cause, "permission denied"):
		return failed.WithHint("connect as the database's owner or an administrator; the two roles cannot read every table")
	case strings.Contains(complaint, "version mismatch"):
		return failed.WithHint("put a pg_dump of the server's version, or a later one, first on the PATH")
	}
	return failed
}

func syncDir(dir string) error {
	if runtime.GOOS == "windows" {
		return nil // It has no such call.
	}

	folder, err := os.Open(dir)
	if err != nil {
		return err
	}
	return errors.Join(folder.Sync(), folder.Close())
}
