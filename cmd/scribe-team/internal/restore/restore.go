// Package restore rebuilds a repository's record from the team's database.
//
// The database is not trusted with paths: a file is written only inside the
// folder, never in .git, and only under a name that suits its kind. Unless
// asked to, nothing is written while any file that is there would change.
package restore

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"

	"scribe/cmd/scribe-team/internal/database"
	"scribe/store"
	"scribe/store/config"
)

// Options say where to restore, and what becomes of a file that is there and differs.
type Options struct {
	Dir       string
	Overwrite bool // It is replaced, and a backup is kept.
	Keep      bool // It is left alone.
	Progress  func(task string, done, total int)
}

// Outcome is what a restore did. Its paths are relative to the folder.
type Outcome struct {
	Written   []string `json:"written"`
	Unchanged []string `json:"unchanged"`
	Kept      []string `json:"kept"`
	Backups   string   `json:"backups,omitempty"` // The folder that has the files which were replaced.
	Problems  []string `json:"-"`
}

// file is one file of the record. fill gives the same bytes each time.
type file struct {
	path   string
	suits  func(name string) bool
	fill   func(io.Writer) error
	union  bool // Git merges it by keeping the lines of both sides.
	exists bool
}

// Repository restores a repository as tx sees it. Each file is written whole or
// not at all, so after a kill the same command completes it.
func Repository(ctx context.Context, tx pgx.Tx, r database.Repository, options Options) (Outcome, error) {
	o := Outcome{Written: []string{}, Unchanged: []string{}, Kept: []string{}}
	source := &source{ctx: ctx, tx: tx, repository: r, outcome: &o}
	files, err := source.files()
	if err != nil {
		return o, err
	}

	w, undo, err := open(options.Dir)
	if err != nil {
		return o, err
	}
	defer w.Close()

	if err = source.checkTarget(w); err == nil {
		files, err = o.choose(w, files, options)
	}
	if err != nil {
		undo()
		return o, err
	}

	backups := store.Dir + "/backups/restore-" + time.Now().UTC().Format("20060102_150405.000000")
	for i, f := range files {
		if options.Progress != nil {
			options.Progress("restoring", i, len(files))
		}
		if err := write(w, f, backups); err != nil {
			return o, err
		}
		o.Written = append(o.Written, f.path)
		if f.exists {
			o.Backups = backups
		}
	}
	return o, nil
}

// open makes dir a workspace of its own, or one further up would be opened.
// undo takes that back while nothing has been written.
func open(dir string) (w *store.Workspace, undo func(), err error) {
	marker := filepath.Join(dir, store.Dir)
	undo = func() {}
	if _, err := os.Lstat(marker); err != nil {
		undo = func() { _ = os.Remove(marker) }
	}
	if err := os.MkdirAll(marker, 0o777); err != nil {
		return nil, nil, store.FileError("create", marker, err)
	}
	w, err = store.Open(dir)
	return w, undo, err
}

// choose returns the files to write.
func (o *Outcome) choose(w *store.Workspace, files []file, options Options) (chosen []file, err error) {
	var inTheWay []string
	taken := map[string]bool{}
	for _, f := range files {
		resolved, err := w.Resolve(f.path)
		isInRecord := err == nil && fs.ValidPath(f.path) && !strings.HasPrefix(resolved, store.StateDir+"/")
		if !isInRecord || !f.suits(resolved) {
			o.Problems = append(o.Problems, f.path+" was left out: it is outside the folder, or no name for such a file")
			continue
		}
		if taken[resolved] {
			continue
		}
		taken[resolved] = true

		var same bool
		if f.exists, same, err = compare(w, f); err != nil {
			return nil, err
		}

		switch {
		case same:
			o.Unchanged = append(o.Unchanged, f.path)
		case f.exists && (options.Keep || f.path == config.File): // Only some settings are mirrored.
			o.Kept = append(o.Kept, f.path)
		case f.exists && !options.Overwrite:
			inTheWay = append(inTheWay, f.path)
		default:
			chosen = append(chosen, f)
		}
	}

	if len(inTheWay) > 0 {
		return nil, refusal(w, inTheWay)
	}
	return chosen, nil
}

func refusal(w *store.Workspace, files []string) error {
	const shown = 5
	names := strings.Join(files[:min(len(files), shown)], ", ")
	if len(files) > shown {
		names += " and more"
	}
	return store.Errorf("FILE_EXISTS", "%s has other content in %s; nothing was written", w.Root(), names).
		WithHint("name an empty folder, or add --keep to leave those files, or --overwrite to replace them and keep backups")
}

func compare(w *store.Workspace, f file) (exists, same bool, err error) {
	old, _, err := w.OpenFile(f.path)
	if store.IsMissing(err) {
		return false, false, nil
	}
	if err != nil {
		return false, false, err
	}
	defer old.Close()

	have := sha256.New()
	want := sha256.New()
	if _, err := io.Copy(have, old); err != nil {
		return true, false, store.FileError("read", f.path, err)
	}
	err = f.fill(want)
	return true, bytes.Equal(have.Sum(nil), want.Sum(nil)), err
}

func write(w *store.Workspace, f file, backups string) error {
	if f.union {
		if err := w.MergeByUnion(f.path); err != nil {
			return err
		}
	}

	var fillErr error
	err := w.Update([]string{f.path}, func(tx *store.Tx) error {
		if w.Exists(f.path) && !f.exists {
			return refusal(w, []string{f.path})
		}
		if f.exists {
			if err := backUp(w, tx, f.path, path.Join(backups, f.path)); err != nil {
				return err
			}
		}
		return tx.Stream(f.path, func(out io.Writer) error {
			fillErr = f.fill(out)
			return fillErr
		})
	})

	if _, isOnDisk := errors.AsType[*fs.PathError](fillErr); fillErr != nil && !isOnDisk {
		return fillErr // The database failed, not the file.
	}
	return err
}

func backUp(w *store.Workspace, tx *store.Tx, name, to string) error {
	old, _, err := w.OpenFile(name)
	if err != nil {
		return err
	}
	defer old.Close()
	err = tx.Stream(to, func(out io.Writer) error {
		_, err := io.Copy(out, old)
		return err
	})
	if err != nil {
		return err
	}
	return tx.ModeOf(name)
}
