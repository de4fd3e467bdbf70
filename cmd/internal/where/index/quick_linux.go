package index

import (
	"os"

	"golang.org/x/sys/unix"
)

// quickFolder takes stamps with fewer system calls than os.Root, which opens each part of a path
// in turn. Where it fails, as on a kernel without openat2, os.Root is asked.
type quickFolder struct {
	top    *os.File
	handle int
	isOpen bool
}

func (q *quickFolder) enter(root *os.Root, name string) {
	q.leave()

	var err error
	if q.top == nil {
		if q.top, err = root.Open("."); err != nil {
			return
		}
	}

	how := unix.OpenHow{Flags: unix.O_PATH | unix.O_DIRECTORY | unix.O_CLOEXEC, Resolve: unix.RESOLVE_BENEATH | unix.RESOLVE_NO_SYMLINKS}
	q.handle, err = unix.Openat2(int(q.top.Fd()), name+".", &how)
	q.isOpen = err == nil
}

// stamp returns the stamp of a regular file, if it can.
func (q *quickFolder) stamp(name string) (found stamp, ok bool) {
	var info unix.Stat_t
	if !q.isOpen || unix.Fstatat(q.handle, name, &info, unix.AT_SYMLINK_NOFOLLOW) != nil {
		return stamp{}, false
	}

	found = stamp{size: uint64(info.Size), modified: uint64(info.Mtim.Nano()), changed: uint64(info.Ctim.Nano()), inode: info.Ino}
	return found, info.Mode&unix.S_IFMT == unix.S_IFREG
}

func (q *quickFolder) leave() {
	if q.isOpen {
		_ = unix.Close(q.handle) // Nothing was written.
	}
	q.isOpen = false
}

func (q *quickFolder) close() {
	q.leave()
	if q.top != nil {
		_ = q.top.Close() // Nothing was written.
	}
}
