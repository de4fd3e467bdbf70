package audit

import (
	"bytes"
	"maps"
	"path"
	"slices"

	"scribe/store"
	"scribe/store/config"
	"scribe/store/internal/history"
	"scribe/store/internal/layout"
)

// change is two states of the whole repository, and the files in which they differ.
type change struct {
	from, to history.State
	paths    []string // From the top of the work tree.
}

// toIndex leads from a commit to the index.
func (a *Auditor) toIndex(commit string) (c change, err error) {
	if c.from, err = a.repo.At(commit); err != nil {
		return change{}, err
	}
	c.to, c.paths, err = a.repo.Staged(commit)
	return c, err
}

// toWorkTree leads from a commit to the work tree.
func (a *Auditor) toWorkTree(commit string) (c change, err error) {
	if c.from, err = a.repo.At(commit); err != nil {
		return change{}, err
	}
	if c.to, err = a.repo.OnDisk(); err != nil {
		return change{}, err
	}
	c.paths, err = a.repo.ChangedSince(commit)
	return c, err
}

// toCommit leads from one commit to another.
func (a *Auditor) toCommit(from, to string) (c change, err error) {
	if c.from, err = a.repo.At(from); err != nil {
		return change{}, err
	}
	if c.to, err = a.repo.At(to); err != nil {
		return change{}, err
	}
	c.paths, err = a.repo.Between(from, to)
	return c, err
}

// span is one record at the two ends of a change.
type span struct {
	from, to         *record
	fromRoot, toRoot string   // They differ if the record has moved.
	changed          []string // From the record's root, in order.
}

func (s span) hasChanged(file string) bool {
	_, found := slices.BinarySearch(s.changed, file)
	return found
}

// newTombstones returns those that the change adds.
func (s span) newTombstones() []store.Tombstone {
	type key struct {
		time              int64
		kind, from, entry string
	}
	keyOf := func(t store.Tombstone) key {
		return key{time: t.Time.UnixNano(), kind: t.Kind, from: t.From, entry: t.Entry}
	}

	old := map[key]bool{}
	for _, tombstone := range s.from.tombstones {
		old[keyOf(tombstone)] = true
	}
	return slices.DeleteFunc(slices.Clone(s.to.tombstones), func(t store.Tombstone) bool { return old[keyOf(t)] })
}

// spans returns the records that this workspace answers for, its own first:
// those at and below it that the change touches. If its own record is new, it
// may be one that was moved to hide a loss, so it answers for every record that
// the change touches.
func (a *Auditor) spans(c change) ([]span, error) {
	own := a.root()
	roots := map[string]bool{}
	for _, file := range c.paths {
		if root, ok := layout.RootOf(file); ok && root != own {
			roots[root] = true
		}
	}

	var all []span
	for _, root := range append([]string{own}, slices.Sorted(maps.Keys(roots))...) {
		s, err := a.spanAt(c, root)
		if err != nil {
			return nil, err
		}
		all = append(all, s)
	}

	isNew := !all[0].from.exists() && all[0].to.exists()
	all = followMoves(c, all)
	return slices.DeleteFunc(all, func(s span) bool {
		isBelow := func(root string) bool { return root == own || layout.Within(root, own) }
		return !isNew && !isBelow(s.fromRoot) && !isBelow(s.toRoot)
	}), nil
}

func (a *Auditor) spanAt(c change, root string) (s span, err error) {
	s = span{fromRoot: root, toRoot: root, changed: layout.Below(root, c.paths)}
	if s.to, err = a.recordIn(history.Below(c.to, root), nil); err != nil {
		return span{}, err
	}

	// A change may mend settings that could not be read before it.
	s.from, err = a.recordIn(history.Below(c.from, root), s.to.settings)
	return s, err
}

// recordIn reads a record with its own settings, or with fallback if those are not valid.
func (a *Auditor) recordIn(files history.State, fallback *config.Settings) (*record, error) {
	w := a.workspace.At(files)
	settings, err := config.Load(w)
	if err != nil && fallback == nil {
		return nil, err
	}
	if err != nil {
		settings = fallback
	}
	return newRecord(w, files, settings)
}

// followMoves joins each record that has vanished with the new one that is most like it.
func followMoves(c change, all []span) []span {
	for {
		gone := -1
		arrived := -1
		best := -1

		for i, old := range all {
			for j, now := range all {
				if !old.hasVanished() || !now.hasAppeared() {
					continue
				}
				if score := sharedProjects(old.from, now.to); score > best {
					gone = i
					arrived = j
					best = score
				}
			}
		}
		if best < 0 {
			return all
		}

		all[min(gone, arrived)] = moved(c, all[gone], all[arrived])
		all = slices.Delete(all, max(gone, arrived), max(gone, arrived)+1)
	}
}

func (s span) hasVanished() bool { return s.from.exists() && !s.to.exists() }
func (s span) hasAppeared() bool { return !s.from.exists() && s.to.exists() }

func sharedProjects(a, b *record) (count int) {
	for dir, p := range a.projects {
		if other, ok := b.projects[dir]; ok && other.Project.Created.Equal(p.Project.Created) {
			count++
		}
	}
	return count
}

// moved returns the span of a record that has another root. A file that only
// went with it has not changed.
func moved(c change, gone, arrived span) span {
	s := span{from: gone.from, to: arrived.to, fromRoot: gone.fromRoot, toRoot: arrived.toRoot}

	for _, file := range slices.Compact(slices.Sorted(slices.Values(slices.Concat(gone.changed, arrived.changed)))) {
		// Where one root lies below the other, each lists the other's record too.
		if !isOtherRecord(file) && !isSame(c, path.Join(s.fromRoot, file), path.Join(s.toRoot, file)) {
			s.changed = append(s.changed, file)
		}
	}
	return s
}

func isSame(c change, before, after string) bool {
	if hash := c.to.Hash(after); hash != "" {
		return hash == c.from.Hash(before)
	}
	if c.from.Hash(before) == "" {
		return false
	}

	now, err := c.to.ReadFile(after)
	if err != nil {
		return false
	}
	old, err := c.from.ReadFile(before)
	return err == nil && bytes.Equal(old, now)
}
