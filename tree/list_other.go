//go:build !linux

package tree

import (
	"io/fs"
	"os"
	"path/filepath"
)

type lister struct {
	entries []dirEntry
}

// list returns the entries of dir. The slice is valid until the next call.
func (l *lister) list(dir string) ([]dirEntry, error) {
	found, err := os.ReadDir(dir)
	l.entries = l.entries[:0]
	for _, e := range found {
		l.entries = append(l.entries, dirEntry{name: e.Name(), kind: kindOf(dir, e)})
	}
	return l.entries, err
}

// kindOf sorts out what Windows calls irregular: junctions are links, and the placeholders of cloud
// storage are the files and folders that they stand for.
func kindOf(dir string, e fs.DirEntry) fs.FileMode {
	if e.Type()&fs.ModeIrregular == 0 {
		return e.Type()
	}
	if _, err := os.Readlink(filepath.Join(dir, e.Name())); err == nil {
		return fs.ModeSymlink
	}
	return e.Type() &^ fs.ModeIrregular
}
