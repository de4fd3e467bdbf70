package index

import (
	"io/fs"
	"time"
)

// stamp is what changes when a file does. The times are in nanoseconds.
type stamp struct {
	size     uint64
	modified uint64
	changed  uint64 // Unlike modified, no program can set it back.
	inode    uint64
}

func stampOf(info fs.FileInfo) stamp {
	changed, inode := identity(info)
	return stamp{
		size:     uint64(info.Size()),
		modified: uint64(info.ModTime().UnixNano()),
		changed:  uint64(changed),
		inode:    inode,
	}
}

func (s stamp) isBefore(t time.Time) bool {
	return int64(s.changed) < t.UnixNano()
}
