package git

import (
	"io/fs"

	"scribe/store/internal/history"
)

// Objects reads files of commits and of the index. It is not safe for
// concurrent use.
//
// Deprecated: scribe has no use for it, and it was never meant to be public.
type Objects struct {
	dir  string
	repo *history.Repository
}

// Objects returns a reader, which opens the repository when it is first used.
//
// Deprecated: see the type.
func (r Repo) Objects() *Objects {
	return &Objects{dir: r.dir}
}

// Read returns a file as a commit has it, or the index if commit is empty. The
// error for one that is not there, or is no file, is fs.ErrNotExist. The
// caller must not change the bytes.
func (o *Objects) Read(commit, file string) ([]byte, error) {
	if !fs.ValidPath(file) {
		return nil, fs.ErrNotExist
	}

	state, err := o.state(commit)
	if err != nil {
		return nil, err
	}
	return history.Below(state, o.repo.Relative(o.dir)).ReadFile(file)
}

func (o *Objects) state(revision string) (state history.State, err error) {
	if o.repo == nil {
		if o.repo, err = history.Open(o.dir); err != nil {
			return nil, err
		}
	}

	if revision != "" {
		commit, err := o.repo.Resolve(revision)
		if err != nil {
			return nil, err
		}
		return o.repo.At(commit)
	}

	head, err := o.repo.Head()
	if err == nil {
		state, _, err = o.repo.Staged(head)
	}
	return state, err
}

// Close releases the repository.
func (o *Objects) Close() error {
	if o.repo != nil {
		o.repo.Close()
		o.repo = nil
	}
	return nil
}
