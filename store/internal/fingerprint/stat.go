package fingerprint

import (
	"errors"
	"path"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/go-git/go-git/v5/plumbing/filemode"

	"scribe/store"
)

// stat is what shows that a file was written, without reading it.
type stat struct {
	mode     filemode.FileMode // Empty if nothing that git could store is there.
	size     uint32            // Cut short, as in the index.
	modified int64             // In nanoseconds.
	changed  int64             // When its inode last changed; 0 where the system does not say.
}

// statOf returns the zero stat for a file that cannot be reached.
func statOf(abs string) stat {
	dir, err := openFolder(filepath.Dir(abs))
	if err != nil {
		return stat{}
	}
	defer dir.close()

	found, _ := dir.stat(filepath.Base(abs))
	return found
}

// statAll looks at the files on all cores.
func statAll(top string, files []file) ([]stat, error) {
	const share = 512

	stats := make([]stat, len(files))
	failures := make([]error, runtime.GOMAXPROCS(0))

	var taken atomic.Int64
	var workers sync.WaitGroup
	for worker := range failures {
		workers.Go(func() {
			w := walker{top: top}
			defer w.close()

			for failures[worker] == nil {
				from := int(taken.Add(share)) - share
				if from >= len(files) {
					return
				}
				to := min(from+share, len(files))
				failures[worker] = w.statEach(files[from:to], stats[from:to])
			}
		})
	}

	workers.Wait()
	return stats, errors.Join(failures...)
}

// walker keeps open the folders that lead to the file it last looked at. That
// spares the system the whole path for each file, and, like git, follows no link.
type walker struct {
	top  string
	open []openedFolder // From the top down.
}

type openedFolder struct {
	prefix string // "" for the top, else "a/b/".
	folder folder
}

func (w *walker) statEach(files []file, into []stat) error {
	for i, f := range files {
		prefix, base := path.Split(f.name)
		dir, err := w.enter(prefix)
		if err == nil {
			into[i], err = dir.stat(base)
		}
		if err != nil && !isAbsent(err) {
			return store.FileError("read", f.name, err)
		}
	}
	return nil
}

func (w *walker) enter(prefix string) (folder, error) {
	if len(w.open) == 0 {
		top, err := openFolder(w.top)
		if err != nil {
			return top, err
		}
		w.open = append(w.open, openedFolder{folder: top})
	}

	for !strings.HasPrefix(prefix, w.open[len(w.open)-1].prefix) {
		w.leave()
	}
	for {
		last := w.open[len(w.open)-1]
		if last.prefix == prefix {
			return last.folder, nil
		}

		name, _, _ := strings.Cut(prefix[len(last.prefix):], "/")
		next, err := last.folder.open(name)
		if err != nil {
			return next, err
		}
		w.open = append(w.open, openedFolder{prefix: prefix[:len(last.prefix)+len(name)+1], folder: next})
	}
}

func (w *walker) leave() {
	w.open[len(w.open)-1].folder.close()
	w.open = w.open[:len(w.open)-1]
}

func (w *walker) close() {
	for len(w.open) > 0 {
		w.leave()
	}
}
