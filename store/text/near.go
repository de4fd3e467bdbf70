package text

import (
	"cmp"
	"slices"
	"strings"
)

// Near returns up to five of the names that look like a mistyped or
// shortened name, the closest first.
func Near(name string, names []string) []string {
	lower := strings.ToLower(name)
	var near []string
	for _, known := range names {
		other := strings.ToLower(known)
		partial := len(lower) >= 3 && len(other) >= 3 && (strings.Contains(other, lower) || strings.Contains(lower, other))
		if partial || Misspells(lower, other) {
			near = append(near, known)
		}
	}

	slices.SortStableFunc(near, func(a, b string) int {
		return cmp.Compare(distance(lower, strings.ToLower(a)), distance(lower, strings.ToLower(b)))
	})
	return near[:min(len(near), 5)]
}

// Misspells reports whether typed is known but for a slip: one wrong, missing
// or swapped letter, or two in a long name.
func Misspells(typed, known string) bool {
	allowed := 1
	if len(known) >= 8 {
		allowed = 2
	}
	if len(known) < 3 || max(len(typed)-len(known), len(known)-len(typed)) > 4*allowed {
		return typed == known
	}
	return distance(typed, known) <= allowed
}

// distance counts the insertions, deletions, replacements and swaps of
// neighbours that turn one name into the other.
func distance(from, to string) int {
	const longest = 256 // Beyond this a name is no typo, and the table grows as its square.
	a := []rune(from)
	b := []rune(to)
	a = a[:min(len(a), longest)]
	b = b[:min(len(b), longest)]

	older := make([]int, len(b)+1)
	old := make([]int, len(b)+1)
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}

	for i := 1; i <= len(a); i++ {
		older, old, row = old, row, older
		row[0] = i
		for j := 1; j <= len(b); j++ {
			replace := old[j-1]
			if a[i-1] != b[j-1] {
				replace++
			}
			row[j] = min(replace, old[j]+1, row[j-1]+1)
			isSwap := i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1]
			if isSwap {
				row[j] = min(row[j], older[j-2]+1)
			}
		}
	}
	return row[len(b)]
}
