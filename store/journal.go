package store

import (
	"bytes"
	"encoding/json"
	"fmt"
	"hash/crc32"
	"io"
	"path"
	"slices"
	"strings"
)

const journalDir = "pending"

// journal is the plan of a commit that one kill could leave half done. It is
// written once all new content is staged and removed when the last step is
// made, so whoever finds it with its locks free must finish it.
type journal struct {
	Locked []string `json:"locked"`
	Steps  []step   `json:"steps"`
	file   string
}

// pageSize is the span within which the kernel never cuts a write short for a
// signal. An append that stays inside one page needs no journal.
const pageSize = 4096

func (s step) isAtomic() bool {
	return s.Op != opAppend || s.Offset%pageSize+int64(len(s.Data)) <= pageSize
}

// openJournal records the steps if they need it, and returns the function
// that marks them done.
func (w *Workspace) openJournal(locked []string, steps []step) (finish func(), err error) {
	if len(steps) == 0 || (len(steps) == 1 && steps[0].isAtomic()) {
		return func() {}, nil
	}
	for i, s := range steps {
		if s.Op == opReplace || s.Op == opRemove {
			steps[i].Before = w.fingerprint(s.Path)
		}
	}
	return func() { w.removeJournal(path.Join(StateDir, journalName(locked))) }, w.writeJournal(locked, steps)
}

func journalName(locked []string) string {
	return journalDir + "/" + digest(strings.Join(locked, "\x00")) + ".json"
}

func (w *Workspace) writeJournal(locked []string, steps []step) error {
	content, err := json.Marshal(journal{Locked: locked, Steps: steps})
	if err != nil {
		return err
	}
	return w.WriteState(journalName(locked), content)
}

// noteTemporaries has the next command clear away the staged files, should a
// kill come before the commit's own journal takes this one's place. Outside
// Dir, git would show them.
func (tx *Tx) noteTemporaries() error {
	var steps []step
	for _, s := range tx.steps {
		if s.Op == opReplace {
			steps = append(steps, step{Op: opDiscard, Path: s.From})
		}
	}
	tx.noted = true
	return tx.w.writeJournal(tx.locked, steps)
}

func (w *Workspace) removeJournal(file string) {
	if resolved, err := w.Resolve(file); err == nil {
		_ = w.files.Remove(resolved) // Replaying a finished journal changes nothing.
	}
}

// fingerprint tells whether a file changed between a kill and the recovery.
// It is empty for a folder and for a file that is not there.
func (w *Workspace) fingerprint(name string) string {
	file, info, err := w.OpenFile(name)
	if err != nil {
		return ""
	}
	defer file.Close()
	sum := crc32.NewIEEE()
	if _, err := io.Copy(sum, file); err != nil {
		return ""
	}
	return fmt.Sprintf("%d:%08x", info.Size(), sum.Sum32())
}

func (w *Workspace) pendingJournals() []journal {
	dir := path.Join(StateDir, journalDir)
	entries, _ := w.ReadDir(dir)
	var pending []journal
	for _, entry := range entries {
		if j, ok := w.readJournal(path.Join(dir, entry.Name())); ok {
			pending = append(pending, j)
		}
	}
	return pending
}

func (w *Workspace) readJournal(name string) (journal, bool) {
	if path.Ext(name) != ".json" {
		return journal{}, false
	}
	file, _, err := w.OpenFile(name)
	if err != nil {
		return journal{}, false
	}
	defer file.Close()
	j := journal{file: name}
	return j, json.NewDecoder(file).Decode(&j) == nil
}

func (w *Workspace) lockFiles(files []string) (release func(), err error) {
	locks := make([]string, len(files))
	for i, file := range files {
		locks[i] = lockFor(file)
	}
	if err := w.ignoreLocks(locks); err != nil {
		return nil, err
	}
	return w.lock(locks)
}

// lockRecovered locks the files at a moment when no journal names them. The
// holder before us may have been killed while we waited.
func (w *Workspace) lockRecovered(files []string) (release func(), err error) {
	namesOurs := func(j journal) bool {
		return slices.ContainsFunc(j.Locked, func(file string) bool { return slices.Contains(files, file) })
	}
	for range 100 {
		if release, err = w.lockFiles(files); err != nil {
			return nil, err
		}
		pending := w.pendingJournals()
		i := slices.IndexFunc(pending, namesOurs)
		if i < 0 {
			return release, nil
		}
		release() // Its locks differ from ours, and must be taken in order.
		if err := w.recover(pending[i]); err != nil {
			return nil, err
		}
	}
	return nil, Errorf("WRITE_INCOMPLETE", "cannot clear the finished changes in %s/%s", StateDir, journalDir).
		WithHint("make that folder writable")
}

// recover finishes a journal, unless its writer is alive and does so first.
func (w *Workspace) recover(seen journal) error {
	release, err := w.lockFiles(seen.Locked)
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
	switch {
	case s.Op == opAppend:
		return w.finishAppend(s)
	case s.Op == opDiscard:
		if isOurs, _ := path.Match(tempPattern, path.Base(s.Path)); isOurs {
			_ = w.files.Remove(s.Path) // It may never have been made.
		}
		return nil
	case s.Op == opRemove && w.fingerprint(s.Path) != s.Before:
		return nil
	case s.Op != opRemove && !w.Exists(s.From):
		return nil
	case s.Op == opMove && w.Exists(s.Path):
		return nil
	case s.Op == opReplace && w.fingerprint(s.Path) != s.Before:
		s.Path = backupPath(s.Path, "interrupted")
		if err := w.makeDir(path.Dir(s.Path)); err != nil {
			return err
		}
	}
	return w.apply(s)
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
	end, err := w.readEnd(s.Path)
	if err != nil {
		return err
	}
	lines := bytes.TrimLeft(s.Data, "\r\n")
	if end.torn {
		lines = append([]byte("\n"), lines...)
	}
	return w.appendBytes(s.Path, lines)
}

// Unfinished lists the journals of changes that could not be completed.
func (w *Workspace) Unfinished() []string {
	var files []string
	for _, j := range w.pendingJournals() {
		if !slices.ContainsFunc(j.Locked, w.IsLocked) {
			files = append(files, j.file)
		}
	}
	return files
}
