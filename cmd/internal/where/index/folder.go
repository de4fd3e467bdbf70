package index

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"slices"
	"syscall"
)

// MaxRead is how much of a file counts. What is longer is nearly always data.
const MaxRead = 512 << 10

// folder is the folder that a worker is in. No link leads it out of the root.
type folder struct {
	root  *os.Root
	quick quickFolder

	name      string
	isEntered bool
	opened    *os.Root // Nil until it is needed.
	err       error    // From opening it.
	buffer    []byte
}

// enter goes to a folder, and reports whether it is another than the last.
func (f *folder) enter(name string) bool {
	if f.isEntered && name == f.name {
		return false
	}

	f.leave()
	f.name = name
	f.isEntered = true
	f.quick.enter(f.root, name)
	return true
}

func (f *folder) open() error {
	if f.opened == nil && f.err == nil {
		// The final dot makes the system refuse what is no folder before it opens it.
		f.opened, f.err = f.root.OpenRoot(f.name + ".")
	}
	return f.err
}

func (f *folder) leave() {
	if f.opened != nil {
		_ = f.opened.Close() // It was only read.
	}
	f.opened = nil
	f.err = nil
}

func (f *folder) close() {
	f.leave()
	f.quick.close()
}

// stamp returns the stamp of a regular file. Anything else does not exist.
func (f *folder) stamp(name string) (stamp, error) {
	if found, ok := f.quick.stamp(name); ok {
		return found, nil
	}

	if err := f.open(); err != nil {
		return stamp{}, err
	}
	info, err := f.opened.Lstat(name)
	if err != nil {
		return stamp{}, err
	}
	if !info.Mode().IsRegular() {
		return stamp{}, fs.ErrNotExist
	}
	return stampOf(info), nil
}

// read returns the start of a file, which is valid until the next read.
func (f *folder) read(name string, size uint64) ([]byte, error) {
	if err := f.open(); err != nil {
		return nil, err
	}

	// The file may have become a pipe since it was looked at.
	file, err := f.opened.OpenFile(name, os.O_RDONLY|syscall.O_NONBLOCK, 0)
	if err != nil {
		return nil, err
	}
	defer file.Close()

	wanted := int(min(size, MaxRead))
	f.buffer = slices.Grow(f.buffer[:0], wanted)
	n, err := io.ReadFull(file, f.buffer[:wanted])
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		err = nil
	}
	return f.buffer[:n], err
}

// stateAfter returns the state of a path that gave no content.
func stateAfter(err error) State {
	if errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENOTDIR) {
		return Absent
	}
	return Unreadable
}
