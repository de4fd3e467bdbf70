// Package wording fits users' text into a summary.
package wording

import (
	"strings"
	"unicode"

	"scribe/store/text"
)

// Clip cuts text to a number of bytes, the mark of the cut included.
func Clip(s string, size int) string {
	const mark = "…"
	if len(s) <= size {
		return s
	}
	return strings.ToValidUTF8(s[:size-len(mark)], "") + mark
}

// OneLine is Clip for text that must stay on its line. Its secrets are masked
// first, since half of one would not be recognised.
func OneLine(s string, size int) string {
	isGap := func(r rune) bool {
		const joiner = '\u200d' // It holds an emoji together.
		return unicode.IsSpace(r) || (!unicode.IsGraphic(r) && r != joiner)
	}
	words := strings.FieldsFunc(Clip(text.MaskSecrets(s), 4*size), isGap)
	return Clip(strings.ToValidUTF8(strings.Join(words, " "), "?"), size)
}
