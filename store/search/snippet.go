package search

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"scribe/store/search/internal/model"
	"scribe/store/search/internal/words"
)

const (
	ellipsis = "…"
	// synonym is the least cosine at which a word stands in for one of the query.
	synonym = 0.3
)

// Snippet returns the part of text that best shows why it matches the query,
// as one line of at most width characters, and the line of text that holds
// the match, counted from 1. With no match, it is the start of the text.
func Snippet(query, text string, width int) (snippet string, lineInText int) {
	match := bestMatch(parseQuery(query), text)
	start := strings.LastIndexByte(text[:match], '\n') + 1
	lineInText = strings.Count(text[:start], "\n") + 1
	if width <= 0 {
		return "", lineInText
	}

	line, _, _ := strings.Cut(text[start:], "\n")
	lead := ""
	if utf8.RuneCountInString(line) > width && utf8.RuneCountInString(text[start:match]) > width/2 {
		lead = ellipsis
		start = backUp(text, match, width/4)
	}
	return flatten(lead, text[start:], width), lineInText
}

// bestMatch returns the offset of the strongest word of the line that answers
// most of the query.
func bestMatch(q query, text string) int {
	best := len(text) - len(strings.TrimLeftFunc(text, unicode.IsSpace))
	bestScore := 0.0
	if best == len(text) {
		return 0
	}

	table := newTokenTable(q, len(text))
	likeness := newLikeness(q)
	answered := make([]float64, len(q.terms))
	offset := 0

	for line := range strings.Lines(text) {
		clear(answered)
		score := 0.0
		strongest := 0.0
		at := 0

		for scanner := words.Scan(line); scanner.Next(); {
			for _, t := range table.terms(scanner.Token()) {
				position, worth := likeness.of(t)
				if worth == 0 || worth <= answered[position] {
					continue
				}

				score += worth - answered[position]
				answered[position] = worth
				if worth > strongest {
					strongest = worth
					at = scanner.Start
				}
			}
		}

		if score > bestScore {
			best = offset + at
			bestScore = score
		}
		offset += len(line)
	}
	return best
}

// likeness finds the term of a query that a term of a text answers.
type likeness struct {
	query   query
	vectors []model.Vector
	nearest map[model.Word]standIn
}

type standIn struct {
	position int
	worth    float64
}

func newLikeness(q query) likeness {
	l := likeness{query: q, vectors: make([]model.Vector, len(q.words)), nearest: map[model.Word]standIn{}}
	for i := range l.vectors {
		l.vectors[i].Embed(q.words[i : i+1])
	}
	return l
}

// of gives a synonym at most half the worth of the word itself.
func (l likeness) of(t term) (position int, worth float64) {
	if t.match != noMatch {
		return int(t.match), t.word.Weight()
	}

	nearest, found := l.nearest[t.word]
	if !found {
		var vector model.Vector
		vector.Embed([]model.Word{t.word})
		for i, asked := range l.query.words {
			cosine := vector.Dot(&l.vectors[i])
			if worth := cosine * asked.Weight() * t.word.Weight() / 2; cosine >= synonym && worth > nearest.worth {
				nearest = standIn{position: i, worth: worth}
			}
		}
		l.nearest[t.word] = nearest
	}
	return nearest.position, nearest.worth
}

// backUp returns an offset at most count characters before at, and at the
// start of a word if there is one.
func backUp(text string, at, count int) int {
	start := at
	for range count {
		_, size := utf8.DecodeLastRuneInString(text[:start])
		start -= size
	}
	return start + strings.IndexByte(text[start:at], ' ') + 1
}

// flatten joins the words of text with single spaces, up to width characters.
func flatten(lead, text string, width int) string {
	line := []rune(lead)
	gap := ""
	stop := 0

	for word := range strings.FieldsSeq(text) {
		if len(line) < width {
			stop = len(line)
		}

		line = append(line, []rune(gap+word)...)
		if len(line) > width {
			// Stop between words, unless that wastes much of the width.
			if stop < width*2/3 {
				stop = width - 1
			}
			return strings.TrimRight(string(line[:stop]), " ") + ellipsis
		}
		gap = " "
	}
	return string(line)
}
