//go:build !linux && !darwin

package index

import "io/fs"

// identity makes do with the time at which a file was last written.
func identity(info fs.FileInfo) (changed int64, inode uint64) {
	return info.ModTime().UnixNano(), 0
}
