package lineage

import (
	"slices"
	"strings"
	"sync"
)

const (
	// inPlace is how many unchanged lines may lie between a line and its old self.
	// A diff pairs off stray braces and blank lines in the midst of reformatted code.
	inPlace = 3
	// movedWeight is the letters and digits that must move together, so that a
	// "return nil" which is added here and removed there is no move.
	movedWeight = 20
	// loneWeight is enough for a line that is the only one of its kind.
	loneWeight = 6
	// reach is how many tokens on each side of a line are compared.
	reach = 100
	// context is how many unchanged lines on each side of a changed one are read.
	context = 5
)

// source is the lines that a line was made from, with nothing changed but layout.
type source struct {
	path    string
	numbers []int
	moved   bool
}

// stream is the lines of a version that are near a change, as tokens. The
// rest of a long file would take most of the time, and is seldom needed.
type stream struct {
	version
	tokens []token
	whole  func() []token // Of all the version's lines.
}

func streamOf(v version) stream {
	near := version{path: v.path}
	for i, line := range v.lines {
		around := v.lines[max(i-context, 0):min(i+context+1, len(v.lines))]
		if slices.ContainsFunc(around, func(other patchLine) bool { return other.changed }) {
			near.lines = append(near.lines, line)
		}
	}

	return stream{version: near, tokens: tokenize(near), whole: sync.OnceValue(func() []token { return tokenize(v) })}
}

func (s stream) lineAt(position int) patchLine {
	return s.lines[s.tokens[position].line]
}

// span returns where the tokens of a line start and end.
func (s stream) span(number int) (start, end int) {
	below := func(t token, wanted int) int { return s.lines[t.line].Number - wanted }
	start, _ = slices.BinarySearchFunc(s.tokens, number, below)
	end, _ = slices.BinarySearchFunc(s.tokens, number+1, below)

	return start, end
}

// matcher finds a new version's lines among those that a change removed.
type matcher struct {
	after  stream
	before []stream
	starts map[string][]position // The tokens of the removed lines, by their text.
	isOwn  bool                  // Before is the same file.
}

type position struct {
	stream, token int
}

func newMatcher(after stream, before []stream, isOwn bool) matcher {
	m := matcher{after: after, before: before, starts: map[string][]position{}, isOwn: isOwn}
	for i, old := range before {
		for at, t := range old.tokens {
			if old.lines[t.line].changed {
				m.starts[t.text] = append(m.starts[t.text], position{stream: i, token: at})
			}
		}
	}
	return m
}

// candidate is a place where a line's tokens stood before.
type candidate struct {
	position
	weight   int // Of the changed tokens that agree around it.
	distance int // In unchanged lines.
}

func (c candidate) isBetter(other candidate) bool {
	if c.weight != other.weight {
		return c.weight > other.weight
	}
	return c.distance < other.distance
}

// find returns the source of a line of the new version, if it has one.
func (m matcher) find(number int) (source, bool) {
	start, end := m.after.span(number)
	if start == end {
		return source{}, false
	}

	var candidates []candidate
	for _, at := range m.starts[m.after.tokens[start].text] {
		if c, ok := m.try(at, start, end); ok {
			candidates = append(candidates, c)
		}
	}

	var best candidate
	found := false
	for _, c := range candidates {
		isLone := m.isOwn && len(candidates) == 1 && c.weight >= loneWeight && m.isUnique(start, end)
		convinces := c.distance <= inPlace || c.weight >= movedWeight || isLone
		if convinces && (!found || c.isBetter(best)) {
			best = c
			found = true
		}
	}
	if !found {
		return source{}, false
	}
	return m.sourceAt(best, start, end), true
}

// try compares a line's tokens with those at an old position. The old lines that
// they touch must have survived whole: "return x" is not "return x + 1" rewrapped.
func (m matcher) try(at position, start, end int) (candidate, bool) {
	old := m.before[at.stream]
	shift := at.token - start
	agrees := func(i int) bool {
		inBounds := min(i, i+shift) >= 0 && i < len(m.after.tokens) && i+shift < len(old.tokens)
		return inBounds && m.after.tokens[i].matches(old.tokens[i+shift])
	}
	for i := start; i < end; i++ {
		if !agrees(i) {
			return candidate{}, false
		}
	}

	first, _ := old.span(old.lineAt(at.token).Number)
	_, last := old.span(old.lineAt(end - 1 + shift).Number)
	for i := first; i < last; i++ {
		if !agrees(i-shift) && old.tokens[i].text != "" {
			return candidate{}, false
		}
	}

	c := candidate{position: at, distance: inPlace + 1}
	if m.isOwn {
		apart := old.lineAt(at.token).place - m.after.lineAt(start).place
		c.distance = max(apart, -apart)
	}

	wentAlong := func(i int) bool { return agrees(i) && m.after.lineAt(i).changed && old.lineAt(i+shift).changed }
	for i := start; i < end+reach && wentAlong(i); i++ {
		c.weight += m.after.tokens[i].weight()
	}
	for i := start - 1; i >= start-reach && wentAlong(i); i-- {
		c.weight += m.after.tokens[i].weight()
	}
	return c, true
}

// isUnique reports whether a run of tokens stands only once in the new version.
func (m matcher) isUnique(start, end int) bool {
	run := m.after.tokens[start:end]
	all := m.after.whole()

	count := 0
	for i := 0; i+len(run) <= len(all); i++ {
		if slices.EqualFunc(all[i:i+len(run)], run, token.matches) {
			count++
		}
	}
	return count <= 1
}

func (m matcher) sourceAt(c candidate, start, end int) source {
	old := m.before[c.stream]
	from := source{path: old.path}
	for i := c.token; i < c.token+end-start; i++ {
		from.numbers = append(from.numbers, old.lineAt(i).Number)
	}
	from.numbers = slices.Compact(from.numbers)

	isSameText := old.lineAt(c.token).Text == m.after.lineAt(start).Text
	from.moved = c.distance > inPlace || (isSameText && c.distance > 0)

	return from
}

// likest guesses the source of a line that has no exact one: the line removed
// in its place that shares most with it. A line that only adds has none.
func likest(after, before stream, number int) (source, bool) {
	start, end := after.span(number)
	if start == end {
		return source{}, false
	}
	line := after.lineAt(start)

	own := map[string]bool{}
	for _, t := range after.tokens[start:end] {
		own[strings.ToLower(t.text)] = true
	}
	shared := map[int]int{} // By the number of the old line.
	for _, t := range before.tokens {
		old := before.lines[t.line]
		if old.changed && old.place == line.place && own[strings.ToLower(t.text)] {
			shared[old.Number] += t.weight() + 1
		}
	}

	// Among equals, the one as far down the removed lines as this is down the added.
	level := firstChanged(before, line.place) + number - firstChanged(after, line.place)
	apart := func(old int) int { return max(old-level, level-old) }
	best := 0
	for _, old := range before.lines {
		if !old.changed || old.place != line.place {
			continue
		}

		isNearer := shared[old.Number] == shared[best] && apart(old.Number) < apart(best)
		if best == 0 || shared[old.Number] > shared[best] || isNearer {
			best = old.Number
		}
	}

	hasCounterpart := best != 0 && (shared[best] > 0 || best == level)
	return source{path: before.path, numbers: []int{best}}, hasCounterpart
}

// firstChanged returns the number of the first changed line at a place, or 0.
func firstChanged(s stream, place int) int {
	for _, line := range s.lines {
		if line.changed && line.place == place {
			return line.Number
		}
	}
	return 0
}
