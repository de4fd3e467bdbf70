//go:build unix

package store

import (
	"errors"
	"io/fs"
	"os"
	"syscall"

	"golang.org/x/sys/unix"
)

func (w *Workspace) rename(from, to string) error {
	return w.files.Rename(from, to)
}

// syncDir puts a folder's list of names on disk. Some network and container
// file systems cannot, and say so with EINVAL or ENOTSUP.
func (w *Workspace) syncDir(name string) error {
	dir, err := w.files.Open(name)
	if err != nil {
		return err
	}
	defer dir.Close()
	if err := dir.Sync(); !errors.Is(err, syscall.EINVAL) && !errors.Is(err, syscall.ENOTSUP) {
		return err
	}
	return nil
}

// keepOwner stops a run as root, in a container say, from taking a file away
// from its owner. Anyone else may not give a file away, and need not.
func keepOwner(file *os.File, old fs.FileInfo) {
	if stat, ok := old.Sys().(*syscall.Stat_t); ok {
		_ = file.Chown(int(stat.Uid), int(stat.Gid))
	}
}

// fileNumber tells a file from the others on its disk.
func fileNumber(info fs.FileInfo) uint64 {
	if stat, ok := info.Sys().(*syscall.Stat_t); ok {
		return stat.Ino
	}
	return 0
}

// mayChangeFolder returns an error unless this user may list a folder, and add
// to and remove from it.
func mayChangeFolder(abs string) error {
	return unix.Access(abs, unix.R_OK|unix.W_OK|unix.X_OK)
}

func isOtherDevice(err error) bool {
	return errors.Is(err, syscall.EXDEV)
}
