// Package history reads a repository's commits and its index.
//
// It has two readers. go-git needs nothing installed and starts no process, so
// it is asked first. The git program answers where go-git cannot (sha256,
// reftable, a split or sparse index, a partial clone), and is asked first where
// it is much faster: docs/benchmarks.md has the figures.
//
// Paths are from the top of the work tree. What cannot be read is an error,
// never an absence.
package history

import (
	"errors"
	"time"

	"scribe/store"
	"scribe/store/internal/checkout"
)

// reader is one way to read a repository. Objects are named by their full hash.
type reader interface {
	// head is empty on a branch that has no commit yet.
	head() (string, error)
	resolve(revision string) (string, error)
	mergeBases(a, b string) ([]string, error)

	commit(id string) (Commit, error)
	tree(id string) ([]entry, error)
	blob(id string) ([]byte, error)

	// staged lists the files in which the index differs from a commit, or all
	// of them if commit is empty. The entries have whole paths for names.
	staged(commit string) ([]entry, error)
	// unstaged lists the files in which the work tree differs from the index.
	unstaged() ([]string, error)
	// leftOut lists the files that a sparse checkout keeps off the disk.
	leftOut() ([]string, error)

	close()
}

// The answers that a reader gives as errors.
var (
	errUnknownRevision = errors.New("unknown revision")
	errNoMergeBase     = errors.New("no merge base")
	errSlow            = errors.New("git is faster at this")
)

// Commit is what the readers know of a commit.
type Commit struct {
	Tree    string
	Parents []string
	Time    time.Time // When it was committed.
}

// Repository is an open repository. It is not safe for concurrent use.
type Repository struct {
	checkout.Checkout

	readers []reader // In the order in which they are asked.
	trees   map[string][]entry
	blobs   []blob // The latest few: each check of a changed file asks for the same two versions.
	failure error
}

type blob struct {
	id      string
	content []byte
}

// Open opens the repository that holds a folder. Close it after use.
func Open(dir string) (*Repository, error) {
	found, ok := checkout.Find(dir)
	if !ok {
		return nil, errNoRepository()
	}

	r := &Repository{Checkout: found, trees: map[string][]entry{}}
	hasProgram := checkout.HasProgram()
	unreadable := found.CheckFormat()
	if unreadable != nil && !hasProgram {
		return nil, needsProgram(unreadable)
	}

	preferProgram := hasProgram && (hasLargePacks(found) || borrowsObjects(found))
	if unreadable == nil && !preferProgram {
		r.readers = append(r.readers, openLibrary(found, hasProgram))
	}
	if hasProgram {
		r.readers = append(r.readers, &program{dir: found.WorkTree})
	}
	return r, nil
}

// Close releases the files and ends the git process, if one was needed.
func (r *Repository) Close() {
	for _, reader := range r.readers {
		reader.close()
	}
}

// Failure returns the first error of a read. A caller whose own callees pass
// over errors checks it at the end.
func (r *Repository) Failure() error {
	return r.failure
}

// ask puts a question to each reader until one answers.
func ask[T any](r *Repository, question func(reader) (T, error)) (answer T, err error) {
	for _, reader := range r.readers {
		if answer, err = question(reader); err == nil {
			return answer, nil
		}
	}

	isAnswer := errors.Is(err, errUnknownRevision) || errors.Is(err, errNoMergeBase)
	if isAnswer {
		return answer, err
	}
	if store.CodeOf(err) == "" {
		err = needsProgram(err)
	}
	if r.failure == nil {
		r.failure = err
	}
	return answer, err
}

// Commit reads a commit.
func (r *Repository) Commit(id string) (Commit, error) {
	return ask(r, func(from reader) (Commit, error) { return from.commit(id) })
}

func (r *Repository) tree(id string) ([]entry, error) {
	if entries, known := r.trees[id]; known || id == "" {
		return entries, nil
	}

	entries, err := ask(r, func(from reader) ([]entry, error) { return from.tree(id) })
	if err == nil {
		r.trees[id] = entries
	}
	return entries, err
}

func (r *Repository) blob(id string) ([]byte, error) {
	const kept = 4

	for _, known := range r.blobs {
		if known.id == id {
			return known.content, nil
		}
	}

	content, err := ask(r, func(from reader) ([]byte, error) { return from.blob(id) })
	if err == nil {
		r.blobs = append([]blob{{id, content}}, r.blobs[:min(len(r.blobs), kept-1)]...)
	}
	return content, err
}

func errNoRepository() error {
	return store.Errorf("NOT_A_GIT_REPOSITORY", "this needs git's history, and the workspace is not in a git repository").
		WithHint("git init")
}

// needsProgram does not wrap its cause, which could read as a missing file.
func needsProgram(cause error) error {
	return store.Errorf("GIT_NOT_FOUND", "this repository needs git, which is not on the PATH: %s", cause.Error()).
		WithHint("install git")
}

func missingObject(id string) error {
	return store.Errorf("OBJECT_MISSING", "git's object %s is missing or damaged, so what it held cannot be read", id).
		WithHint("a partial clone must be able to reach its remote; otherwise run git fsck, and fetch or clone again")
}
