package store

import (
	"bytes"
	"crypto/rand"
	"io/fs"
	"path"
	"slices"
	"strings"
	"time"

	"scribe/store/internal/layout"
)

// PartsDir returns the folder that holds further lines of a file, in small
// files with unique names. Branches that add parts merge without any of git's
// merge attributes.
func PartsDir(file string) string {
	return layout.PartsDir(file)
}

// IsPartOf reports whether name is a part of a file. A hidden or temporary file
// among the parts is none.
func IsPartOf(file, name string) bool {
	return layout.IsPartOf(file, name)
}

// Parts lists the parts of a file, the oldest first.
func (w *Workspace) Parts(file string) ([]string, error) {
	dir := PartsDir(file)
	entries, err := w.ReadDir(dir)
	if len(entries) > 0 {
		// A rotation removes the parts, so no other folder's files may pass for them.
		if _, err := w.resolveInPlace(dir); err != nil {
			return nil, err
		}
	}

	var parts []string
	for _, entry := range entries {
		if name := dir + "/" + entry.Name(); !entry.IsDir() && IsPartOf(file, name) {
			parts = append(parts, name)
		}
	}
	return parts, err
}

// Index is what a writer of parts must know of git.
type Index interface {
	// Stamps returns two texts: one changes whenever HEAD moves, the other
	// whenever the index is written.
	Stamps() (head, index string)
	// MayTrack reports whether the index has a file, or cannot be asked.
	MayTrack(file string) bool
}

// UseParts sends all appends to parts. A part is closed for good once git may
// have it, so that no two commits ever differ in one.
func (w *Workspace) UseParts(index Index) {
	w.index = index
}

// LastAppended returns the part that a file's last lines went to, or the file
// itself if appends do not go to parts.
func (w *Workspace) LastAppended(file string) string {
	resolved, err := w.Resolve(file)
	if w.index == nil || err != nil {
		return file
	}

	saved := w.ReadState(partNote(resolved))
	name, _, _ := strings.Cut(string(saved), "\n")
	return path.Join(PartsDir(file), name)
}

// partNote names the state file that holds a file's open part, and git's stamps.
func partNote(file string) string {
	return "parts/" + digest(file)
}

const (
	maxPartSize = 256 << 10
	partMark    = "<!-- scribe part "
)

// IsPartHeader reports whether a line is the one that opens a part.
func IsPartHeader(line []byte) bool {
	return bytes.HasPrefix(line, []byte(partMark)) && bytes.HasSuffix(bytes.TrimSpace(line), []byte("-->"))
}

// openPart returns the part that takes a file's next lines, and its header.
func (tx *Tx) openPart(file string) (part string, header func() ([]byte, error), err error) {
	w := tx.w
	dir, err := w.resolveInPlace(PartsDir(file))
	if err != nil {
		return "", nil, err
	}

	saved := string(w.ReadState(partNote(file)))
	head, index := w.index.Stamps()
	name := w.growingPart(file, strings.Split(saved, "\n"), head, index)
	if name == "" {
		name = time.Now().UTC().Format(layout.PartStamp) + randomName() + path.Ext(file)
		if err := tx.keepFolder(dir); err != nil {
			return "", nil, err
		}
	}
	if current := name + "\n" + head + "\n" + index; current != saved {
		err = w.WriteState(partNote(file), []byte(current))
	}

	if path.Ext(file) != ".jsonl" {
		// The name makes small parts unlike, or git would take one for another renamed.
		header = func() ([]byte, error) { return []byte(partMark + name + " -->\n"), nil }
	}
	return dir + "/" + name, header, err
}

func randomName() string {
	return strings.ToLower(rand.Text()[:12])
}

// keepFolder puts a file among the parts that no rotation removes. Git would
// take an emptied folder for renamed, and stop at each part that another branch
// adds to it. The name is unique, or git would refuse to pull another clone's.
func (tx *Tx) keepFolder(dir string) error {
	const prefix = ".gitkeep"

	entries, err := tx.w.ReadDir(dir)
	isKept := slices.ContainsFunc(entries, func(entry fs.DirEntry) bool { return strings.HasPrefix(entry.Name(), prefix) })
	if err != nil || isKept {
		return err
	}
	return tx.Write(dir+"/"+prefix+"-"+randomName(), nil)
}

// growingPart returns the name of the part last written, if it may still grow.
// saved is that name, and git's two stamps at the time.
func (w *Workspace) growingPart(file string, saved []string, head, index string) string {
	if len(saved) != 3 || saved[1] != head {
		return ""
	}

	part := PartsDir(file) + "/" + saved[0]
	info, err := w.files.Lstat(part)
	if err != nil || !IsPartOf(file, part) || !info.Mode().IsRegular() || info.Size() > maxPartSize {
		return ""
	}
	if saved[2] != index && w.index.MayTrack(part) {
		return ""
	}
	return saved[0]
}
