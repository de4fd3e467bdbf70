package files

import (
	"strings"
	"unicode"

	"scribe/store"
)

// newFuzzy returns a search for a stretch of a line that is like the wanted
// text: the edits between the two may amount to 1-threshold of its characters.
// The search returns where that stretch ends, or -1.
func newFuzzy(wanted string, threshold float64, ignoreCase bool) (func(line []byte) int, error) {
	const longest = 256 // The cost of each character of the file grows with it.
	if ignoreCase {
		wanted = strings.ToLower(wanted)
	}
	runes := []rune(wanted)
	if len(runes) > longest {
		return nil, store.Invalid("a fuzzy search takes at most %d characters", longest)
	}
	if !(threshold > 0 && threshold <= 1) {
		return nil, store.Invalid("fuzzy_threshold must be above 0 and at most 1")
	}

	allowed := int((1-threshold)*float64(len(runes)) + 1e-9)
	// edits[i] is the least that turns runes[:i] into an end of the line so far.
	edits := make([]int, len(runes)+1)
	return func(line []byte) int {
		for i := range edits {
			edits[i] = i
		}

		for at, r := range string(line) {
			if ignoreCase {
				r = unicode.ToLower(r)
			}
			diagonal := 0
			for i, want := range runes {
				replace := diagonal + oneIf(r != want)
				diagonal = edits[i+1]
				edits[i+1] = min(replace, edits[i]+1, diagonal+1)
			}
			if edits[len(runes)] <= allowed {
				return at
			}
		}
		return -1
	}, nil
}
