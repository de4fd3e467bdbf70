// Package splice adds one entry to a file that someone else owns, and takes it
// out again. It knows JSON with comments, TOML, YAML, markdown, ignore files and
// shell scripts.
//
// Its invariants:
//
//   - Adding only inserts text, in the file's own line ends and indentation.
//     The exceptions are the inside of a marked block and an earlier form of
//     some entries, which are replaced.
//   - An entry that a formatter has laid out anew is still the entry.
//   - Adding twice is adding once.
//   - Removing restores the text, unless adding filled something empty, such as
//     `"hooks": {}`. That cannot be told from what adding made, and goes too.
//     And a TOML array that stood on one line stays on several.
//   - Text that it does not understand is an error, never a guess.
package splice

import (
	"errors"
	"fmt"
	"strings"
)

// Entry is what one file should hold. The empty text stands for no file.
type Entry interface {
	// Add returns the text with the entry in it.
	Add(text string) (string, error)
	// Remove returns the text without the entry.
	Remove(text string) (string, error)
	// Snippet is the entry as a person would paste it.
	Snippet() string
}

// ErrTaken means that the file has its owner's version of the entry.
var ErrTaken = errors.New("it has an entry of your own for scribe")

// maxDepth bounds the nesting of JSON values.
const maxDepth = 100

// errorAt names the line of text that holds the offset.
func errorAt(text string, offset int, format string, args ...any) error {
	return fmt.Errorf("line %d: %s", strings.Count(text[:offset], "\n")+1, fmt.Sprintf(format, args...))
}

// lineEnding returns the line end that the text uses first.
func lineEnding(text string) string {
	if i := strings.IndexByte(text, '\n'); i > 0 && text[i-1] == '\r' {
		return "\r\n"
	}
	return "\n"
}

// inStyleOf gives a block the line ends of text.
func inStyleOf(text, block string) string {
	return strings.ReplaceAll(block, "\n", lineEnding(text))
}

// trimEnding drops one line end from the end of text.
func trimEnding(text string) string {
	if rest, ok := strings.CutSuffix(text, "\n"); ok {
		return strings.TrimSuffix(rest, "\r")
	}
	return text
}

// skipEnding drops one line end from the start of text.
func skipEnding(text string) (rest string, found bool) {
	if rest, found = strings.CutPrefix(text, "\r\n"); found {
		return rest, true
	}
	return strings.CutPrefix(text, "\n")
}

// lineStart returns the start of the line that holds the offset.
func lineStart(text string, offset int) int {
	return strings.LastIndexByte(text[:offset], '\n') + 1
}

// lineStop returns where the line that holds the offset stops, before its end.
func lineStop(text string, offset int) int {
	i := strings.IndexByte(text[offset:], '\n')
	if i < 0 {
		return len(text)
	}
	return offset + len(trimEnding(text[offset:offset+i+1]))
}

// appendBlock puts a block after a blank line. The result has a final line end
// only if the text had one, which is how cutBlock knows what to restore.
func appendBlock(text, block string) string {
	switch {
	case text == "":
		return block + "\n"
	case strings.HasSuffix(text, "\n"):
		return text + inStyleOf(text, "\n"+block+"\n")
	}
	return text + inStyleOf(text, "\n\n"+block)
}

// withLF turns CRLF into LF.
func withLF(text string) string {
	return strings.ReplaceAll(text, "\r\n", "\n")
}

// cutLines removes the whole lines text[start:stop], and one line end.
func cutLines(text string, start, stop int) string {
	after, ended := skipEnding(text[stop:])
	if !ended {
		return trimEnding(text[:start])
	}
	return text[:start] + after
}

// cutBlock removes the whole lines text[start:stop] and the blank line before
// them, unless that is all that parts the text around them.
func cutBlock(text string, start, stop int) string {
	before := text[:start]
	after, ended := skipEnding(text[stop:])
	_, blankFollows := skipEnding(after)
	if shorter := trimEnding(before); strings.HasSuffix(shorter, "\n") && (after == "" || blankFollows) {
		before = shorter
	}
	if !ended {
		before = trimEnding(before)
	}
	return before + after
}
