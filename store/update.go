package store

import (
	"bufio"
	"bytes"
	"io"
	"io/fs"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"
)

// tempPattern matches the files in which new content waits for its rename.
const tempPattern = ".scribe-*.tmp"

// Tx collects the writes of one Update. None shows until all are made.
type Tx struct {
	w      *Workspace
	locked []string
	steps  []step
	noted  bool // A journal lists its temporary files.
}

// Update locks the files, calls change, and makes the writes that it asked
// for: all of them or none. When Update returns nil they are on disk.
//
// change reads through the Workspace. It may write the locked files, and new
// files whose names no other process can choose. It must not call Update.
func (w *Workspace) Update(files []string, change func(*Tx) error) error {
	tx := &Tx{w: w}
	for _, file := range files {
		resolved, err := w.resolveForWrite(file)
		if err != nil {
			return err
		}
		tx.locked = append(tx.locked, resolved)
	}
	if !w.Prepared() {
		if err := w.Prepare(); err != nil {
			return err
		}
	}
	release, err := w.lockRecovered(tx.locked)
	if err != nil {
		return err
	}
	defer release()
	defer w.tidyLocks(tx.locked)()
	defer tx.discard()
	if err := change(tx); err != nil {
		return err
	}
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
	old, err := tx.w.files.Stat(resolved)
	switch {
	case IsMissing(err):
		old = nil
		err = tx.w.checkCreation(resolved)
		if err == nil {
			err = tx.w.makeDir(path.Dir(resolved))
		}
	case err == nil && !old.Mode().IsRegular():
		err = Errorf("NOT_A_FILE", "%s is not a regular file", file)
	case err == nil && old.Mode().Perm()&0o222 == 0 && !tx.w.canWrite(resolved):
		err = fs.ErrPermission // A rename would get round what the mode forbids.
	}
	if err != nil {
		return FileError("write", file, err)
	}
	// The locks make this name ours, and the next write under them clears
	// away a file that a kill left behind.
	name := digest(strings.Join(tx.locked, "\x00") + strconv.Itoa(len(tx.steps)))
	temp := path.Join(path.Dir(resolved), strings.Replace(tempPattern, "*", name, 1))
	tx.steps = append(tx.steps, step{Op: opReplace, Path: resolved, From: temp})
	if !strings.HasPrefix(temp, Dir+"/") {
		if err := tx.noteTemporaries(); err != nil {
			return err
		}
	}
	return FileError("write", file, tx.w.stage(temp, old, fill))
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

// Append adds whole lines to a file, at a cost that does not depend on its
// size. They start on a new line and take the file's line ends. A missing
// file is created, with the text of header before them unless that is nil.
// Git is told to merge the file by keeping the lines of both sides.
//
// After a kill a line may be added twice if the file changed in the meantime,
// so readers must know a line by its identity.
func (tx *Tx) Append(file string, header func() ([]byte, error), lines []byte) error {
	resolved, err := tx.w.resolveForWrite(file)
	if err != nil {
		return err
	}
	earlier := slices.IndexFunc(tx.steps, func(s step) bool { return s.Path == resolved })
	if earlier >= 0 {
		return Invalid("%s is written twice in one change", file)
	}
	if err := tx.w.MergeByUnion(resolved); err != nil {
		return err
	}
	if tx.w.index != nil {
		if resolved, header, err = tx.openPart(resolved); err != nil {
			return err
		}
	}
	end, err := tx.w.readEnd(resolved)
	if IsMissing(err) {
		return tx.create(resolved, header, lines)
	}
	if err != nil {
		return err
	}
	if end.torn {
		lines = append([]byte("\n"), lines...)
	}
	if end.crlf {
		lines = bytes.ReplaceAll(lines, []byte("\n"), []byte("\r\n"))
	}
	tx.steps = append(tx.steps, step{Op: opAppend, Path: resolved, Offset: end.size, Data: lines})
	return nil
}

func (tx *Tx) create(file string, header func() ([]byte, error), lines []byte) error {
	if header == nil {
		return tx.Write(file, lines)
	}
	opening, err := header()
	if err != nil {
		return err
	}
	if len(opening) > 0 && !bytes.HasSuffix(opening, []byte("\n")) {
		opening = append(opening, '\n')
	}
	return tx.Write(file, slices.Concat(opening, lines))
}

// Remove deletes a file, or a folder with all that it holds.
func (tx *Tx) Remove(file string) error {
	dir, err := tx.w.Resolve(path.Dir(file))
	if err == nil {
		tx.steps = append(tx.steps, step{Op: opRemove, Path: path.Join(dir, path.Base(file))})
	}
	return err
}

// Move renames a file or folder to a name that is free.
func (tx *Tx) Move(from, to string) error {
	source, err := tx.w.resolveForWrite(from)
	if err != nil {
		return err
	}
	target, err := tx.w.resolveForWrite(to)
	if err != nil {
		return err
	}
	if tx.w.Exists(target) {
		return Errorf("FILE_EXISTS", "cannot move %s: %s exists", from, to)
	}
	tx.steps = append(tx.steps, step{Op: opMove, Path: target, From: source})
	return FileError("create", path.Dir(to), tx.w.makeDir(path.Dir(target)))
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
		tx.w.removeJournal(path.Join(StateDir, journalName(tx.locked)))
	}
}
