package record

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"scribe/store"
)

// StartIn makes dir the root of a workspace, although it may lie inside another.
// If nothing is written there, undo takes that back.
func StartIn(dir string) (undo func(), err error) {
	outer, _, err := store.FindRoot(dir)
	if err != nil {
		return nil, err
	}
	dir, err = filepath.EvalSymlinks(dir)
	if err != nil {
		return nil, store.FileError("open", dir, err)
	}

	below := strings.Split(strings.ToLower(strings.TrimPrefix(dir, outer)), string(filepath.Separator))
	if slices.Contains(below, ".git") || slices.Contains(below, store.Dir) {
		return nil, store.Invalid("%s is among the files of git or of scribe, so no record can start there", dir)
	}

	mark := filepath.Join(dir, store.Dir)
	err = os.Mkdir(mark, 0o777)
	if errors.Is(err, fs.ErrExist) && outer == dir {
		return func() {}, nil
	}
	if err != nil {
		return nil, store.FileError("create", mark, err)
	}
	return func() { _ = os.Remove(mark) }, nil // It fails, as it should, once the folder holds a file.
}
