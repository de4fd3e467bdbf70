package store

import (
	"encoding/json"
	"fmt"
	"hash/crc32"
	"io"
	"path"
	"slices"
	"strings"

	"scribe/store/internal/layout"
)

const journalDir = "pending"

// journal is the plan of a commit that one kill could leave half done. It is
// written once all new content is staged and removed when the last step is
// made, so whoever finds it with its locks free must finish it.
type journal struct {
	Locked []string `json:"locked"`
	Locks  []string `json:"locks,omitempty"` // Those that its writer holds; if absent, the usual ones.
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
func (tx *Tx) openJournal(steps []step) (finish func(), err error) {
	if len(steps) == 0 || (len(steps) == 1 && steps[0].isAtomic()) {
		return func() {}, nil
	}

	for i, s := range steps {
		if s.Op == opReplace || s.Op == opRemove {
			steps[i].Before = tx.w.fingerprint(s.Path)
		}
	}
	return tx.removeJournal, tx.writeJournal(steps)
}

func (tx *Tx) journalName() string {
	return journalDir + "/" + digest(strings.Join(tx.locked, "\x00")) + ".json"
}

func (tx *Tx) writeJournal(steps []step) error {
	content, err := json.Marshal(journal{Locked: tx.locked, Locks: tx.locks, Steps: steps})
	if err != nil {
		return err
	}
	return tx.w.WriteState(tx.journalName(), content)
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
	return tx.writeJournal(steps)
}

func (tx *Tx) removeJournal() {
	tx.w.removeJournal(path.Join(StateDir, tx.journalName()))
}

func (w *Workspace) removeJournal(file string) {
	if resolved, err := w.resolveUnlinked(file); err == nil {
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

// journalFiles lists what lies where journals do, whoever put it there.
func (w *Workspace) journalFiles() []string {
	dir := path.Join(StateDir, journalDir)
	entries, _ := w.ReadDir(dir) // A folder that cannot be read has nothing to finish.

	var files []string
	for _, entry := range entries {
		if path.Ext(entry.Name()) == ".json" {
			files = append(files, path.Join(dir, entry.Name()))
		}
	}
	return files
}

// pendingJournals returns the journals that may be finished unasked.
func (w *Workspace) pendingJournals() []journal {
	var pending []journal
	for _, file := range w.journalFiles() {
		if j, isTrusted := w.judgeJournal(file); isTrusted && j.file != "" {
			pending = append(pending, j)
		}
	}
	return pending
}

// judgeJournal reports whether a journal was written in this checkout. One
// that came with a clone is not so much as read.
//
// Release 1 set no stamp, so git is asked about its journals. But an unpacked
// download is untracked too, so their steps must also be such as scribe makes.
func (w *Workspace) judgeJournal(file string) (j journal, isTrusted bool) {
	from := w.originOf(file)
	if from == foreign {
		return journal{}, false
	}

	j, _ = w.readJournal(file) // One that cannot be read has no steps.
	isUsual := !slices.ContainsFunc(j.Steps, func(s step) bool { return !w.isUsual(s) })
	return j, from == stamped || (from == untracked && isUsual)
}

// isUsual reports whether a step is one that scribe makes. Such a step can
// destroy no code: a file is replaced or removed only if the journal knows its content.
func (w *Workspace) isUsual(s step) bool {
	isProject := func(dir string) bool {
		return layout.InRecord(dir) || layout.Within(dir, layout.OlderPlans) || w.Exists(path.Join(dir, layout.Project)) || !w.Exists(dir)
	}

	switch s.Op {
	case opAppend:
		return layout.MayBeLog(s.Path) || path.Ext(s.Path) == ".jsonl"
	case opMove:
		return isProject(path.Clean(s.From))
	case opRemove:
		return s.Before != "" || isProject(path.Clean(s.Path))
	case opReplace:
		isTemporary, _ := path.Match(tempPattern, path.Base(s.From))
		return isTemporary
	}
	return s.Op == opDiscard
}

func (w *Workspace) readJournal(name string) (journal, bool) {
	file, _, err := w.OpenFile(name)
	if err != nil {
		return journal{}, false
	}
	defer file.Close()

	j := journal{file: name}
	if json.NewDecoder(file).Decode(&j) != nil {
		return journal{}, false
	}
	if j.Locks == nil {
		j.Locks = w.locksFor(j.Locked, nil)
	}
	return j, true
}
