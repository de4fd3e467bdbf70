package markdown

import (
	"cmp"
	"slices"
	"strings"

	"scribe/markdown/internal/diff"
)

// Markers describes the conflict markers of a merge. The zero value gives
// git's seven characters, labelled "ours" and "theirs".
type Markers struct {
	Ours, Theirs string
	Size         int
}

// Merge combines the changes that ours and theirs made to base, and counts the
// conflicts, which it leaves between ordinary markers.
//
// Changes conflict only if they touch the same line, or insert different prose
// at the same place. Checklist items and sections that both add there are all
// kept, unless they share an ID. A change that both made counts once.
// Frontmatter merges key by key: last_updated becomes the later one, and if
// both add created_by or maintained_by, ours stands.
func Merge(base, ours, theirs []byte, markers Markers) (merged []byte, conflicts int) {
	switch {
	case string(base) == string(ours):
		return concat(string(theirs)), 0
	case string(base) == string(theirs) || string(ours) == string(theirs):
		return concat(string(ours)), 0
	}

	b := split(string(base))
	o := split(string(ours))
	t := split(string(theirs))
	m := merger{markers: markers, eol: pick(b.eol, o.eol, t.eol)}
	unterminated := pick(b.unterminated(), o.unterminated(), t.unterminated())
	o = m.prepare(o, b)
	t = m.prepare(t, b)
	b = m.prepare(b, b)

	text, ok := m.frontmatter(b, o, t)
	if ok {
		text += m.text(b.body, o.body, t.body)
	} else {
		text = m.text(b.src[len(b.mark):], o.src[len(o.mark):], t.src[len(t.mark):])
	}

	if unterminated && m.conflicts == 0 {
		text = trimEOL(text)
	}
	return concat(pick(b.mark, o.mark, t.mark), text), m.conflicts
}

// pick returns the side that differs from base; ours if both do.
func pick[T comparable](base, ours, theirs T) T {
	if ours == base {
		return theirs
	}
	return ours
}

type merger struct {
	markers   Markers
	eol       string
	conflicts int
}

// prepare ends the last line, and converts a side's line ends if the other
// side converted its own, so that neither counts as a change to the lines.
func (m *merger) prepare(side, base layout) layout {
	src := side.src
	if side.unterminated() {
		src += m.eol
	}
	if side.eol == base.eol && m.eol != base.eol {
		src = layout{eol: m.eol}.native(src)
	}
	return split(src)
}

func (m *merger) conflict(ours, theirs string) string {
	m.conflicts++
	size := cmp.Or(max(m.markers.Size, 0), 7)
	return strings.Repeat("<", size) + " " + cmp.Or(m.markers.Ours, "ours") + m.eol + ours +
		strings.Repeat("=", size) + m.eol + theirs +
		strings.Repeat(">", size) + " " + cmp.Or(m.markers.Theirs, "theirs") + m.eol
}

// revision replaces the lines [start, end) of the base.
type revision struct {
	start, end int
	lines      []string
	theirs     bool
}

// text merges whole lines.
func (m *merger) text(base, ours, theirs string) string {
	lines := diff.Split(base)
	revisions := interleave(revisionsOf(lines, ours, false), revisionsOf(lines, theirs, true))
	before := m.conflicts
	merged := m.revise(lines, revisions, nil)
	if repeated := repeatedIDs(merged, ours, theirs); len(repeated) > 0 {
		m.conflicts = before
		return m.revise(lines, revisions, repeated)
	}
	return merged
}

func (m *merger) revise(lines []string, revisions []revision, repeated map[string]bool) string {
	var out strings.Builder
	done := 0
	for len(revisions) > 0 {
		n, end := overlapping(lines, revisions)
		group := revisions[:n]
		start := revisions[0].start
		out.WriteString(strings.Join(lines[done:start], ""))
		o := applied(lines, start, end, group, false)
		t := applied(lines, start, end, group, true)
		out.WriteString(m.settle(lines[start:end], o, t, repeated))
		revisions = revisions[n:]
		done = end
	}
	return out.String() + strings.Join(lines[done:], "")
}

// revisionsOf diffs a side. Edited checklist items at either edge of a change
// become changes of their own, apart from the items added next to them.
func revisionsOf(base []string, side string, theirs bool) []revision {
	lines := diff.Split(side)
	var revisions []revision
	for _, c := range diff.Lines(base, lines) {
		for c.A < c.AEnd && c.B < c.BEnd && sameItem(base[c.A], lines[c.B]) {
			revisions = append(revisions, revision{start: c.A, end: c.A + 1, lines: lines[c.B : c.B+1], theirs: theirs})
			c.A++
			c.B++
		}

		tail := 0
		for c.A < c.AEnd && c.B < c.BEnd && sameItem(base[c.AEnd-1], lines[c.BEnd-1]) {
			c.AEnd--
			c.BEnd--
			tail++
		}

		middle := revision{start: c.A, end: c.AEnd, lines: lines[c.B:c.BEnd], theirs: theirs}
		revisions = append(revisions, middle.divided(base)...)
		for i := range tail {
			edited := lines[c.BEnd+i : c.BEnd+i+1]
			revisions = append(revisions, revision{start: c.AEnd + i, end: c.AEnd + i + 1, lines: edited, theirs: theirs})
		}
	}
	return revisions
}

// divided parts a change of text from the new sections that follow it.
func (r revision) divided(base []string) []revision {
	if r.start == r.end && len(r.lines) == 0 {
		return nil
	}
	n := sectionsStart(r.lines)
	if r.start == r.end || n == 0 || n == len(r.lines) || slices.ContainsFunc(base[r.start:r.end], startsSection) {
		return []revision{r}
	}
	return []revision{
		{start: r.start, end: r.end, lines: r.lines[:n], theirs: r.theirs},
		{start: r.end, end: r.end, lines: r.lines[n:], theirs: r.theirs},
	}
}

// interleave orders the revisions of both sides, an insertion before a change
// of the line that it precedes.
func interleave(ours, theirs []revision) []revision {
	all := make([]revision, 0, len(ours)+len(theirs))
	for len(ours) > 0 && len(theirs) > 0 {
		if cmp.Or(ours[0].start-theirs[0].start, ours[0].end-theirs[0].end) <= 0 {
			all = append(all, ours[0])
			ours = ours[1:]
		} else {
			all = append(all, theirs[0])
			theirs = theirs[1:]
		}
	}
	return append(append(all, ours...), theirs...)
}

// overlapping counts the first revisions that must be settled together, and
// returns where they end.
func overlapping(base []string, revisions []revision) (n, end int) {
	last := revisions[0] // the one that reaches furthest
	for n = 1; n < len(revisions); n++ {
		next := revisions[n]
		if next.start > last.end || (next.start == last.end && !mustSettleTogether(base, last, next)) {
			break
		}
		if next.end >= last.end {
			last = next
		}
	}
	return n, last.end
}

// applied returns the lines [start, end) of the base as one side has them.
func applied(base []string, start, end int, group []revision, theirs bool) []string {
	var lines []string
	for _, r := range group {
		if r.theirs == theirs {
			lines = append(append(lines, base[start:r.start]...), r.lines...)
			start = r.end
		}
	}
	return append(lines, base[start:end]...)
}
