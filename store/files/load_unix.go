//go:build unix

package files

import (
	"errors"
	"os"
	"path"
	"slices"

	"golang.org/x/sys/unix"

	"scribe/store"
)

// A loader reads whole files into one buffer, in four system calls each. Going
// through the workspace would walk every path twice.
type loader struct {
	workspace *store.Workspace
	dir       *os.File
	dirName   string
	buffer    []byte
}

// load returns the bytes of a file that is no link, valid until the next call.
func (l *loader) load(name string, maxSize int64) ([]byte, error) {
	dirName, base := path.Split(name)
	if l.dir == nil || dirName != l.dirName {
		l.close()
		dir, err := uninterrupted(func() (int, error) {
			return unix.Open(l.workspace.Abs(dirName), unix.O_RDONLY|unix.O_DIRECTORY|unix.O_CLOEXEC, 0)
		})
		if err != nil {
			return nil, err
		}
		l.dir = os.NewFile(uintptr(dir), dirName)
		l.dirName = dirName
	}

	fd, err := uninterrupted(func() (int, error) {
		return unix.Openat(int(l.dir.Fd()), base, unix.O_RDONLY|unix.O_NOFOLLOW|unix.O_NONBLOCK|unix.O_CLOEXEC, 0)
	})
	if err != nil {
		return nil, err
	}
	defer unix.Close(fd)

	var info unix.Stat_t
	if err := unix.Fstat(fd, &info); err != nil {
		return nil, err
	}
	if info.Size > maxSize {
		return nil, errTooLarge
	}
	return l.read(fd, int(info.Size))
}

func (l *loader) read(fd, size int) ([]byte, error) {
	l.buffer = slices.Grow(l.buffer[:0], size)
	for len(l.buffer) < size {
		n, err := uninterrupted(func() (int, error) { return unix.Read(fd, l.buffer[len(l.buffer):size]) })
		if err != nil || n == 0 {
			return l.buffer, err
		}
		l.buffer = l.buffer[:len(l.buffer)+n]
	}
	return l.buffer, nil
}

func (l *loader) close() {
	if l.dir != nil {
		_ = l.dir.Close() // It was only read.
		l.dir = nil
	}
}

func uninterrupted(call func() (int, error)) (int, error) {
	for {
		if n, err := call(); !errors.Is(err, unix.EINTR) {
			return n, err
		}
	}
}
