package store

import (
	"bufio"
	"io"
	"io/fs"
	"os"
	"path"
	"strconv"
	"strings"

	"scribe/store/internal/layout"
)

// tempPattern matches the files in which new content waits for its rename.
const tempPattern = ".scribe-*.tmp"

// Tx collects the writes of one Update. None shows until all are made.
type Tx struct {
	w      *Workspace
	locked []string // The files that it may write.
	locks  []string // Their lock files.
	steps  []step
	noted  bool // A journal lists its temporary files.
}

// Update locks the files, calls change, and makes the writes that it asked
// for: all of them or none. When Update returns nil they are on disk.
//
// change reads through the Workspace. It may write the locked files, and new
// files whose names no other process can choose. It must not call Update.
func (w *Workspace) Update(files []string, change func(*Tx) error) error {
	return w.update(files, nil, change)
}

// update is Update, where some of the files are known to be no logs.
func (w *Workspace) update(files, notLogs []string, change func(*Tx) error) error {
	tx := &Tx{w: w}
	for _, file := range files {
		resolved, err := w.resolveForWrite(file)
		if err != nil {
			return err
		}
		tx.locked = append(tx.locked, resolved)
	}
	tx.locks = w.locksFor(tx.locked, notLogs)

	if !w.Prepared() {
		if err := w.Prepare(); err != nil {
			return err
		}
	}

	release, err := tx.lockRecovered()
	if err != nil {
		return err
	}
	defer release()
	defer w.tidyLocks(tx.locked)()
	defer tx.discard()

	if err := change(tx); err != nil {
		return err
	}
	if err := w.checkCancelled(); err != nil {
		return err
	}

	w.hasWritten.Store(true)
	return tx.commit()
}

// Write replaces or creates a file. An existing file keeps its mode, and a
// link to it stays a link.
func (tx *Tx) Write(file string, content []byte) error {
	return tx.Stream(file, func(out io.Writer) error {
		_, err := out.Write(content)
		return err
	})
}

// Stream is Write for content too large to hold in memory.
func (tx *Tx) Stream(file string, fill func(io.Writer) error) error {
	resolved, err := tx.w.resolveForWrite(file)
	if err != nil {
		return err
	}
	old, err := tx.w.prepareFor(resolved)
	if err != nil {
		return FileError("write", file, err)
	}

	// The locks make this name ours, and the next write under them clears
	// away a file that a kill left behind.
	name := digest(strings.Join(tx.locked, "\x00") + strconv.Itoa(len(tx.steps)))
	temp := path.Join(path.Dir(resolved), strings.Replace(tempPattern, "*", name, 1))
	tx.steps = append(tx.steps, step{Op: opReplace, Path: resolved, From: temp})
	if !layout.InRecord(temp) {
		if err := tx.noteTemporaries(); err != nil {
			return err
		}
	}
	return FileError("write", file, tx.w.stage(temp, old, fill))
}

// prepareFor checks that a file may be written, and makes its folder. It
// describes the file that is there, or returns nil if there is none.
func (w *Workspace) prepareFor(file string) (fs.FileInfo, error) {
	old, err := w.statResolved(file)
	if IsMissing(err) {
		if err := w.checkCreation(file); err != nil {
			return nil, err
		}
		return nil, w.makeDir(path.Dir(file))
	}

	switch {
	case err != nil:
		return nil, err
	case !old.Mode().IsRegular():
		return nil, Errorf("NOT_A_FILE", "%s is not a regular file", file)
	case old.Mode().Perm()&0o222 == 0 && !w.canWrite(file):
		return nil, fs.ErrPermission // A rename would get round what the mode forbids.
	}
	return old, nil
}

func (w *Workspace) canWrite(file string) bool {
	handle, err := w.files.OpenFile(file, os.O_WRONLY, 0)
	return err == nil && handle.Close() == nil
}

func (w *Workspace) stage(temp string, old fs.FileInfo, fill func(io.Writer) error) error {
	_ = w.files.Remove(temp)
	file, err := w.files.OpenFile(temp, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	defer file.Close()

	if old != nil {
		keepOwner(file, old)
		if err := file.Chmod(old.Mode().Perm()); err != nil {
			return err
		}
	}

	out := bufio.NewWriterSize(file, 64<<10)
	if err := fill(out); err != nil {
		return err
	}
	if err := out.Flush(); err != nil {
		return err
	}

	if err := file.Sync(); err != nil {
		return err
	}
	return file.Close()
}

// ModeOf gives the file last written the mode of original, if that exists, so
// that a copy is as private as what it was copied from.
func (tx *Tx) ModeOf(original string) error {
	info, err := tx.w.Stat(original)
	if IsMissing(err) {
		return nil
	}

	last := tx.steps[len(tx.steps)-1]
	if err == nil {
		err = tx.w.files.Chmod(last.From, info.Mode().Perm())
	}
	return FileError("write", last.Path, err)
}

// discard removes the staged files of a change that was not made.
func (tx *Tx) discard() {
	for _, s := range tx.steps {
		if s.Op == opReplace {
			_ = tx.w.files.Remove(s.From)
		}
	}
	if tx.noted {
		tx.removeJournal()
	}
}
