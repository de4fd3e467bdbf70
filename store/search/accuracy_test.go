// The race detector makes these thousands of searches slow, and learns nothing from them.
//go:build !race

package search

import (
	"cmp"
	"os"
	"slices"
	"testing"

	"scribe/store/search/internal/model"
)

var halfNames = [2]string{"tuning", "held out"}

type accuracy struct {
	topFive, reciprocalRank float64
}

func measure(questions []question, rank func(query string) []Hit) (a accuracy) {
	for _, q := range questions {
		at := slices.IndexFunc(rank(q.query), func(hit Hit) bool { return hit.Index == q.answer })
		if at >= 0 {
			a.reciprocalRank += 1 / float64(at+1) / float64(len(questions))
		}
		if at >= 0 && at < 5 {
			a.topFive += 1 / float64(len(questions))
		}
	}
	return a
}

// plainBM25 is the baseline: the same terms, and nothing from the model.
func plainBM25(text string, passages []Passage) (hits []Hit) {
	q := parseQuery(text)
	for index, shared := range readCorpus(q, passages).overlaps(q, func(model.Word) float64 { return 1 }) {
		if shared.bm25 > 0 {
			hits = append(hits, Hit{index, shared.bm25})
		}
	}
	slices.SortFunc(hits, byScore)
	return hits
}

// checkAccuracy prints, with -v, the figures in docs/search.md.
func checkAccuracy(t *testing.T, options Options, check func(t *testing.T, set *querySet, got, baseline accuracy)) {
	passages, sets := loadQuerySets(t)
	for _, set := range sets {
		for half, questions := range set.halves {
			t.Run(set.name+", "+halfNames[half], func(t *testing.T) {
				baseline := measure(questions, func(query string) []Hit { return plainBM25(query, passages) })
				got := measure(questions, func(query string) []Hit { return answer(t, query, passages, options).Hits })
				t.Logf("%d queries: top five %.1f%%, MRR %.3f; BM25 alone %.1f%%, %.3f",
					len(questions), 100*got.topFive, got.reciprocalRank, 100*baseline.topFive, baseline.reciprocalRank)
				check(t, set, got, baseline)
			})
		}
	}
}

func TestAccuracyOfTheBuiltinModel(t *testing.T) {
	if testing.Short() {
		t.Skip("it runs thousands of searches")
	}

	checkAccuracy(t, Options{}, func(t *testing.T, set *querySet, got, baseline accuracy) {
		if set.literal && got.reciprocalRank < baseline.reciprocalRank-1e-9 {
			t.Error("literal queries rank worse than by BM25 alone")
		}
		if !set.literal && got.topFive < 0.65 {
			t.Error("under 65% of the paraphrases are in the top five")
		}
	})
}

func TestAccuracyOfARealEndpoint(t *testing.T) {
	url := os.Getenv("SCRIBE_TEST_EMBEDDINGS_URL")
	if url == "" {
		t.Skip("set SCRIBE_TEST_EMBEDDINGS_URL to what scripts/search-model/serve.mjs prints")
	}
	name := cmp.Or(os.Getenv("SCRIBE_TEST_EMBEDDINGS_MODEL"), "use-lite")
	options := Options{Endpoint: Endpoint{URL: url, Model: name}, Workspace: newWorkspace(t)}
	checkAccuracy(t, options, func(t *testing.T, set *querySet, got, baseline accuracy) {
		if set.literal && got.reciprocalRank < 0.95*baseline.reciprocalRank {
			t.Error("literal queries do much worse than by BM25 alone")
		}
		if !set.literal && got.topFive < 0.35 {
			t.Error("under 35% of the paraphrases are in the top five")
		}
	})
}
