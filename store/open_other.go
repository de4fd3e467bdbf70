//go:build !linux

package store

import (
	"io/fs"
	"os"
)

// openPlain is a short cut that only Linux has.
func (*Workspace) openPlain(string, int) (file *os.File, settled bool, err error) {
	return nil, false, nil
}

func (*Workspace) statPlain(string) fs.FileInfo {
	return nil
}
