package history

import (
	"io/fs"
	"time"

	"github.com/go-git/go-git/v5/plumbing/filemode"
)

// entry is a file or folder as git stores it. In a list of changes, one that
// is gone has only its name.
type entry struct {
	name string
	mode filemode.FileMode
	id   string
}

func (e entry) isGone() bool { return e.mode == filemode.Empty }

// The methods of fs.FileInfo. Git knows no times, and a size would cost a read.

func (e entry) Name() string       { return e.name }
func (e entry) Size() int64        { return 0 }
func (e entry) ModTime() time.Time { return time.Time{} }
func (e entry) Sys() any           { return nil }
func (e entry) IsDir() bool        { return e.Mode().IsDir() }

func (e entry) Mode() fs.FileMode {
	switch e.mode {
	case filemode.Dir, filemode.Submodule:
		return fs.ModeDir
	case filemode.Symlink:
		return fs.ModeSymlink
	}
	return 0
}

// compareTrees lists the files in which two trees differ, as the second has
// them. Either hash may be empty.
func compareTrees(read func(id string) ([]entry, error), prefix, from, to string) ([]entry, error) {
	if from == to {
		return nil, nil
	}
	pairs, err := pairUp(read, from, to)
	if err != nil {
		return nil, err
	}

	var changes []entry
	for _, pair := range pairs {
		oldFile, oldTree := pair.old.split()
		newFile, newTree := pair.new.split()
		if oldFile != newFile {
			newFile.name = prefix + pair.name
			changes = append(changes, newFile)
		}

		below, err := compareTrees(read, prefix+pair.name+"/", oldTree, newTree)
		if err != nil {
			return nil, err
		}
		changes = append(changes, below...)
	}
	return changes, nil
}

// split returns the entry if it is a file, or else the hash of its tree.
func (e entry) split() (file entry, tree string) {
	if e.mode == filemode.Dir {
		return entry{}, e.id
	}
	return e, ""
}

// pair is what two trees have under one name.
type pair struct {
	name     string
	old, new entry
}

func pairUp(read func(id string) ([]entry, error), from, to string) ([]pair, error) {
	old, err := read(from)
	if err != nil {
		return nil, err
	}
	now, err := read(to)
	if err != nil {
		return nil, err
	}

	pairs := make([]pair, len(old))
	places := make(map[string]int, len(old))
	for i, e := range old {
		pairs[i] = pair{name: e.name, old: e}
		places[e.name] = i
	}
	for _, e := range now {
		if i, known := places[e.name]; known {
			pairs[i].new = e
		} else {
			pairs = append(pairs, pair{name: e.name, new: e})
		}
	}
	return pairs, nil
}
