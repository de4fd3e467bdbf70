package splice

import (
	"slices"
	"strings"
)

// Block is a passage of a markdown file between two marker lines.
type Block struct {
	Begin, Body, End string
	// Title, if given, is the first line of a file that Add makes. It goes with the block if nothing else is left.
	Title string
}

// Snippet returns the block with its markers.
func (b Block) Snippet() string {
	return b.Begin + "\n" + b.Body + "\n" + b.End
}

// Add appends the block, or brings the one that is there up to date.
func (b Block) Add(text string) (string, error) {
	at, err := b.find(text)
	switch {
	case err != nil:
		return "", err
	case at.start < 0 && at.openFence >= 0:
		return "", errorAt(text, at.openFence, "this code fence is never closed")
	case text == "" && b.Title != "":
		return appendBlock(b.Title+"\n", b.Snippet()), nil
	case at.start < 0:
		return appendBlock(text, b.Snippet()), nil
	case slices.Equal(wording(text[at.start:at.stop]), wording(b.Snippet())):
		return text, nil
	}
	return text[:at.start] + inStyleOf(text, b.Snippet()) + text[at.stop:], nil
}

// Remove cuts out the block, whatever it holds.
func (b Block) Remove(text string) (string, error) {
	at, err := b.find(text)
	if err != nil || at.start < 0 {
		return text, err
	}

	rest := cutBlock(text, at.start, at.stop)
	if b.Title != "" && withLF(rest) == b.Title+"\n" {
		return "", nil
	}
	return rest, nil
}

// wording returns the words of markdown, less what a formatter chooses: the
// line breaks, and the signs of headings and list items.
func wording(markdown string) []string {
	return slices.DeleteFunc(strings.Fields(markdown), func(word string) bool { return strings.Trim(word, "#=-*+") == "" })
}

// blockPlace holds offsets, each -1 if there is no such thing.
type blockPlace struct {
	start, stop, openFence int
}

// find looks for the markers outside code fences, where they are only examples.
func (b Block) find(text string) (blockPlace, error) {
	at := blockPlace{start: -1, stop: -1, openFence: -1}
	fence := ""
	offset := 0

	for whole := range strings.Lines(text) {
		line := strings.TrimRight(whole, " \t\r\n")
		run, info := fenceOf(line)
		switch {
		case fence != "":
			if strings.HasPrefix(run, fence) && info == "" {
				fence = ""
				at.openFence = -1
			}
		case run != "":
			fence = run
			at.openFence = offset
		case line == b.Begin && at.start < 0:
			at.start = offset
		case line == b.End && at.start >= 0 && at.stop < 0:
			at.stop = lineStop(text, offset)
		case line == b.Begin || line == b.End:
			return at, errorAt(text, offset, "%s is out of place", line)
		}
		offset += len(whole)
	}

	if at.start >= 0 && at.stop < 0 {
		return at, errorAt(text, at.start, "no %s closes this block", b.End)
	}
	return at, nil
}

// fenceOf splits a code fence into its run of backticks or tildes and the rest.
func fenceOf(line string) (run, info string) {
	rest := strings.TrimLeft(line, " ")
	if len(line)-len(rest) > 3 || (!strings.HasPrefix(rest, "```") && !strings.HasPrefix(rest, "~~~")) {
		return "", ""
	}

	info = strings.TrimLeft(rest, rest[:1])
	if rest[0] == '`' && strings.Contains(info, "`") {
		return "", ""
	}
	return rest[:len(rest)-len(info)], info
}
