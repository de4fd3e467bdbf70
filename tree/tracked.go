package tree

import (
	"slices"
	"strings"
)

// A hiddenEntry is one that a pattern hides, and that is listed after all if git tracks it.
type hiddenEntry struct {
	dirEntry
	parent *folder
	scope  scope
}

// trackedPaths is what Options.Tracked gave, in byte order.
type trackedPaths []string

func (t trackedPaths) has(path string) bool {
	_, found := slices.BinarySearch(t, path)
	return found
}

// hasBelow reports whether a folder, given with its slash, holds a tracked file.
func (t trackedPaths) hasBelow(folder string) bool {
	i, _ := slices.BinarySearch(t, folder)
	return i < len(t) && strings.HasPrefix(t[i], folder)
}

// restoreTracked adds the tracked files that the walk left out. It comes second,
// so that the index can be read meanwhile, and not at all if nothing is hidden.
func (s *scanner) restoreTracked() {
	if len(s.hiddenEntries) == 0 {
		return
	}
	s.loadTracked()

	w := &worker{scanner: s}
	var jobs []job
	grown := map[*folder]bool{}
	for _, e := range s.hiddenEntries {
		before := e.parent.size()
		jobs = w.addIfTracked(e, jobs)
		if e.parent.size() > before {
			grown[e.parent] = true
		}
	}

	for f := range grown {
		f.sort()
	}
	s.finish(jobs)
}

func (s *scanner) loadTracked() {
	s.tracked = s.listTracked()
	if !slices.IsSorted(s.tracked) {
		s.tracked = slices.Sorted(slices.Values(s.tracked))
	}
}

// addIfTracked is add for an entry that git tracks, or a folder in which it tracks something.
func (w *worker) addIfTracked(e hiddenEntry, found []job) []job {
	path := e.parent.path + e.name
	isTracked := w.tracked.has(path) // A folder is, if it is a submodule.
	if !isTracked && (!e.kind.IsDir() || !w.tracked.hasBelow(path+"/")) {
		return found
	}
	if w.unwanted.Ignores([]byte(w.lead+path), len(w.lead)+len(e.parent.path), e.kind.IsDir()) {
		return found
	}
	return w.add(job{folder: e.parent, scope: e.scope, onlyTracked: !isTracked}, e.dirEntry, found)
}
