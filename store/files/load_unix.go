//go:build unix

package files

import (
	"errors"
	"path"

	"golang.org/x/sys/unix"
)

// handles is what a loader holds open. With the folder kept open, a small file
// takes four system calls. Going through the workspace would walk every path twice.
type handles struct {
	file    int
	dir     int
	dirName string
	hasDir  bool
}

// open makes a file that is no link the open one, until closeFile.
func (l *loader) open(name string, maxSize int64) (err error) {
	dirName, base := path.Split(name)
	if err := l.enter(dirName); err != nil {
		return err
	}

	l.file, err = uninterrupted(func() (int, error) {
		return unix.Openat(l.dir, base, unix.O_RDONLY|unix.O_NOFOLLOW|unix.O_NONBLOCK|unix.O_CLOEXEC, 0)
	})
	if err != nil {
		return err
	}

	var info unix.Stat_t
	err = unix.Fstat(l.file, &info)
	if err == nil && info.Size > maxSize {
		err = errTooLarge
	}
	if err != nil {
		l.closeFile()
		return err
	}

	l.size = int(info.Size)
	return nil
}

func (l *loader) enter(dirName string) (err error) {
	if l.hasDir && dirName == l.dirName {
		return nil
	}

	l.close()
	l.dir, err = uninterrupted(func() (int, error) {
		return unix.Open(l.workspace.Abs(dirName), unix.O_RDONLY|unix.O_DIRECTORY|unix.O_CLOEXEC, 0)
	})
	l.dirName = dirName
	l.hasDir = err == nil
	return err
}

func (h *handles) readAt(into []byte, offset int) (int, error) {
	return uninterrupted(func() (int, error) { return unix.Pread(h.file, into, int64(offset)) })
}

func (h *handles) closeFile() {
	_ = unix.Close(h.file) // It was only read.
}

func (h *handles) close() {
	if h.hasDir {
		_ = unix.Close(h.dir) // It was only read.
		h.hasDir = false
	}
}

func uninterrupted(call func() (int, error)) (int, error) {
	for {
		if n, err := call(); !errors.Is(err, unix.EINTR) {
			return n, err
		}
	}
}
