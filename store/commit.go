package store

import (
	"errors"
	"os"
	"path"
	"slices"
)

// step is one change to one file.
type step struct {
	Op     string `json:"op"`
	Path   string `json:"path"`
	From   string `json:"from,omitempty"`   // The staged file, or what is moved.
	Before string `json:"before,omitempty"` // The fingerprint of what is replaced or removed.
	Offset int64  `json:"offset,omitempty"` // Where Data goes.
	Data   []byte `json:"data,omitempty"`
}

const (
	opAppend  = "append"
	opReplace = "replace"
	opRemove  = "remove"
	opMove    = "move"
	opDiscard = "discard" // Only in a journal: a temporary file that is not wanted.
)

// afterStep lets tests kill the process between any two steps of a commit.
var afterStep = func() {}

// commit makes the steps. Appends go first: they alone need space, and they
// can be taken back. The rest follow in the order asked for, each on disk
// before the next, so that even a power cut never drops a file whose copy is
// not yet safe.
func (tx *Tx) commit() error {
	var appends, others []step
	for _, s := range tx.steps {
		if s.Op == opAppend {
			appends = append(appends, s)
		} else {
			others = append(others, s)
		}
	}
	steps := slices.Concat(appends, others)

	afterStep()
	finish, err := tx.openJournal(steps)
	if err != nil {
		return err
	}

	for i, s := range steps {
		afterStep()
		err := tx.w.change(s)
		if onlyAppendsAreMade := i <= len(appends); err != nil && onlyAppendsAreMade {
			tx.w.takeBack(steps[:min(i+1, len(appends))])
			finish()
			return FileError("write", s.Path, err)
		}
		if err == nil {
			err = tx.w.settle(s)
		}
		if err != nil {
			return tx.leaveIncomplete(FileError("write", s.Path, err))
		}
	}

	afterStep()
	finish()
	tx.steps = nil
	return nil
}

// leaveIncomplete keeps the journal, and the staged files that it needs.
func (tx *Tx) leaveIncomplete(cause error) error {
	tx.steps = nil
	tx.noted = false
	return Errorf("WRITE_INCOMPLETE", "%w", cause).
		WithHint("nothing is lost: once that is mended, the next scribe command finishes the change")
}

// change makes a step. If it fails, only an append can have left anything behind.
func (w *Workspace) change(s step) error {
	switch s.Op {
	case opAppend:
		return w.appendBytes(s.Path, s.Data)
	case opRemove:
		return w.remove(s.Path)
	}
	return w.rename(s.From, s.Path)
}

// settle puts on disk the folders that a step has changed.
func (w *Workspace) settle(s step) error {
	if s.Op == opAppend {
		return nil
	}
	if s.From != "" && path.Dir(s.From) != path.Dir(s.Path) {
		if err := w.syncDir(path.Dir(s.From)); err != nil {
			return err
		}
	}
	return w.syncDir(path.Dir(s.Path))
}

// takeBack cuts off appended bytes. Should that fail too, they stay as a torn
// line, which readers report.
func (w *Workspace) takeBack(appends []step) {
	for _, s := range appends {
		if file, err := w.files.OpenFile(s.Path, os.O_WRONLY, 0); err == nil {
			_ = file.Truncate(s.Offset)
			_ = file.Sync()
			_ = file.Close()
		}
	}
}

// makeDir creates a folder and its parents, each one on disk before it is used.
func (w *Workspace) makeDir(dir string) error {
	if _, err := w.files.Stat(dir); !errors.Is(err, os.ErrNotExist) || dir == "." {
		return err
	}

	if err := w.makeDir(path.Dir(dir)); err != nil {
		return err
	}
	if err := w.files.Mkdir(dir, 0o777); err != nil && !errors.Is(err, os.ErrExist) {
		return err
	}
	return w.syncDir(path.Dir(dir))
}
