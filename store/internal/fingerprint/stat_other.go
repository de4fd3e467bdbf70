//go:build !unix

package fingerprint

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/go-git/go-git/v5/plumbing/filemode"
)

// folder is the absolute path of a folder.
type folder string

func openFolder(abs string) (folder, error) {
	return folder(abs), nil
}

func (f folder) open(name string) (folder, error) {
	found, err := f.stat(name)
	if err == nil && found.mode != filemode.Dir {
		err = fs.ErrNotExist
	}
	return folder(filepath.Join(string(f), name)), err
}

func (f folder) close() {}

func (f folder) stat(name string) (stat, error) {
	info, err := os.Lstat(filepath.Join(string(f), name))
	if err != nil {
		return stat{}, err
	}

	found := stat{mode: filemode.Regular, size: uint32(info.Size()), modified: info.ModTime().UnixNano()}
	if info.IsDir() {
		found.mode = filemode.Dir
	} else if info.Mode()&fs.ModeSymlink != 0 {
		found.mode = filemode.Symlink
	}
	return found, nil
}

func isAbsent(err error) bool {
	return errors.Is(err, fs.ErrNotExist)
}

// statOf returns the zero stat for a file that cannot be reached.
func statOf(abs string) stat {
	found, _ := folder("").stat(abs)
	return found
}
