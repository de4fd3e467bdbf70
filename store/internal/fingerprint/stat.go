package fingerprint

import (
	"path"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/go-git/go-git/v5/plumbing/filemode"

	"scribe/store"
	"scribe/store/internal/cores"
)

// stat is what shows that a file was written, without reading it.
type stat struct {
	mode     filemode.FileMode // Empty if nothing that git could store is there.
	size     uint32            // Cut short, as in the index.
	modified int64             // In nanoseconds.
	changed  int64             // When its inode last changed; 0 where the system does not say.
}

// statAll looks at the files on all cores.
func statAll(top string, files []file) ([]stat, error) {
	stats := make([]stat, len(files))
	var failure atomic.Pointer[error]
	inParallel(len(files), 512, func(from, to int) {
		w := walker{top: top}
		defer w.close()

		if err := w.statEach(files[from:to], stats[from:to]); err != nil {
			failure.Store(&err)
		}
	})

	if err := failure.Load(); err != nil {
		return nil, *err
	}
	return stats, nil
}

// inParallel hands out the numbers below count, a share at a time, to a goroutine on each core.
func inParallel(count, share int, work func(from, to int)) {
	var taken atomic.Int64
	take := func() int { return int(taken.Add(int64(share))) - share }

	most, done := cores.ForFiles(count)
	defer done()

	var workers sync.WaitGroup
	for range most {
		workers.Go(func() {
			for from := take(); from < count; from = take() {
				work(from, min(from+share, count))
			}
		})
	}
	workers.Wait()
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
