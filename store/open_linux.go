package store

import (
	"errors"
	"io/fs"
	"os"
	"slices"
	"strings"

	"golang.org/x/sys/unix"
)

// openPlain opens, in one system call, a clean path that has no link in it. Nearly
// every path is such, and to resolve one and then walk it through os.Root takes a
// dozen. If settled is false, the caller must do that. It creates no file.
func (w *Workspace) openPlain(name string, flags int) (file *os.File, settled bool, err error) {
	if !fs.ValidPath(name) || slices.ContainsFunc(strings.Split(name, "/"), isGitDir) {
		return nil, false, nil
	}

	how := &unix.OpenHow{Flags: uint64(flags | unix.O_CLOEXEC), Resolve: unix.RESOLVE_NO_SYMLINKS}
	descriptor, err := unix.Openat2(unix.AT_FDCWD, w.root+"/"+name, how)
	if err != nil {
		return nil, errors.Is(err, unix.ENOENT), err
	}
	return os.NewFile(uintptr(descriptor), name), true, nil
}

// statPlain describes a path that openPlain can find, or returns nil.
func (w *Workspace) statPlain(name string) fs.FileInfo {
	file, _, _ := w.openPlain(name, unix.O_PATH)
	if file == nil {
		return nil
	}
	defer file.Close()

	info, _ := file.Stat() // It is nil after an error.
	return info
}
