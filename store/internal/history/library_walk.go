package history

import "slices"

// The sides from which a walk has reached a commit.
const (
	fromA = 1 << iota
	fromB
	belowBase // A common commit descends from it, so it is not the nearest.
)

// mergeBases walks back from both commits, the newest first, as git does.
// go-git's own search reads all of history, and fails in a shallow clone.
func (l *library) mergeBases(a, b string) ([]string, error) {
	walk := &walk{library: l, commits: map[string]Commit{}, reached: map[string]int{}}
	if err := walk.reach(a, fromA); err != nil {
		return nil, err
	}
	if err := walk.reach(b, fromB); err != nil {
		return nil, err
	}

	var bases []string
	for walk.mayFindMore() {
		if l.mayPass && len(walk.commits) > longWalk {
			return nil, errSlow
		}

		id := walk.takeNewest()
		sides := walk.reached[id]
		if sides == fromA|fromB {
			bases = append(bases, id)
			sides |= belowBase
		}
		if err := walk.reachParents(id, sides); err != nil {
			return nil, err
		}
	}

	bases = slices.DeleteFunc(bases, func(id string) bool { return walk.reached[id]&belowBase != 0 })
	if len(bases) == 0 {
		return nil, errNoMergeBase
	}
	return bases, nil
}

type walk struct {
	library *library
	commits map[string]Commit
	reached map[string]int
	queue   []string
}

func (w *walk) reach(id string, sides int) error {
	if w.reached[id]&sides == sides {
		return nil
	}

	commit, err := w.library.commit(id)
	w.commits[id] = commit
	w.reached[id] |= sides
	if !slices.Contains(w.queue, id) {
		w.queue = append(w.queue, id)
	}
	return err
}

func (w *walk) reachParents(id string, sides int) error {
	if w.library.isShallowEnd(id) {
		return nil
	}
	for _, parent := range w.commits[id].Parents {
		if err := w.reach(parent, sides); err != nil {
			return err
		}
	}
	return nil
}

func (w *walk) mayFindMore() bool {
	return slices.ContainsFunc(w.queue, func(id string) bool { return w.reached[id]&belowBase == 0 })
}

func (w *walk) takeNewest() string {
	newest := slices.MaxFunc(w.queue, func(x, y string) int { return w.commits[x].Time.Compare(w.commits[y].Time) })
	w.queue = slices.DeleteFunc(w.queue, func(id string) bool { return id == newest })
	return newest
}
