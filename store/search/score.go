package search

import (
	"cmp"
	"math"
	"slices"
)

const (
	// related is the least evidence for a passage that has no telling word of the query.
	related = 0.2
	// strongestShare is what agreement keeps of the strongest word. One word in
	// common is often chance, and the cosine has counted it already.
	strongestShare = 0.01
	// coveragePower makes coverage count only as it nears the whole query.
	coveragePower = 8

	// As the best agreement rises between these, a query is taken to be in the
	// passages' own words, and BM25 gains up to literalWeight.
	paraphrased   = 0.2
	literal       = 0.4
	literalWeight = 2
)

// agreement is the evidence of several words in common.
func (o overlap) agreement() float64 {
	return o.bm25 - (1-strongestShare)*o.strongest
}

// hits joins the evidence of meaning and of words, and keeps the related passages.
func hits(meanings []float64, overlaps []overlap) []Hit {
	best := paraphrased
	for _, shared := range overlaps {
		best = max(best, shared.agreement())
	}
	trust := literalWeight * min((best-paraphrased)/(literal-paraphrased), 1)

	var found []Hit
	for index, shared := range overlaps {
		evidence := meanings[index] + shared.agreement() + trust*shared.bm25 + math.Pow(shared.coverage, coveragePower)
		if evidence >= related || shared.telling {
			found = append(found, Hit{Index: index, Score: -math.Expm1(-evidence)})
		}
	}
	slices.SortFunc(found, byScore)
	return found
}

func byScore(a, b Hit) int {
	return cmp.Or(cmp.Compare(b.Score, a.Score), a.Index-b.Index)
}
