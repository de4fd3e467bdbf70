package logs

import (
	"bytes"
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

	reading *reading // Set if the files are its own, and it closes them.
	counted counted  // The matches that are in no group, since their rows say enough.
}

// fromOthers is the source of an entry that came from no log.
const fromOthers = math.MaxUint32

// Query finds the entries of the logs that match. Those of others that match
// are ordered and paged along with them. A redacted entry that a merge has
// brought back is not found.
func Query(w *store.Workspace, logs Set, m *Matcher, others ...Entry) (*Matches, error) {
	found := &Matches{others: others}
	search := found.scan
	if r, ok := readings.Load(w); ok {
		found.reading = r.(*reading)
		search = found.lookUp
	}

	segments, err := search(w, logs, m)
	if err != nil {
		return nil, err
	}
	for _, seg := range segments {
		if seg.err != nil {
			found.Close()
			return nil, seg.err
		}
		found.groups = append(found.groups, seg.refs)
		for _, f := range seg.faults[:min(len(seg.faults), maxProblems-len(found.Problems))] {
			src := found.sources[seg.source]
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

// scan opens the logs and searches them.
func (m *Matches) scan(w *store.Workspace, logs Set, matcher *Matcher) ([]segment, error) {
	redacted, err := w.RedactedIDs()
	if err != nil {
		return nil, err
	}
	if m.sources, err = openSources(w, logs); err != nil {
		return nil, err
	}
	return newScanner(m.sources, matcher, redacted).run(), nil
}

// Close releases the files.
func (m *Matches) Close() {
	if m.reading == nil {
		m.sources.close()
	}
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

	m.Total = seen.count + m.counted.total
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
	bar := ref{micros: math.MinInt64}
	offer := func(r ref) {
		if len(best) == cap(best) {
			slices.SortFunc(best, newerFirst)
			best = best[:count]
			bar = best[count-1]
		}
		best = append(best, r)
	}

	for _, group := range slices.Backward(m.groups) {
		for _, r := range slices.Backward(group) {
			if newerFirst(r, bar) < 0 {
				offer(r)
			}
		}
	}
	for _, b := range slices.Backward(m.counted.blocks) {
		if _, last := b.span(); last < bar.micros {
			continue
		}
		for row := b.Next(0, m.counted.marks); row < b.Len(); row = b.Next(row+1, m.counted.marks) {
			if r := b.ref(row); m.counted.counts(b, row) && newerFirst(r, bar) < 0 {
				offer(r)
			}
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
	return m.times(func(_, _ int64) bool { return true })
}

// TimesSince is Times for a caller that needs only the earliest and those from
// some time on. It may yield others too, but passes over most.
func (m *Matches) TimesSince(since int64) iter.Seq[int64] {
	return func(yield func(int64) bool) {
		earliest := int64(math.MaxInt64)
		for micros := range m.times(func(first, last int64) bool { return first < earliest || last >= since }) {
			earliest = min(earliest, micros)
			if !yield(micros) {
				return
			}
		}
	}
}

func (m *Matches) times(isWanted func(first, last int64) bool) iter.Seq[int64] {
	return func(yield func(int64) bool) {
		for _, group := range m.groups {
			for _, r := range group {
				if !yield(r.micros) {
					return
				}
			}
		}
		m.counted.timesIn(isWanted, yield)
	}
}

func (m *Matches) load(r ref) (Entry, error) {
	if r.source == fromOthers {
		return m.others[-r.offset], nil
	}

	src := m.sources[r.source]
	line := make([]byte, r.length)
	n, _ := src.data.ReadAt(line, r.offset)

	// The length that a row gives takes in any prose that follows the line.
	first, _, _ := bytes.Cut(line[:n], []byte("\n"))
	e, ok := Parse(first)
	if !ok || n < len(line) {
		return Entry{}, errRewritten(src.path)
	}
	e.LogType = src.logType
	return e, nil
}

func errRewritten(file string) error {
	return store.Errorf("IO_ERROR", "%s was rewritten while it was being read", file).WithHint("run it again")
}
