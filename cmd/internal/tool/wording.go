package tool

import (
	"strings"

	"scribe/cmd/internal/wording"
)

// Count returns a number with its noun, such as "1 entry" or "2 entries".
func Count(n int, noun string) string {
	return wording.Count(n, noun)
}

// Clip cuts text to a number of bytes, the mark of the cut included.
func Clip(text string, size int) string {
	return wording.Clip(text, size)
}

// oneLine is Clip for a summary: the text stays on its line, and its secrets are masked.
func oneLine(text string, size int) string {
	return wording.OneLine(text, size)
}

// ShellWord quotes text for a command that a person may paste.
func ShellWord(text string) string {
	if text != "" && strings.Trim(text, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-./") == "" {
		return text
	}
	return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
}
