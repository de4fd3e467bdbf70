package store

import (
	"bytes"
	"fmt"
	"path"
	"slices"
)

// lockRecovered takes the locks at a moment when no journal names the files.
// The holder before us may have been killed while we waited.
func (tx *Tx) lockRecovered() (release func(), err error) {
	namesOurs := func(j journal) bool {
		return slices.ContainsFunc(j.Locked, func(file string) bool { return slices.Contains(tx.locked, file) })
	}

	for range 100 {
		if release, err = tx.w.lockIgnored(tx.locks); err != nil {
			return nil, err
		}
		pending := tx.w.pendingJournals()
		i := slices.IndexFunc(pending, namesOurs)
		if i < 0 {
			return release, nil
		}

		release() // Its locks differ from ours, and must be taken in order.
		if err := tx.w.recover(pending[i]); err != nil {
			return nil, err
		}
	}
	return nil, Errorf("WRITE_INCOMPLETE", "cannot clear the finished changes in %s/%s", StateDir, journalDir).
		WithHint("make that folder writable")
}

// recover finishes a journal, unless its writer is alive and does so first.
func (w *Workspace) recover(seen journal) error {
	release, err := w.lockIgnored(seen.Locks)
	if err != nil {
		return err
	}
	defer release()
	defer w.tidyLocks(seen.Locked)()

	j, ok := w.readJournal(seen.file)
	if !ok {
		return nil
	}
	for _, s := range j.Steps {
		if err := w.redo(s); err != nil {
			return Errorf("WRITE_INCOMPLETE", "cannot finish an interrupted change: %w", FileError("write", s.Path, err)).
				WithHint("mend that and run the command again, or delete %s to give the change up", j.file)
		}
	}

	w.removeJournal(j.file)
	return nil
}

// redo makes a step that may have been made already, in part or whole. It
// never destroys what someone wrote after the kill.
func (w *Workspace) redo(s step) error {
	for _, name := range []string{s.Path, s.From} {
		if _, err := w.resolveForWrite(name); err != nil {
			return err
		}
	}

	switch s.Op {
	case opAppend:
		return w.finishAppend(s)
	case opDiscard:
		if isOurs, _ := path.Match(tempPattern, path.Base(s.Path)); isOurs {
			_ = w.files.Remove(s.Path) // It may never have been made.
		}
		return nil
	case opRemove:
		if w.fingerprint(s.Path) != s.Before {
			return nil
		}
	case opMove:
		if !w.Exists(s.From) || w.Exists(s.Path) {
			return nil
		}
	case opReplace:
		if !w.Exists(s.From) {
			return nil
		}
		if w.fingerprint(s.Path) != s.Before {
			return w.keepAsBackup(s)
		}
	default:
		return fmt.Errorf("the step %q is unknown", s.Op)
	}

	if err := w.change(s); err != nil {
		return err
	}
	return w.settle(s)
}

// keepAsBackup saves the staged text of a file that someone has edited since the kill.
func (w *Workspace) keepAsBackup(s step) (err error) {
	if s.Path, err = w.resolveForWrite(backupPath(s.Path, "interrupted")); err != nil {
		return err
	}
	if err := w.makeDir(path.Dir(s.Path)); err != nil {
		return err
	}
	if err := w.change(s); err != nil {
		return err
	}
	return w.settle(s)
}

func (w *Workspace) finishAppend(s step) error {
	file, info, err := w.OpenFile(s.Path)
	if IsMissing(err) {
		return nil
	}
	if err != nil {
		return err
	}
	defer file.Close()

	written := make([]byte, len(s.Data))
	n, _ := file.ReadAt(written, s.Offset)
	if info.Size() >= s.Offset && bytes.HasPrefix(s.Data, written[:n]) {
		return w.appendBytes(s.Path, s.Data[n:])
	}

	// The file has changed since, so the lines go to its new end.
	end, err := w.readEnd(s.Path)
	if err != nil {
		return err
	}
	lines := bytes.TrimLeft(s.Data, "\r\n")
	if end.isTorn() {
		lines = append([]byte("\n"), lines...)
	}
	return w.appendBytes(s.Path, lines)
}

// Unfinished lists the journals of changes that could not be completed.
func (w *Workspace) Unfinished() []string {
	var files []string
	for _, j := range w.pendingJournals() {
		if !slices.ContainsFunc(j.Locks, w.isHeld) {
			files = append(files, j.file)
		}
	}
	return files
}

// StrangeJournal is a note of an interrupted change that this checkout is not
// known to have written. Scribe does not act on it.
type StrangeJournal struct {
	File string
	// Steps says what it would do. It is empty for a journal that came with a
	// clone, which cannot be finished at all.
	Steps []string
}

// StrangeJournals lists the journals that are left alone.
func (w *Workspace) StrangeJournals() []StrangeJournal {
	var strange []StrangeJournal
	for _, file := range w.journalFiles() {
		j, isTrusted := w.judgeJournal(file)
		if _, err := w.files.Lstat(file); isTrusted || IsMissing(err) {
			continue // It is ours, or its writer has just finished.
		}

		found := StrangeJournal{File: file}
		for _, s := range j.Steps {
			found.Steps = append(found.Steps, s.String())
		}
		strange = append(strange, found)
	}
	return strange
}

func (s step) String() string {
	switch s.Op {
	case opAppend:
		return fmt.Sprintf("add %d bytes to %s", len(s.Data), s.Path)
	case opMove:
		return "move " + s.From + " to " + s.Path
	case opReplace:
		return "replace " + s.Path + " with " + s.From
	}
	return s.Op + " " + s.Path
}

// FinishJournal makes the steps of a strange journal, which a person has seen.
func (w *Workspace) FinishJournal(file string) error {
	j, ok := w.readJournal(file)
	if !ok || w.readOnly || !w.IsLocal(file) {
		return Errorf("SANDBOX_VIOLATION", "%s was not written in this checkout", file)
	}
	return w.recover(j)
}
