package store

import (
	"bytes"
	"errors"
	"io"
	"os"
	"path"
	"slices"

	"scribe/store/text"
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
	finish, err := tx.w.openJournal(tx.locked, steps)
	if err != nil {
		return err
	}
	for i, s := range steps {
		afterStep()
		err := tx.w.apply(s)
		if err != nil && i <= len(appends) {
			tx.w.takeBack(steps[:min(i+1, len(appends))])
			finish()
			return FileError("write", s.Path, err)
		}
		if err != nil {
			tx.steps = nil
			tx.noted = false // The journal stays, and needs the staged files.
			return Errorf("WRITE_INCOMPLETE", "%w", FileError("write", s.Path, err)).
				WithHint("nothing is lost: once that is mended, the next scribe command finishes the change")
		}
	}
	afterStep()
	finish()
	tx.steps = nil
	return nil
}

func (w *Workspace) apply(s step) error {
	switch s.Op {
	case opAppend:
		return w.appendBytes(s.Path, s.Data)
	case opRemove:
		return errors.Join(w.files.RemoveAll(s.Path), w.syncDir(path.Dir(s.Path)))
	}
	if err := w.rename(s.From, s.Path); err != nil {
		return err
	}
	if path.Dir(s.From) != path.Dir(s.Path) {
		if err := w.syncDir(path.Dir(s.From)); err != nil {
			return err
		}
	}
	return w.syncDir(path.Dir(s.Path))
}

func (w *Workspace) appendBytes(name string, data []byte) error {
	file, err := w.files.OpenFile(name, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return err
	}
	defer file.Close()
	if _, err := file.Write(data); err != nil {
		return err
	}
	return file.Sync()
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

// fileEnd is what an append must know of a file.
type fileEnd struct {
	size int64
	torn bool // The last line has no line end.
	crlf bool
}

func (w *Workspace) readEnd(name string) (fileEnd, error) {
	file, info, err := w.OpenFile(name)
	if err != nil {
		return fileEnd{}, err
	}
	defer file.Close()
	head := make([]byte, min(info.Size(), 4))
	tail := make([]byte, min(info.Size(), 512))
	_, headErr := file.ReadAt(head, 0)
	_, tailErr := file.ReadAt(tail, info.Size()-int64(len(tail)))
	if err := errors.Join(headErr, tailErr); err != nil && !errors.Is(err, io.EOF) {
		return fileEnd{}, FileError("read", name, err)
	}
	if text.Sniff(head).Encoding != text.UTF8 {
		return fileEnd{}, Errorf("ENCODING_ERROR", "cannot add to %s: it is saved as UTF-16, which git cannot merge", name).
			WithHint("save it as UTF-8")
	}
	lastEnd := bytes.LastIndexByte(tail, '\n')
	return fileEnd{
		size: info.Size(),
		torn: lastEnd != len(tail)-1,
		crlf: lastEnd > 0 && tail[lastEnd-1] == '\r',
	}, nil
}
