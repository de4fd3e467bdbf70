package splice

import (
	"slices"
	"strings"
)

const (
	ignoreBegin = "# scribe:begin (a formatter must not rewrite the record's entries)"
	ignoreEnd   = "# scribe:end"
)

// IgnoreRules are patterns between two marker lines of a file in the syntax of .gitignore.
type IgnoreRules struct {
	Patterns []string
}

func (r IgnoreRules) block() Block {
	return Block{Begin: ignoreBegin, Body: strings.Join(r.Patterns, "\n"), End: ignoreEnd}
}

// Snippet returns the patterns with their markers.
func (r IgnoreRules) Snippet() string {
	return r.block().Snippet()
}

// Add appends the block. One that is there only gains what it lacks, since several workspaces may share it.
func (r IgnoreRules) Add(text string) (string, error) {
	at, err := r.block().find(text)
	if err != nil {
		return "", err
	}
	if at.start < 0 {
		return appendBlock(text, r.Snippet()), nil
	}

	present := strings.Split(withLF(text[at.start:at.stop]), "\n")
	var missing strings.Builder
	for _, pattern := range r.Patterns {
		if !slices.Contains(present, pattern) {
			missing.WriteString(pattern + lineEnding(text))
		}
	}

	end := lineStart(text, at.stop)
	return text[:end] + missing.String() + text[end:], nil
}

// Remove cuts out the markers and the patterns. Any other line between the markers stays.
func (r IgnoreRules) Remove(text string) (string, error) {
	at, err := r.block().find(text)
	if err != nil || at.start < 0 {
		return text, err
	}

	ours := strings.Split(r.Snippet(), "\n")
	others := lacking(ours, strings.Split(withLF(text[at.start:at.stop]), "\n"))
	if len(others) == 0 {
		return cutBlock(text, at.start, at.stop), nil
	}
	return text[:at.start] + inStyleOf(text, strings.Join(others, "\n")) + text[at.stop:], nil
}
