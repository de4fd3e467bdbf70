package history

import (
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"scribe/store"
)

// Disk returns the state of the files below a folder, with or without git.
func Disk(dir string) State {
	return disk(dir)
}

type disk string

func (d disk) abs(name string) string {
	return filepath.Join(string(d), filepath.FromSlash(name))
}

func (d disk) Hash(string) string                    { return "" }
func (d disk) Stat(name string) (fs.FileInfo, error) { return os.Stat(d.abs(name)) }
func (d disk) ReadLink(name string) (string, error)  { return os.Readlink(d.abs(name)) }

// ReadFile and ReadDir look first, since a pipe would block them for ever.
func (d disk) ReadFile(name string) ([]byte, error) {
	if info, err := d.Stat(name); err == nil && !info.Mode().IsRegular() {
		return nil, store.Errorf("NOT_A_FILE", "%s is not a regular file", name)
	}
	return os.ReadFile(d.abs(name))
}

func (d disk) ReadDir(name string) ([]fs.DirEntry, error) {
	if info, err := d.Stat(name); err != nil || !info.IsDir() {
		return nil, err
	}
	return os.ReadDir(d.abs(name))
}

// LeftOut lists the tracked files that a sparse checkout keeps off the disk.
func (r *Repository) LeftOut() ([]string, error) {
	if !r.IsSparse() {
		return nil, nil
	}
	return ask(r, reader.leftOut)
}

// OnDisk returns the state of the files on disk, together with those that a
// sparse checkout leaves out.
func (r *Repository) OnDisk() (State, error) {
	files, err := r.LeftOut()
	if err != nil || len(files) == 0 {
		return Disk(r.WorkTree), err
	}
	head, err := r.Head()
	if err != nil {
		return nil, err
	}

	s := sparse{disk: disk(r.WorkTree), leftOut: map[string]bool{}}
	for _, file := range files {
		for ; !s.leftOut[file]; file = path.Dir(file) {
			s.leftOut[file] = true
		}
	}
	s.index, _, err = r.Staged(head)
	return s, err
}

// ChangedSince lists the files in which the index or the work tree differs from
// a commit, with those that git neither tracks nor ignores.
func (r *Repository) ChangedSince(commit string) ([]string, error) {
	_, staged, err := r.Staged(commit)
	if err != nil {
		return nil, err
	}

	unstaged, err := ask(r, reader.unstaged)
	return slices.Compact(slices.Sorted(slices.Values(append(staged, unstaged...)))), err
}

// sparse takes from the index what is left out of the disk.
type sparse struct {
	disk
	index   State
	leftOut map[string]bool // The files, and the folders above them.
}

func (s sparse) holder(name string) State {
	if _, err := os.Lstat(s.abs(name)); err != nil && s.leftOut[name] {
		return s.index
	}
	return s.disk
}

func (s sparse) Stat(name string) (fs.FileInfo, error) { return s.holder(name).Stat(name) }
func (s sparse) ReadFile(name string) ([]byte, error)  { return s.holder(name).ReadFile(name) }
func (s sparse) ReadLink(name string) (string, error)  { return s.holder(name).ReadLink(name) }

func (s sparse) ReadDir(name string) ([]fs.DirEntry, error) {
	entries, err := s.disk.ReadDir(name)
	if !s.leftOut[name] || (err != nil && !store.IsMissing(err)) {
		return entries, err
	}

	indexed, err := s.index.ReadDir(name)
	for _, e := range indexed {
		if s.holder(path.Join(name, e.Name())) == s.index {
			entries = append(entries, e)
		}
	}
	slices.SortFunc(entries, func(a, b fs.DirEntry) int { return strings.Compare(a.Name(), b.Name()) })
	return entries, err
}

// Below returns a state as seen from one of its folders.
func Below(state State, dir string) State {
	if dir == "." {
		return state
	}
	return below{state, dir}
}

type below struct {
	state State
	dir   string
}

func (b below) Hash(name string) string               { return b.state.Hash(path.Join(b.dir, name)) }
func (b below) Stat(name string) (fs.FileInfo, error) { return b.state.Stat(path.Join(b.dir, name)) }
func (b below) ReadFile(name string) ([]byte, error)  { return b.state.ReadFile(path.Join(b.dir, name)) }
func (b below) ReadLink(name string) (string, error)  { return b.state.ReadLink(path.Join(b.dir, name)) }
func (b below) ReadDir(name string) ([]fs.DirEntry, error) {
	return b.state.ReadDir(path.Join(b.dir, name))
}
