package index

import (
	"io/fs"
	"syscall"
)

// identity returns when a file last changed in any way, and its inode.
func identity(info fs.FileInfo) (changed int64, inode uint64) {
	system := info.Sys().(*syscall.Stat_t)
	return system.Ctimespec.Nano(), system.Ino
}
