package tool

import (
	"strconv"
	"strings"
	"unicode"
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

// oneLine is Clip for text that must stay on its line.
func oneLine(text string, size int) string {
	words := strings.FieldsFunc(
		Clip(text, 4*size),
		func(r rune) bool { return (!unicode.IsGraphic(r) && r != '\u200d') || unicode.IsSpace(r) },
	)
	return Clip(strings.ToValidUTF8(strings.Join(words, " "), "?"), size)
}

// ShellWord quotes text for a command that a person may paste.
func ShellWord(text string) string {
	if text != "" && strings.Trim(text, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-./") == "" {
		return text
	}
	return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
}
