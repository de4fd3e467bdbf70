package search

import (
	"math"
	"slices"

	"scribe/store/search/internal/model"
)

// The usual constants of BM25.
const (
	saturation = 1.2
	lengthBias = 0.75
)

// telling is the weight from which a word is more than grammar.
const telling = 0.7

// overlap is what a passage shares with the query, word for word.
type overlap struct {
	// bm25 is scaled so that no one term gives more than 1.
	bm25 float64
	// strongest is the largest part of bm25 that comes from one word that the
	// built-in model knows.
	strongest float64
	// coverage is the weighted share of the query's terms that the passage has.
	coverage float64
	// telling is set if they share more than words such as "the".
	telling bool
}

// overlaps scores each passage by BM25. A term weighs by its rarity among the
// passages times weight, its rarity in the language: a few passages cannot
// show which words are common.
func (c corpus) overlaps(q query, weight func(model.Word) float64) []overlap {
	holders, meanLength := c.count(q)
	weights := make([]float64, len(q.terms))
	total := 0.0
	for i, word := range q.words {
		weights[i] = weight(word) * rarity(max(holders[i], 1), c.passages) / rarity(1, c.passages)
		total += weights[i]
	}

	overlaps := make([]overlap, c.passages)
	c.eachMatch(func(index, length, match, times int) {
		damping := saturation * (1 - lengthBias + lengthBias*float64(length)/meanLength)
		score := weights[match] * float64(times) / (float64(times) + damping)

		o := &overlaps[index]
		o.bm25 += score
		o.coverage += weights[match] / total
		o.telling = o.telling || weight(q.words[match]) >= telling
		if q.words[match] != model.Unknown {
			o.strongest = max(o.strongest, score)
		}
	})
	return overlaps
}

func rarity(holders, passages int) float64 {
	return math.Log(1 + (float64(passages-holders)+0.5)/(float64(holders)+0.5))
}

// count returns how many passages hold each term, and their mean length.
func (c corpus) count(q query) (holders []int, meanLength float64) {
	holders = make([]int, len(q.terms))
	c.eachMatch(func(_, _, match, _ int) { holders[match]++ })

	terms := 0
	for _, s := range c.shards {
		for _, passage := range s.passages {
			terms += passage.length
		}
	}
	return holders, float64(terms) / float64(c.passages)
}

// eachMatch visits each term of the query that each passage holds.
func (c corpus) eachMatch(visit func(index, length, match, times int)) {
	for _, s := range c.shards {
		for i, passage := range s.passages {
			_, matches := s.passage(i)
			slices.Sort(matches)
			for len(matches) > 0 {
				times := 1
				for times < len(matches) && matches[times] == matches[0] {
					times++
				}
				visit(s.first+i, passage.length, int(matches[0]), times)
				matches = matches[times:]
			}
		}
	}
}
