package fingerprint

import (
	"slices"
	"strings"

	"github.com/go-git/go-git/v5/plumbing/filemode"

	"scribe/store/internal/checkout"
)

// take makes a snapshot. It uses an earlier listing, which may be nil, if the
// index has not been written since.
func take(c checkout.Checkout, record Record, index *listing) (*Snapshot, error) {
	var err error
	if index == nil || index.stat != statOf(c.IndexFile) {
		if index, err = readIndex(c); err != nil {
			return nil, err
		}
	}
	others, err := unignored(c, index, record.Root)
	if err != nil {
		return nil, err
	}

	holds := record.among(index.files, others)
	files := slices.DeleteFunc(withUntracked(index.files, others), func(f file) bool { return holds(f.name) })
	files, err = refresh(c, index, files)
	return &Snapshot{checkout: c, record: record, index: index, files: files}, err
}

// withUntracked merges two lists in order of name into a new one.
func withUntracked(tracked, others []file) []file {
	files := make([]file, 0, len(tracked)+len(others))
	for _, other := range others {
		at, isTracked := slices.BinarySearchFunc(tracked, other, byName)
		files = append(files, tracked[:at]...)
		tracked = tracked[at:]
		if !isTracked {
			files = append(files, other)
		}
	}
	return append(files, tracked...)
}

// refresh turns files as the index has them into files as the disk has them.
func refresh(c checkout.Checkout, index *listing, files []file) ([]file, error) {
	stats, err := statAll(c.WorkTree, files)
	if err != nil {
		return nil, err
	}

	hasModes := isOn(c, "core.fileMode")
	var unsure []*file
	for i := range files {
		f := &files[i]
		onDisk := stats[i]
		isFresh := f.isFresh(onDisk, index.stat, hasModes)
		f.stat = onDisk

		switch {
		case onDisk.mode == filemode.Empty && f.isLeftOut:
		case onDisk.mode == filemode.Empty:
			f.mode = filemode.Empty
		case onDisk.mode == filemode.Dir:
			if err := f.readFolder(c); err != nil {
				return nil, err
			}
		case !isFresh:
			unsure = append(unsure, f)
		}
	}

	if len(unsure) > 0 && checkout.HasProgram() {
		err = hashWithGit(c, index, unsure)
	} else if len(unsure) > 0 {
		err = hashWithoutGit(c, unsure)
	}
	return slices.DeleteFunc(files, func(f file) bool { return f.mode == filemode.Empty }), err
}

// isFresh reports whether the index is sure to describe the file on disk.
func (f *file) isFresh(onDisk, index stat, hasModes bool) bool {
	switch {
	case f.mode == filemode.Empty || f.isAnnounced || f.isConflicted:
		return false
	case hasModes && f.mode != onDisk.mode:
		return false
	case f.stat.modified >= index.modified:
		return false // It may have changed again within one tick of the clock.
	case f.stat.size == 0 && !isEmptyBlob(f.id):
		return false // That is how git marks such a file when it next writes the index.
	}

	isSameInode := onDisk.changed == 0 || f.stat.changed == onDisk.changed
	return isSameInode && f.stat.size == onDisk.size && f.stat.modified == onDisk.modified
}

func isEmptyBlob(id string) bool {
	return id == "e69de29bb2d1d6434b8b29ae775ad8c2e48c5391" || id == "473a0f4c3be8a93681a267e3b1e9a7dcda1185436fe141f7749120a303721813"
}

// isOn reads one of the switches that "git init" sets to suit the file system.
func isOn(c checkout.Checkout, key string) bool {
	value, _ := c.Setting(key) // A config that cannot be read has stopped the listing of the index.
	return !slices.Contains([]string{"false", "no", "off", "0"}, strings.ToLower(value))
}
