package growth

import (
	"io/fs"
	"syscall"
)

func stampOf(info fs.FileInfo) (Stamp, bool) {
	system, ok := info.Sys().(*syscall.Stat_t)
	if !ok {
		return Stamp{}, false
	}
	return Stamp{Inode: system.Ino, Size: info.Size(), Modified: info.ModTime().UnixNano(), Changed: system.Ctimespec.Nano()}, true
}
