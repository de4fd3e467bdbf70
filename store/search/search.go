// Package search ranks passages of text against a query, by the words they
// share (BM25) and by meaning (word vectors, or an embeddings endpoint).
//
// It knows nothing of projects or logs, and keeps no index: each call reads the
// passages that it is given, so a result is never stale. All that it stores is
// an endpoint's vectors, under the hash of their text.
package search

import (
	"scribe/store"
	"scribe/store/search/internal/model"
)

// Passage is one thing that can be found: a document's section or a log entry.
type Passage struct {
	// Title may be empty. Its words count for more than those of Text.
	Title string
	Text  string
}

// Endpoint is a server that speaks OpenAI's embeddings API. With no URL there
// is none, and the built-in model answers.
type Endpoint struct {
	URL   string
	Model string
	Key   string
}

// Options say which model ranks. The zero value asks for the built-in one.
type Options struct {
	Endpoint Endpoint
	// Workspace, if set, caches the endpoint's vectors.
	Workspace *store.Workspace
	// Progress, if set, is told how many of the texts that the endpoint has
	// to embed are done. It is called on the caller's goroutine.
	Progress func(done, total int)
}

// Hit is a passage that is related to the query.
type Hit struct {
	// Index is the passage's position in the list that was ranked.
	Index int
	// Score is above 0 and at most 1. A passage that has every word of the
	// query scores 0.63 or more; one that is near only in meaning, less.
	Score float64
}

// Result is the answer to a query.
type Result struct {
	// Hits are ordered by score, the best first, and then by index.
	Hits []Hit
	// Model names the model that answered.
	Model string
	// Notice says why the endpoint did not answer. It holds no secret.
	Notice string
}

// Rank scores the passages against a query. It fails only if the query has no
// word: when the endpoint fails, the built-in model answers, with a Notice.
func Rank(text string, passages []Passage, options Options) (Result, error) {
	q := parseQuery(text)
	if len(q.terms) == 0 {
		return Result{}, store.Invalid("the query has no word to search for").
			WithHint("to find punctuation or emoji, use scribe log query or scribe file search")
	}

	c := readCorpus(q, passages)
	result := Result{Model: model.Name}
	var meanings []float64
	if options.Endpoint.URL != "" {
		var err error
		if meanings, err = remoteMeanings(text, passages, options); err != nil {
			result.Notice = err.Error() + "; the built-in model answered instead"
		} else {
			result.Model = options.Endpoint.Model
		}
	}

	if meanings == nil {
		meanings = c.meanings(q)
	}

	result.Hits = hits(meanings, c.overlaps(q, model.Word.Weight))
	return result, nil
}
