package store

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"io/fs"
	"path/filepath"
	"time"

	"scribe/store/internal/checkout"
)

// origin is where a file of state came from. Git ignores such files, but
// anyone can commit one all the same, and then every clone has it.
type origin int

const (
	foreign   origin = iota // Git tracks it, or a link leads to it.
	unknown                 // It has no stamp, and there is no git to ask.
	untracked               // It has no stamp, but git confirms that no clone brought it.
	stamped                 // This checkout wrote it.
)

// stampOf returns the modification time that marks a file as written here.
//
// Git gives a file the time of its checkout, never one long past. An archive
// can bring any time, but cannot know where its files will land on the disk.
func (w *Workspace) stampOf(info fs.FileInfo) time.Time {
	const span = 10 * 365 * 24 * 60 * 60

	sum := sha256.Sum256(fmt.Append(nil, w.root, " ", fileNumber(info)))
	seconds := binary.BigEndian.Uint64(sum[:]) % span &^ 1 // FAT keeps only even seconds.
	return time.Date(2000, time.January, 1, 0, 0, int(seconds), 0, time.UTC)
}

// stamp is best effort: without it, git is asked about the file.
func (w *Workspace) stamp(file string) {
	if info, err := w.files.Lstat(file); err == nil {
		_ = w.files.Chtimes(file, time.Time{}, w.stampOf(info))
	}
}

func (w *Workspace) originOf(file string) origin {
	// This is the usual case, and the quickest to tell.
	if info := w.statPlain(file); info != nil && info.Mode().IsRegular() && info.ModTime().Equal(w.stampOf(info)) {
		return stamped
	}

	resolved, err := w.resolveUnlinked(file)
	if err != nil {
		return foreign
	}
	info, err := w.files.Lstat(resolved)
	if err != nil || !info.Mode().IsRegular() {
		return foreign
	}
	if info.ModTime().Equal(w.stampOf(info)) {
		return stamped
	}

	// The nearest repository is asked, since the folder may be a submodule.
	repo, found := checkout.Find(filepath.Dir(w.Abs(resolved)))
	if !found {
		return unknown
	}
	isTracked, err := repo.Tracks(w.Abs(resolved))
	switch {
	case err != nil:
		return unknown
	case isTracked:
		return foreign
	}
	return untracked
}

// IsLocal reports whether a file that should stay out of git is there, and did
// not come with a clone.
func (w *Workspace) IsLocal(file string) bool {
	return w.originOf(file) != foreign
}
