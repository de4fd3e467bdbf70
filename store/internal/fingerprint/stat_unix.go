//go:build unix

package fingerprint

import (
	"errors"

	"github.com/go-git/go-git/v5/plumbing/filemode"
	"golang.org/x/sys/unix"
)

// folder is the descriptor of an open folder.
type folder int

const folderFlags = unix.O_RDONLY | unix.O_DIRECTORY | unix.O_CLOEXEC

func openFolder(abs string) (folder, error) {
	fd, err := unix.Open(abs, folderFlags, 0)
	return folder(fd), err
}

func (f folder) open(name string) (folder, error) {
	for {
		fd, err := unix.Openat(int(f), name, folderFlags|unix.O_NOFOLLOW, 0)
		if !errors.Is(err, unix.EINTR) {
			return folder(fd), err
		}
	}
}

func (f folder) close() {
	_ = unix.Close(int(f)) // It was only read.
}

func (f folder) stat(name string) (stat, error) {
	var info unix.Stat_t
	err := unix.Fstatat(int(f), name, &info, unix.AT_SYMLINK_NOFOLLOW)
	for errors.Is(err, unix.EINTR) {
		err = unix.Fstatat(int(f), name, &info, unix.AT_SYMLINK_NOFOLLOW)
	}
	if err != nil {
		return stat{}, err
	}

	found := stat{size: uint32(info.Size), modified: info.Mtim.Nano(), changed: info.Ctim.Nano()}
	switch kind := info.Mode & unix.S_IFMT; {
	case kind == unix.S_IFDIR:
		found.mode = filemode.Dir
	case kind == unix.S_IFLNK:
		found.mode = filemode.Symlink
	case kind != unix.S_IFREG:
		return stat{}, nil
	case info.Mode&unix.S_IXUSR != 0:
		found.mode = filemode.Executable
	default:
		found.mode = filemode.Regular
	}
	return found, nil
}

// isAbsent also knows the errors for a file or a link in a folder's place.
func isAbsent(err error) bool {
	return errors.Is(err, unix.ENOENT) || errors.Is(err, unix.ENOTDIR) || errors.Is(err, unix.ELOOP)
}

// statOf returns the zero stat for a file that cannot be reached.
func statOf(abs string) stat {
	found, _ := folder(unix.AT_FDCWD).stat(abs)
	return found
}
