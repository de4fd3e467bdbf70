package corpus

import (
	"cmp"
	"slices"

	"scribe/store/search"
)

// Hit is a passage that a search found.
type Hit struct {
	Origin
	search.Passage
	Score float64
}

// Limits bounds the hits of a search.
type Limits struct {
	Sections, Entries, Commits, Total int
	MinScore                          float64
}

func (l Limits) byKind() map[string]int {
	return map[string]int{Section: l.Sections, Entry: l.Entries, Commit: l.Commits}
}

// Best takes ranked hits in order of score until each limit is reached. An entry
// never comes before one that supersedes it.
func (c *Corpus) Best(ranked []search.Hit, limits Limits) []Hit {
	left := limits.byKind()

	var best []Hit
	for _, hit := range c.withSuccessorsAhead(ranked) {
		if len(best) == limits.Total || hit.Score < limits.MinScore {
			break
		}

		if kind := c.places[hit.Index].file.Kind; left[kind] > 0 {
			left[kind]--
			best = append(best, Hit{Origin: c.origin(hit.Index), Passage: c.Passages[hit.Index], Score: hit.Score})
		}
	}
	return best
}

// withSuccessorsAhead gives each entry at least the score of those that it
// replaces: whoever asks about an old decision needs the one that stands.
func (c *Corpus) withSuccessorsAhead(ranked []search.Hit) []search.Hit {
	if len(c.chains) == 0 {
		return ranked
	}

	var ordered []search.Hit
	placed := map[int]bool{}
	for _, hit := range ranked {
		var ahead []int
		for _, id := range c.chains[hit.Index].later {
			if index, isHere := c.replacing[id]; isHere {
				ahead = append(ahead, index)
			}
		}

		// An entry has more successors than any of its successors has.
		slices.SortStableFunc(ahead, func(a, b int) int { return len(c.chains[a].later) - len(c.chains[b].later) })
		for _, index := range append(ahead, hit.Index) {
			if !placed[index] {
				placed[index] = true
				ordered = append(ordered, search.Hit{Index: index, Score: hit.Score})
			}
		}
	}
	return ordered
}

// SectionsFirst puts the sections before the other hits, and keeps the order of each.
func SectionsFirst(hits []Hit) []Hit {
	isSection := func(hit Hit) bool { return hit.Kind == Section }
	isOther := func(hit Hit) bool { return hit.Kind != Section }

	return append(slices.DeleteFunc(slices.Clone(hits), isOther), slices.DeleteFunc(slices.Clone(hits), isSection)...)
}

// Merge joins the best hits of two corpora, by score and within the limits.
func Merge(first, second []Hit, limits Limits) []Hit {
	all := slices.Concat(first, second)
	slices.SortStableFunc(all, func(a, b Hit) int { return cmp.Compare(b.Score, a.Score) })
	left := limits.byKind()

	var best []Hit
	for _, hit := range all {
		if len(best) < limits.Total && left[hit.Kind] > 0 {
			left[hit.Kind]--
			best = append(best, hit)
		}
	}
	return best
}

// AreTooFew reports whether the record's hits leave a reader wanting more.
// Almost any query has loose hits, so only the good ones count.
func AreTooFew(hits []Hit, limits Limits) bool {
	const enough = 3
	const goodScore = 0.5

	good := 0
	for _, hit := range hits {
		if hit.Score >= goodScore {
			good++
		}
	}
	return good < min(enough, limits.Total)
}
