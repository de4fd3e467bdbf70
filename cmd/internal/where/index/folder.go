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

// folder is the open folder of a worker. No link leads it out of the root.
type folder struct {
	root *os.Root

	name   string
	opened *os.Root
	err    error // From opening it.
	buffer []byte
}

// enter opens a folder, and reports whether it is another than the last.
func (f *folder) enter(name string) bool {
	wasTried := f.opened != nil || f.err != nil
	if wasTried && name == f.name {
		return false
	}

	f.close()
	f.name = name

	// The final dot makes the system refuse what is no folder before it opens it.
	f.opened, f.err = f.root.OpenRoot(name + ".")
	return true
}

func (f *folder) close() {
	if f.opened != nil {
		_ = f.opened.Close() // It was only read.
	}
}

func (f *folder) lstat(name string) (fs.FileInfo, error) {
	if f.err != nil {
		return nil, f.err
	}
	return f.opened.Lstat(name)
}

// read returns the start of a file, which is valid until the next read.
func (f *folder) read(name string, size int64) ([]byte, error) {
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

// stateAfter returns the state of a path that gave no content. err may be nil.
func stateAfter(err error) State {
	if err == nil || errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENOTDIR) {
		return Absent
	}
	return Unreadable
}
