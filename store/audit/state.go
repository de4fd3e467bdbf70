package audit

import (
	"io"
	"io/fs"
	"path"
	"slices"
	"strings"
	"sync"

	"scribe/store"
	"scribe/store/git"
	"scribe/store/text"
)

// state is the repository's files at one moment.
type state interface {
	// read returns a file's text as UTF-8, however large it is.
	read(file string) ([]byte, error)
	// list returns the files in a folder.
	list(dir string) ([]string, error)
	Exists(path string) bool
}

// documents lets package docs read a state.
type documents struct{ state }

func (d documents) ReadText(file string) ([]byte, text.Form, error) {
	content, err := d.read(file)
	return content, text.Form{}, err
}

// decode leaves bytes that are not UTF-8 as they are unless the file is
// UTF-16, so that one stray byte does not change how a log's other lines read.
func decode(file string, raw []byte) ([]byte, error) {
	if form := text.Sniff(raw); form.Encoding == text.UTF8 && !form.BOM {
		return raw, nil
	}
	decoded, _, err := store.DecodeText(file, raw)
	return decoded, err
}

// stored is a commit, or the index if commit is empty.
type stored struct {
	repo    git.Repo
	objects *git.Objects
	commit  string
}

// nothing is the state before the first commit.
type nothing struct{}

func (nothing) read(string) ([]byte, error)   { return nil, fs.ErrNotExist }
func (nothing) list(string) ([]string, error) { return nil, nil }
func (nothing) Exists(string) bool            { return false }

func (a *Auditor) index() state {
	return stored{repo: a.repo, objects: a.objects, commit: ""}
}

// commit returns the state of a commit, or an empty one if hash is empty.
func (a *Auditor) commit(hash string) state {
	if hash == "" {
		return nothing{}
	}
	return stored{repo: a.repo, objects: a.objects, commit: hash}
}

func (s stored) read(file string) ([]byte, error) {
	raw, err := s.objects.Read(s.commit, file)
	if err != nil {
		return nil, err
	}
	return decode(file, raw)
}

func (s stored) list(dir string) ([]string, error) {
	files, err := s.repo.Below(s.commit, dir)
	return slices.DeleteFunc(files, func(file string) bool { return path.Dir(file) != dir }), err
}

func (s stored) Exists(name string) bool {
	if !fs.ValidPath(name) {
		return false
	}
	files, _ := s.repo.Below(s.commit, name)
	return len(files) > 0
}

// workTree is the files on disk, and those that a sparse checkout leaves out.
type workTree struct {
	workspace *store.Workspace
	index     state
	sparse    func() []string
}

func (a *Auditor) workTree() state {
	return workTree{
		workspace: a.workspace,
		index:     a.index(),
		sparse: sync.OnceValue(func() []string {
			files, _ := a.repo.Sparse() // Without git, none is left out.
			return files
		}),
	}
}

func (t workTree) read(file string) ([]byte, error) {
	handle, info, err := t.workspace.OpenFile(file)
	if store.IsMissing(err) && slices.Contains(t.sparse(), file) {
		return t.index.read(file)
	}
	if err != nil {
		return nil, err
	}
	defer handle.Close()
	raw := make([]byte, info.Size())
	if _, err := io.ReadFull(handle, raw); err != nil {
		return nil, store.FileError("read", file, err)
	}
	return decode(file, raw)
}

func (t workTree) list(dir string) ([]string, error) {
	entries, err := t.workspace.ReadDir(dir)
	files := slices.DeleteFunc(slices.Clone(t.sparse()), func(file string) bool { return path.Dir(file) != dir })
	for _, entry := range entries {
		if !entry.IsDir() {
			files = append(files, path.Join(dir, entry.Name()))
		}
	}
	return files, err
}

func (t workTree) Exists(name string) bool {
	return t.workspace.Exists(name) || slices.ContainsFunc(t.sparse(), func(file string) bool {
		return strings.HasPrefix(file+"/", name+"/")
	})
}

// readOrNone is state.read, but a missing file is an empty one.
func readOrNone(s state, file string) ([]byte, error) {
	content, err := s.read(file)
	if store.IsMissing(err) {
		return nil, nil
	}
	return content, err
}

// records returns the lines of a JSONL file and of its parts in a state.
func records(s state, file string) ([]store.Record, error) {
	parts, err := s.list(store.PartsDir(file))
	if err != nil {
		return nil, err
	}
	parts = slices.DeleteFunc(parts, func(name string) bool { return !store.IsPartOf(file, name) })
	var all []store.Record
	for _, name := range append([]string{file}, parts...) {
		content, err := readOrNone(s, name)
		if err != nil {
			return nil, err
		}
		all = append(all, store.SplitRecords(name, content)...)
	}
	return all, nil
}

func tombstones(s state) ([]store.Tombstone, error) {
	lines, err := records(s, store.TombstoneFile)
	return store.ParseTombstones(lines), err
}

// span is two states, and the files in which they differ.
type span struct {
	from, to state
	changed  []string
}

// stagedSpan leads from a commit to the index.
func (a *Auditor) stagedSpan(commit string) (span, error) {
	args := []string{"--cached"}
	if commit != "" {
		args = append(args, commit, "--")
	}
	changed, err := a.repo.Changed(args...)
	return span{from: a.commit(commit), to: a.index(), changed: changed}, err
}

// workSpan leads from a commit to the work tree.
func (a *Auditor) workSpan(commit string) (span, error) {
	changed, err := a.repo.Untracked()
	if err != nil {
		return span{}, err
	}
	var tracked []string
	if commit == "" {
		tracked, err = a.repo.Below("", ".")
	} else {
		tracked, err = a.repo.Changed(commit, "--")
	}
	return span{
		from:    a.commit(commit),
		to:      a.workTree(),
		changed: slices.Compact(slices.Sorted(slices.Values(append(changed, tracked...)))),
	}, err
}
