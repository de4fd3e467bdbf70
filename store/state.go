package store

import (
	"bytes"
	"crypto/rand"
	"errors"
	"os"
	"path"
	"syscall"

	"scribe/store/internal/layout"
)

// StateDir holds what is local to one checkout. Any of it can be deleted.
const StateDir = layout.State

// MakeStateDir creates a folder below StateDir, which ignores itself in git
// so that a reader may use it where the workspace has no ignore rules yet.
func (w *Workspace) MakeStateDir(name string) (string, error) {
	dir, err := w.resolveUnlinked(path.Join(StateDir, name))
	if err != nil {
		return "", err
	}
	if err := w.files.MkdirAll(dir, 0o777); err != nil {
		return "", FileError("create", dir, err)
	}

	ignore := StateDir + "/.gitignore"
	if info, err := w.Stat(ignore); err == nil && info.Size() > 0 {
		return dir, nil
	}
	if ignore, err = w.resolveForWrite(ignore); err != nil {
		return "", err
	}
	return dir, FileError("write", ignore, w.files.WriteFile(ignore, []byte("*\n"), 0o666))
}

// WriteState replaces a file below StateDir in one step. It takes no lock and
// does not wait for the disk: of two writers, the later wins.
func (w *Workspace) WriteState(name string, data []byte) error {
	if w.readOnly {
		return errReadOnly()
	}

	dir, err := w.MakeStateDir(path.Dir(name))
	if err != nil {
		return err
	}

	target := path.Join(dir, path.Base(name))
	temp := path.Join(dir, rand.Text()+".tmp")
	err = w.files.WriteFile(temp, data, 0o666)
	if err == nil {
		w.stamp(temp)
		err = w.rename(temp, target)
	}
	if err != nil {
		_ = w.files.Remove(temp)
	}
	return FileError("write", target, err)
}

// ReadState returns a file that WriteState wrote, or nil if there is none. One
// that came with a clone counts as none.
func (w *Workspace) ReadState(name string) []byte {
	file := path.Join(StateDir, name)
	content, err := w.ReadFile(file)
	if err != nil || !w.IsLocal(file) {
		return nil
	}
	return content
}

// LogCall adds a line to the tool log of a folder.
func (w *Workspace) LogCall(dir string, line []byte) error {
	const maxSize = 4 << 20
	return w.AppendLocal(path.Join(dir, layout.ToolLog), line, []byte(`{"timestamp":"`), maxSize)
}

// AppendLocal adds a line to a file that git ignores. It takes no lock and does
// not wait for the disk. A file past maxSize first becomes the file with ".1"
// added, in place of the one before. It refuses a file that does not start
// with mark, which may be another program's and tracked.
func (w *Workspace) AppendLocal(name string, line, mark []byte, maxSize int64) error {
	resolved, err := w.resolveInPlace(name)
	if err != nil {
		return err
	}

	file, err := w.openResolved(resolved, os.O_RDWR|os.O_APPEND|os.O_CREATE|syscall.O_NONBLOCK)
	if err != nil {
		return FileError("write", name, err)
	}
	defer file.Close()

	info, err := file.Stat()
	head := make([]byte, len(mark))
	if n, _ := file.ReadAt(head, 0); err != nil || !info.Mode().IsRegular() || !bytes.HasPrefix(mark, head[:n]) {
		return Errorf("FILE_EXISTS", "%s is not scribe's own", name)
	}

	if info.Size()+int64(len(line)) <= maxSize || info.Size() == 0 {
		_, err = file.Write(line)
		return FileError("write", name, err)
	}
	if err := errors.Join(file.Close(), w.rename(resolved, resolved+".1")); err != nil {
		return FileError("write", name, err)
	}
	return w.AppendLocal(name, line, mark, maxSize)
}
