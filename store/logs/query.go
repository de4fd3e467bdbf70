package logs

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"scribe/store"
)

// Matches is the result of a query. It keeps the files open until Close, so a
// rotation in the meantime does not disturb it.
type Matches struct {
	Total    int
	Problems []Problem // The first few faults that the query came across.

	sources sources
	groups  [][]ref
	others  []Entry
}

// fromOthers is the source of an entry that came from no log.
const fromOthers = math.MaxUint32

// Query finds the entries of the logs that match. Those of others that match
// are ordered and paged along with them. A redacted entry that a merge has
// brought back is not found.
func Query(w *store.Workspace, logs Set, m *Matcher, others ...Entry) (*Matches, error) {
	redacted, err := w.RedactedIDs()
	if err != nil {
		return nil, err
	}
	all, err := openSources(w, logs)
	if err != nil {
		return nil, err
	}

	found := &Matches{sources: all, others: others}
	for _, seg := range newScanner(all, m, redacted).run() {
		if seg.err != nil {
			all.close()
			return nil, seg.err
		}
		found.groups = append(found.groups, seg.refs)
		for _, f := range seg.faults[:min(len(seg.faults), maxProblems-len(found.Problems))] {
			src := all[seg.source]
			found.Problems = append(found.Problems, Problem{File: src.path, Line: src.lineAt(f.offset), Fault: f.fault})
		}
	}
	found.dropCopies()

	for i, e := range others {
		if m.Match(e) {
			found.groups = append(found.groups, []ref{{micros: e.Time.UnixMicro(), offset: int64(-i), source: fromOthers}})
			found.Total++
		}
	}
	return found, nil
}

// Close releases the files.
func (m *Matches) Close() {
	m.sources.close()
}

// dropCopies keeps the first copy of each entry, and counts them.
func (m *Matches) dropCopies() {
	count := 0
	for _, group := range m.groups {
		count += len(group)
	}

	seen := newKeySet(count)
	copies := map[uint64]ref{}
	for i, group := range m.groups {
		kept := group[:0]
		for _, r := range group {
			if seen.add(r.key) {
				kept = append(kept, r)
			} else {
				copies[r.key] = r
			}
		}
		m.groups[i] = kept
	}

	m.Total = seen.count
	if len(copies) > 0 {
		m.preferWhole(copies)
	}
}

// preferWhole puts a later copy in the place of one that was cut short.
func (m *Matches) preferWhole(copies map[uint64]ref) {
	for _, group := range m.groups {
		for i, r := range group {
			if later, ok := copies[r.key]; ok && later.length != r.length {
				if e, err := m.load(r); err == nil && e.Damaged {
					group[i] = later
				}
			}
		}
	}
}

// Newest yields up to limit entries, the newest first, after skipping some.
// Entries of one time are in the reverse of their order in the files.
func (m *Matches) Newest(skip, limit int) iter.Seq2[Entry, error] {
	return func(yield func(Entry, error) bool) {
		if skip >= m.Total || limit <= 0 {
			return
		}
		for _, r := range m.newest(skip + min(limit, m.Total-skip))[skip:] {
			if !yield(m.load(r)) {
				return
			}
		}
	}
}

// newest returns the first count refs in order, without sorting the rest. It
// walks backward, so that in a log in order of time little is ever a candidate.
func (m *Matches) newest(count int) []ref {
	best := make([]ref, 0, min(2*count+64, m.Total))
	var bar *ref
	for _, group := range slices.Backward(m.groups) {
		for _, r := range slices.Backward(group) {
			if bar != nil && newerFirst(r, *bar) > 0 {
				continue
			}
			if len(best) == cap(best) {
				slices.SortFunc(best, newerFirst)
				best = best[:count]
				bar = &best[count-1]
			}
			best = append(best, r)
		}
	}

	slices.SortFunc(best, newerFirst)
	return best[:count]
}

func newerFirst(a, b ref) int {
	if a.micros != b.micros {
		return cmp.Compare(b.micros, a.micros)
	}
	return cmp.Or(cmp.Compare(b.source, a.source), cmp.Compare(b.offset, a.offset))
}

// Times yields the time of every match, in microseconds since 1970 and in no
// order, without reading any line again.
func (m *Matches) Times() iter.Seq[int64] {
	return func(yield func(int64) bool) {
		for _, group := range m.groups {
			for _, r := range group {
				if !yield(r.micros) {
					return
				}
			}
		}
	}
}

func (m *Matches) load(r ref) (Entry, error) {
	if r.source == fromOthers {
		return m.others[-r.offset], nil
	}

	src := m.sources[r.source]
	line := make([]byte, r.length)
	n, _ := src.data.ReadAt(line, r.offset)
	e, ok := Parse(line[:n])
	if !ok || n < len(line) {
		return Entry{}, store.Errorf("IO_ERROR", "%s was rewritten while it was being read", src.path).WithHint("run it again")
	}
	e.LogType = src.logType
	return e, nil
}
