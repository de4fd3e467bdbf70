package history

import (
	"io/fs"
	"maps"
	"path"
	"slices"

	"github.com/go-git/go-git/v5/plumbing/filemode"

	"scribe/store"
)

// State is the repository's files at one moment. The caller must not change
// the bytes that it reads.
type State interface {
	store.Files

	// Hash returns git's name for a file's content, or "" if that is not known.
	Hash(file string) string
}

// Empty returns the state before the first commit.
func Empty() State {
	return newSnapshot(&Repository{}, "", nil)
}

// At returns the state of a commit, or an empty one if id is empty.
func (r *Repository) At(id string) (State, error) {
	tree, err := r.treeOf(id)
	return newSnapshot(r, tree, nil), err
}

func (r *Repository) treeOf(id string) (string, error) {
	if id == "" {
		return "", nil
	}
	commit, err := r.Commit(id)
	return commit.Tree, err
}

// Between lists the files in which two commits differ.
func (r *Repository) Between(from, to string) ([]string, error) {
	first, err := r.treeOf(from)
	if err != nil {
		return nil, err
	}
	second, err := r.treeOf(to)
	if err != nil {
		return nil, err
	}

	changes, err := compareTrees(r.tree, "", first, second)
	return namesOf(changes), err
}

// Staged returns the state of the index, and the files in which it differs
// from a commit. The commit is empty on a branch that has none.
func (r *Repository) Staged(commit string) (State, []string, error) {
	tree, err := r.treeOf(commit)
	if err != nil {
		return nil, nil, err
	}

	changes, err := ask(r, func(from reader) ([]entry, error) { return from.staged(commit) })
	return newSnapshot(r, tree, changes), namesOf(changes), err
}

func namesOf(entries []entry) []string {
	names := make([]string, len(entries))
	for i, e := range entries {
		names[i] = e.name
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// snapshot is a tree, with the changes that the index makes to it.
type snapshot struct {
	repo    *Repository
	root    string
	changes map[string][]entry         // By folder; each has only its own name.
	touched map[string]map[string]bool // By folder: its subfolders that hold a change.
	folders map[string]map[string]entry
}

func newSnapshot(r *Repository, root string, changes []entry) *snapshot {
	s := &snapshot{
		repo:    r,
		root:    root,
		changes: map[string][]entry{},
		touched: map[string]map[string]bool{},
		folders: map[string]map[string]entry{},
	}

	for _, change := range changes {
		dir := path.Dir(change.name)
		change.name = path.Base(change.name)
		s.changes[dir] = append(s.changes[dir], change)

		for ; dir != "."; dir = path.Dir(dir) {
			if s.touched[path.Dir(dir)] == nil {
				s.touched[path.Dir(dir)] = map[string]bool{}
			}
			s.touched[path.Dir(dir)][path.Base(dir)] = true
		}
	}
	return s
}

// folder returns what a folder holds, by name. A missing one holds nothing.
func (s *snapshot) folder(dir string) (map[string]entry, error) {
	if _, known := s.folders[dir]; !known {
		id := s.root
		if dir != "." {
			parent, err := s.folder(path.Dir(dir))
			if err != nil {
				return nil, err
			}
			_, id = parent[path.Base(dir)].split()
		}

		if err := s.load(dir, id); err != nil {
			return nil, err
		}
	}
	return s.folders[dir], nil
}

// load reads a folder's tree and applies the changes. Git has no empty
// folders, so those below it that a change touches are loaded too.
func (s *snapshot) load(dir, id string) error {
	if _, known := s.folders[dir]; known {
		return nil
	}
	stored, err := s.repo.tree(id)
	if err != nil {
		return err
	}

	entries := make(map[string]entry, len(stored))
	for _, e := range stored {
		entries[e.name] = e
	}

	for name := range s.touched[dir] {
		below := path.Join(dir, name)
		_, tree := entries[name].split()
		if err := s.load(below, tree); err != nil {
			return err
		}

		if len(s.folders[below]) > 0 {
			entries[name] = entry{name: name, mode: filemode.Dir}
		} else if tree != "" {
			delete(entries, name)
		}
	}

	for _, change := range s.changes[dir] {
		if !change.isGone() {
			entries[change.name] = change
		} else if entries[change.name].mode != filemode.Dir {
			delete(entries, change.name)
		}
	}

	s.folders[dir] = entries
	return nil
}

func (s *snapshot) find(name string) (entry, error) {
	if name == "." {
		return entry{name: name, mode: filemode.Dir}, nil
	}
	if !fs.ValidPath(name) {
		return entry{}, fs.ErrNotExist
	}

	folder, err := s.folder(path.Dir(name))
	found, exists := folder[path.Base(name)]
	if err == nil && !exists {
		err = fs.ErrNotExist
	}
	return found, err
}

func (s *snapshot) Hash(file string) string {
	found, _ := s.find(file) // The read that follows reports a failure.
	return found.id
}

func (s *snapshot) Stat(name string) (fs.FileInfo, error) {
	return s.find(name)
}

func (s *snapshot) ReadFile(name string) ([]byte, error) {
	return s.read(name, 0)
}

func (s *snapshot) ReadLink(name string) (string, error) {
	target, err := s.read(name, fs.ModeSymlink)
	return string(target), err
}

func (s *snapshot) read(name string, kind fs.FileMode) ([]byte, error) {
	found, err := s.find(name)
	if err != nil {
		return nil, err
	}
	if found.Mode() != kind {
		return nil, fs.ErrNotExist
	}
	return s.repo.blob(found.id)
}

func (s *snapshot) ReadDir(name string) ([]fs.DirEntry, error) {
	folder, err := s.folder(name)

	var entries []fs.DirEntry
	for _, name := range slices.Sorted(maps.Keys(folder)) {
		entries = append(entries, fs.FileInfoToDirEntry(folder[name]))
	}
	return entries, err
}
