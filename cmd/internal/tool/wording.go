package tool

import (
	"strconv"
	"strings"
	"unicode"

	"scribe/store/text"
)

// Count returns a number with its noun, such as "1 entry" or "2 entries".
func Count(n int, noun string) string {
	switch {
	case n == 1:
	case strings.HasSuffix(noun, "ry"):
		noun = strings.TrimSuffix(noun, "y") + "ies"
	default:
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}

// Clip cuts text to a number of bytes, the mark of the cut included.
func Clip(text string, size int) string {
	const mark = "…"
	if len(text) <= size {
		return text
	}
	return strings.ToValidUTF8(text[:size-len(mark)], "") + mark
}

// oneLine is Clip for a summary: the text stays on its line, and its secrets
// are masked.
func oneLine(s string, size int) string {
	isGap := func(r rune) bool {
		const joiner = '\u200d' // It holds an emoji together.
		return unicode.IsSpace(r) || (!unicode.IsGraphic(r) && r != joiner)
	}
	words := strings.FieldsFunc(Clip(text.MaskSecrets(s), 4*size), isGap)
	return Clip(strings.ToValidUTF8(strings.Join(words, " "), "?"), size)
}

// ShellWord quotes text for a command that a person may paste.
func ShellWord(text string) string {
	if text != "" && strings.Trim(text, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-./") == "" {
		return text
	}
	return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
}
