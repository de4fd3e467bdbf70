package jinja

import (
	"crypto/sha256"
	"math/rand/v2"
	"strings"
)

// chance returns a number below n. The numbers of a render follow from its environment's seed.
func (r *run) chance(n int) int {
	if r.random == nil {
		r.random = rand.New(rand.NewChaCha8(sha256.Sum256([]byte(r.env.Seed))))
	}
	return r.random.IntN(n)
}

func filterRandom(r *run, v Value) Value {
	items := r.items(v)
	return element(items, r.chance(max(len(items), 1)))
}

const fillerWords = "lorem ipsum dolor sit amet consectetur adipiscing elit sed do eiusmod tempor incididunt ut labore"

// globalLipsum gives paragraphs of filler text.
func globalLipsum(r *run, args arguments) Value {
	a := args.bind(optional("n", 5), optional("html", true), optional("min", 20), optional("max", 100))
	fewest := asInt(a[2])
	limit := asInt(a[3])
	if fewest < 0 || limit <= fewest {
		fail("lipsum needs a min of at least 0, and a max above it")
	}

	var paragraphs list
	for range asInt(a[0]) {
		paragraphs = append(paragraphs, r.filler(fewest+r.chance(limit-fewest)))
	}
	if !truth(a[1]) {
		return r.join(paragraphs, "\n\n", asText)
	}
	return markup(r.join(paragraphs, "\n", func(paragraph Value) string { return "<p>" + asText(paragraph) + "</p>" }))
}

func (r *run) filler(count int) string {
	checkItems(count)
	r.step(count + stepsPerRead)

	vocabulary := strings.Fields(fillerWords)
	words := make([]string, count)
	for i := range words {
		words[i] = vocabulary[r.chance(len(vocabulary))]
	}
	return capitalize(strings.Join(words, " ")) + "."
}
