package fence

import (
	"bytes"
	"strings"
)

// TailSize is how much of a log's end an append looks at.
const TailSize = 64 << 10

// End is how a log ends, as far as the next append cares.
type End int

// The ends of a log.
const (
	// Ready takes entries as they are: a block is open, or the log has none.
	Ready End = iota
	// Closed needs a block opened first.
	Closed
	// Spilled has entries after its last block, where a merge or an older scribe put them.
	Spilled
)

// EndOf judges a log by its last bytes, which may be all of it.
func EndOf(tail []byte, isWhole bool) End {
	if !isWhole {
		if !bytes.Contains(tail, []byte("\n```")) {
			return Ready
		}
		tail = tail[bytes.IndexByte(tail, '\n')+1:]
	}

	var blocks state
	isKnown := isWhole
	hasBlock := false // One that holds entries, or was opened for them.
	hasLoose := false // Entries after the last block.

	for line := range bytes.Lines(tail) {
		// Seen from the middle, a log's first bare fence closes a block.
		if !isKnown {
			marks, _ := marksOf(line)
			isKnown = marks != nil
			hasBlock = isKnown
			if IsClosing(line) {
				continue
			}
		}

		blocks.step(line)
		switch {
		case !isKnown:
		case blocks.open != "":
			hasBlock = hasBlock || IsOpening(line)
			hasLoose = false
		case isEntry(line):
			hasLoose = true
		}
	}

	switch {
	case blocks.open != "" || !isKnown:
		return Ready
	case !hasLoose:
		return Closed
	case hasBlock:
		return Spilled
	}
	return Ready
}

// Opened returns a log's header with a block open after it, so that entries
// land in one whichever program appends them.
func Opened(header []byte) []byte {
	if len(header) > 0 && !bytes.HasSuffix(header, []byte("\n")) {
		header = append(header, '\n')
	}
	if EndOf(header, true) != Closed {
		return header
	}

	opening := OpeningAfter(header)
	if bytes.HasSuffix(header, []byte("\r\n")) {
		opening = strings.ReplaceAll(opening, "\n", "\r\n")
	}
	return append(header, opening...)
}

// OpeningAfter returns the lines that open a block at the end of a text, whose
// last line must be whole.
func OpeningAfter(tail []byte) string {
	last := bytes.TrimSuffix(tail, []byte("\n"))
	last = last[bytes.LastIndexByte(last, '\n')+1:]

	// Raw HTML runs on to the next blank line, and two blocks read better apart.
	isHTML := bytes.HasPrefix(last, []byte("<")) && !bytes.HasPrefix(last, []byte("<!--"))
	if isHTML || IsClosing(last) {
		return "\n" + Opening
	}
	return Opening
}
