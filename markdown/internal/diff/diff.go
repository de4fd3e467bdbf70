// Package diff compares texts line by line in close to linear time.
package diff

import (
	"slices"
	"sort"
	"strings"
)

// maxEdits bounds the search for a shortest edit script, whose cost is
// quadratic in the script's length.
const maxEdits = 256

// Change replaces old lines [A, AEnd) with new lines [B, BEnd).
type Change struct{ A, AEnd, B, BEnd int }

// Split returns the lines of text, each with its line end.
func Split(text string) []string {
	lines := make([]string, 0, strings.Count(text, "\n")+1)
	for line := range strings.Lines(text) {
		lines = append(lines, line)
	}
	return lines
}

// Lines returns the changes that turn a into b, in order. They are the fewest
// possible for a small edit; a large one is aligned on lines that occur once.
func Lines(a, b []string) []Change {
	whole := trim(a, b, Change{A: 0, AEnd: len(a), B: 0, BEnd: len(b)})
	if changes, ok := shortest(a, b, whole); ok {
		return changes
	}

	var changes []Change
	gap := whole
	for _, pair := range append(landmarks(a, b, whole), point{whole.AEnd, whole.BEnd}) {
		gap.AEnd = pair.a
		gap.BEnd = pair.b
		gap = trim(a, b, gap)
		if found, ok := shortest(a, b, gap); ok {
			changes = append(changes, found...)
		} else {
			changes = append(changes, gap)
		}
		gap.A = pair.a + 1
		gap.B = pair.b + 1
	}
	return changes
}

func trim(a, b []string, c Change) Change {
	for c.A < c.AEnd && c.B < c.BEnd && a[c.A] == b[c.B] {
		c.A++
		c.B++
	}
	for c.A < c.AEnd && c.B < c.BEnd && a[c.AEnd-1] == b[c.BEnd-1] {
		c.AEnd--
		c.BEnd--
	}
	return c
}

// shortest is Myers's algorithm on a trimmed range. It gives up past maxEdits.
func shortest(a, b []string, in Change) ([]Change, bool) {
	a = a[in.A:in.AEnd]
	b = b[in.B:in.BEnd]
	if len(a)+len(b) == 0 {
		return nil, true
	}
	if len(a) == 0 || len(b) == 0 {
		return []Change{in}, true
	}

	// reach[d][i] is how far into a one gets with d edits, i of them deletions.
	reach := [][]int{{0}}
	for d := 1; d <= maxEdits; d++ {
		row := make([]int, d+1)
		for i := range row {
			x, _ := step(reach[d-1], i)
			y := x - (2*i - d)
			for x < len(a) && y < len(b) && a[x] == b[y] {
				x++
				y++
			}
			row[i] = x
			if x == len(a) && y == len(b) {
				return retrace(reach, i, in), true
			}
		}
		reach = append(reach, row)
	}
	return nil, false
}

// step picks the better way to reach i deletions from the previous row.
func step(previous []int, i int) (x int, deleted bool) {
	if i == 0 || (i < len(previous) && previous[i-1] < previous[i]) {
		return previous[i], false
	}
	return previous[i-1] + 1, true
}

func retrace(reach [][]int, i int, in Change) []Change {
	var changes []Change
	for d := len(reach); d > 0; d-- {
		x, deleted := step(reach[d-1], i)
		y := in.B + x - (2*i - d)
		x += in.A

		c := Change{A: x, AEnd: x, B: y - 1, BEnd: y}
		if deleted {
			c = Change{A: x - 1, AEnd: x, B: y, BEnd: y}
			i--
		}
		if n := len(changes) - 1; n >= 0 && changes[n].A == x && changes[n].B == y {
			changes[n].A = c.A
			changes[n].B = c.B
		} else {
			changes = append(changes, c)
		}
	}
	slices.Reverse(changes)
	return changes
}

type point struct{ a, b int }

// landmarks returns the longest ordered chain of lines that each side has once.
func landmarks(a, b []string, in Change) []point {
	inA := positions(a, in.A, in.AEnd)
	inB := positions(b, in.B, in.BEnd)

	var pairs []point
	var before []int // for each pair, the one before it in its longest chain
	var tails []int  // for each length, the last pair of the best chain so far
	for i := in.A; i < in.AEnd; i++ {
		j, shared := inB[a[i]]
		if !shared || j < 0 || inA[a[i]] < 0 {
			continue
		}

		n := sort.Search(len(tails), func(k int) bool { return pairs[tails[k]].b > j })
		if n == len(tails) {
			tails = append(tails, 0)
		}
		tails[n] = len(pairs)
		pairs = append(pairs, point{i, j})
		before = append(before, tails[max(n-1, 0)])
	}

	chain := make([]point, len(tails))
	for n := len(tails) - 1; n >= 0; n-- {
		chain[n] = pairs[tails[n]]
		tails[max(n-1, 0)] = before[tails[n]]
	}
	return chain
}

// positions maps each line to its index, or to -1 if it is repeated.
func positions(lines []string, start, end int) map[string]int {
	at := make(map[string]int, end-start)
	for i := start; i < end; i++ {
		if _, seen := at[lines[i]]; seen {
			at[lines[i]] = -1
		} else {
			at[lines[i]] = i
		}
	}
	return at
}
