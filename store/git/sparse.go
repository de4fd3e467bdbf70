package git

import (
	"slices"
	"strings"
	"sync"

	"scribe/store"
	"scribe/store/internal/checkout"
	"scribe/store/internal/history"
	"scribe/store/internal/layout"
)

// Sparse lists the tracked files that a sparse checkout leaves off the disk.
func (r Repo) Sparse() ([]string, error) {
	if found, exists := checkout.Find(r.dir); !exists || !found.IsSparse() {
		return nil, nil
	}

	return read(r, func(repo *history.Repository) ([]string, error) {
		files, err := repo.LeftOut()
		return layout.Below(repo.Relative(r.dir), files), err
	})
}

// GuardSparse returns a check that refuses a file, or a folder, that a sparse
// checkout leaves out. A new file of that name would replace the committed one.
func (r Repo) GuardSparse() func(name string) error {
	leftOut := sync.OnceValues(r.Sparse)
	return func(name string) error {
		files, _ := leftOut() // Where git cannot say, nothing is known to be left out.
		if !slices.ContainsFunc(files, func(file string) bool { return strings.HasPrefix(file+"/", name+"/") }) {
			return nil
		}

		top, _, _ := strings.Cut(name, "/")
		return store.Errorf("SPARSE_CHECKOUT", "git has %s, but this sparse checkout leaves it out", name).
			WithHint("git sparse-checkout add %s", top)
	}
}
