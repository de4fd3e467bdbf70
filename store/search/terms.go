package search

import "scribe/store/search/internal/words"

// Terms returns the terms that a search compares in a text: its words in lower
// case, without accents, and stemmed.
func Terms(text string) []string {
	var terms []string
	for scanner := words.Scan(text); scanner.Next(); {
		terms = words.Terms(terms, scanner.Token())
	}
	return terms
}
