//go:build !linux && !darwin

package growth

import "io/fs"

// stampOf has none to give where a program can put back every time that a listing shows.
func stampOf(fs.FileInfo) (Stamp, bool) {
	return Stamp{}, false
}
