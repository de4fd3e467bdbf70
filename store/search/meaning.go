package search

import (
	"iter"
	"math"
	"slices"

	"scribe/store/search/internal/model"
)

const (
	// windowWords is the most words that are averaged. A longer passage is as
	// near as its nearest window, since a long average says little.
	windowWords = 100

	// The theme is what the passages have in common. Taking most of it from
	// both sides lets what sets a passage apart decide.
	themeShare = 0.9
	// themeSample is the most passages that the theme is taken from.
	themeSample = 1000
	// themeDoubt shrinks the theme of a few passages, which is mostly themselves.
	themeDoubt = 20
)

// meanings returns each passage's cosine to the query by the built-in model,
// or 0 where that is negative or either has no known word.
func (c corpus) meanings(q query) []float64 {
	cosines := make([]float64, c.passages)
	var asked model.Vector
	if !asked.Embed(q.words) {
		return cosines
	}

	theme := c.theme()
	asked.Add(&theme, -1)
	asked.Normalise()

	c.eachShard(func(s *shard) {
		var said model.Vector
		for i := range s.passages {
			known, _ := s.passage(i)
			for window := range windows(known) {
				if said.Embed(window) {
					said.Add(&theme, -1)
					cosine := said.Dot(&asked) / math.Sqrt(said.Dot(&said))
					cosines[s.first+i] = max(cosines[s.first+i], cosine)
				}
			}
		}
	})
	return cosines
}

// theme returns a vector shorter than 1.
func (c corpus) theme() (theme model.Vector) {
	var sum, said model.Vector
	stride := c.passages/themeSample + 1
	count := 0

	for _, s := range c.shards {
		for i := range s.passages {
			known, _ := s.passage(i)
			if (s.first+i)%stride == 0 && said.Embed(known[:min(len(known), windowWords)]) {
				sum.Add(&said, 1)
				count++
			}
		}
	}

	theme.Add(&sum, themeShare/float32(count+themeDoubt))
	return theme
}

// windows cuts words into the fewest even parts of at most windowWords.
func windows(words []model.Word) iter.Seq[[]model.Word] {
	parts := len(words)/windowWords + 1
	return slices.Chunk(words, len(words)/parts+1)
}
