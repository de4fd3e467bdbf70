package markdown

import (
	"slices"
	"strings"
)

// mustSettleTogether reports whether two revisions that only touch cannot both be
// applied: both insert at one place, one inserts what the other's replacement
// brings too, or one adds to a section that the other removes.
func mustSettleTogether(base []string, first, second revision) bool {
	switch {
	case first.theirs == second.theirs:
		return false
	case first.start == first.end && second.start == second.end:
		return true
	case first.start == first.end:
		return hasPrefix(second.lines, first.lines)
	case second.start < second.end:
		return false
	case hasSuffix(first.lines, second.lines):
		return true
	}

	removed := slices.ContainsFunc(base[first.start:first.end], startsSection) && !slices.ContainsFunc(first.lines, startsSection)
	return removed && sectionsStart(second.lines) > 0
}

// settle returns the merge of a run of lines that either side changed. One that
// has a repeated ID is a conflict.
func (m *merger) settle(base, ours, theirs []string, repeated map[string]bool) string {
	clashes := func(line string) bool { return repeated[lineID(line)] }
	o := strings.Join(ours, "")
	t := strings.Join(theirs, "")
	switch {
	case o == t:
		return o
	case len(repeated) > 0 && (slices.ContainsFunc(ours, clashes) || slices.ContainsFunc(theirs, clashes)):
		return m.conflictBetween(ours, theirs)
	case slices.Equal(base, theirs):
		return o
	case slices.Equal(base, ours):
		return t
	}

	if lines, ok := m.combine(base, ours, theirs); ok {
		return strings.Join(lines, "")
	}
	return m.conflictBetween(ours, theirs)
}

// conflictBetween marks what differs, and leaves shared lines outside.
func (m *merger) conflictBetween(ours, theirs []string) string {
	head, tail := sharedEdges(ours, theirs)
	return strings.Join(ours[:head], "") +
		m.conflict(strings.Join(ours[head:len(ours)-tail], ""), strings.Join(theirs[head:len(theirs)-tail], "")) +
		strings.Join(ours[len(ours)-tail:], "")
}

func sharedEdges(a, b []string) (head, tail int) {
	shorter := min(len(a), len(b))
	for head < shorter && a[head] == b[head] {
		head++
	}
	for head+tail < shorter && a[len(a)-1-tail] == b[len(b)-1-tail] {
		tail++
	}
	return head, tail
}

func (m *merger) combine(base, ours, theirs []string) ([]string, bool) {
	switch {
	case len(base) == 0:
		return m.bothInserted(ours, theirs)
	case includes(ours, theirs, base):
		return ours, true
	case includes(theirs, ours, base):
		return theirs, true
	case len(ours) != len(base) || len(theirs) != len(base):
		// A side shorter than the base deleted lines that the other may have kept.
		lines, ok := extended(ours, theirs)
		return lines, ok && min(len(ours), len(theirs)) >= len(base)
	}

	lines := make([]string, len(base))
	for i := range base {
		if ours[i] != base[i] && theirs[i] != base[i] && ours[i] != theirs[i] {
			return nil, false
		}
		lines[i] = pick(base[i], ours[i], theirs[i])
	}
	return lines, true
}

// extended returns the longer side if it is the other with lines added at one end.
func extended(short, long []string) ([]string, bool) {
	if len(short) > len(long) {
		short, long = long, short
	}
	return long, hasPrefix(long, short) || hasSuffix(long, short)
}

// includes reports whether all that other did is to add lines at one end of
// base, and side has them there too.
func includes(side, other, base []string) bool {
	return (hasPrefix(other, base) && hasSuffix(side, other[len(base):])) ||
		(hasSuffix(other, base) && hasPrefix(side, other[:len(other)-len(base)]))
}

func hasPrefix(lines, part []string) bool {
	return len(part) <= len(lines) && slices.Equal(lines[:len(part)], part)
}

func hasSuffix(lines, part []string) bool {
	return len(part) <= len(lines) && slices.Equal(lines[len(lines)-len(part):], part)
}

// bothInserted joins two insertions at one place: first what each adds to the
// section that is there, then the new sections.
func (m *merger) bothInserted(ours, theirs []string) ([]string, bool) {
	if lines, ok := extended(ours, theirs); ok {
		return lines, true
	}

	o := sectionsStart(ours)
	t := sectionsStart(theirs)
	text, ok := extended(ours[:o], theirs[:t])
	if !ok && onlyItems(ours[:o]) && onlyItems(theirs[:t]) {
		text, ok = unionOfItems(ours[:o], theirs[:t])
	}

	ours = ours[o:]
	theirs = theirs[t:]
	if sections, contained := extended(ours, theirs); contained {
		return slices.Concat(text, sections), ok
	}
	if firstText(ours) == firstText(theirs) && firstID(ours) == firstID(theirs) {
		return nil, false
	}

	oursEndsInText := firstText(ours[len(ours)-1:]) != ""
	if oursEndsInText && strings.TrimSpace(theirs[0]) != "" {
		theirs = slices.Concat([]string{m.eol}, theirs)
	}
	return slices.Concat(text, ours, theirs), ok
}

func firstID(lines []string) string {
	for _, line := range lines {
		if id := lineID(line); id != "" {
			return id
		}
	}
	return ""
}

// unionOfItems keeps the items of both sides, and those that they share once.
func unionOfItems(ours, theirs []string) ([]string, bool) {
	a := itemBlocks(ours)
	b := itemBlocks(theirs)
	have := map[string]string{}
	for _, text := range a {
		have[itemKey(text)] = text
	}

	if strings.TrimSpace(b[0]) == "" {
		b = b[1:] // the blank lines that open a list are needed once
	}
	for _, text := range b {
		own, shared := have[itemKey(text)]
		if !shared {
			a = append(a, text)
		} else if strings.TrimSpace(own) != strings.TrimSpace(text) {
			return nil, false
		}
	}
	return a, true
}

// itemBlocks groups each outermost item with the lines under it.
func itemBlocks(lines []string) []string {
	var blocks []string
	start := 0
	indent := leadingSpace(firstText(lines))
	for i := 1; i <= len(lines); i++ {
		if i == len(lines) || (itemKey(lines[i]) != "" && leadingSpace(lines[i]) <= indent) {
			blocks = append(blocks, strings.Join(lines[start:i], ""))
			start = i
		}
	}
	return blocks
}

func leadingSpace(line string) int { return len(line) - len(strings.TrimLeft(line, " \t")) }
