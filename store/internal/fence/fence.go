// Package fence keeps a log's entries inside a markdown code block. There a
// viewer shows each on a line of its own, and a formatter leaves it alone.
//
// A live log leaves its last block open, so that an append only adds lines. A
// formatter may close that block, and the next append then opens another.
package fence

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"strings"
)

// info follows the backticks that open a block. Its comment does not show when
// rendered, and keeps markdownlint from replacing the tabs of older entries.
const info = "text <!-- markdownlint-disable-file -->"

const shortest = 3

// Opening is the line that opens a block of entries.
const Opening = "```" + info + "\n"

// Around returns the lines that open and close a block for good. longestRun is
// the most backticks that stand together in its text.
func Around(longestRun int) (opening, closing string) {
	marks := strings.Repeat("`", max(longestRun+1, shortest))
	return "<!-- prettier-ignore -->\n" + marks + info + "\n", marks + "\n"
}

// LongestRun returns the most backticks that stand together in a line.
func LongestRun(line []byte) int {
	longest := 0
	for {
		start := bytes.IndexByte(line, '`')
		if start < 0 {
			return longest
		}
		rest := bytes.TrimLeft(line[start:], "`")
		longest = max(longest, len(line)-start-len(rest))
		line = rest
	}
}

// IsOpening reports whether a line is one of ours that opens a block.
func IsOpening(line []byte) bool {
	marks, rest := marksOf(line)
	return marks != nil && string(rest) == info
}

// IsClosing reports whether a line could close a block.
func IsClosing(line []byte) bool {
	marks, rest := marksOf(line)
	return marks != nil && len(rest) == 0
}

// marksOf returns the backticks or tildes of a line that is a fence, and what follows them.
func marksOf(line []byte) (marks, rest []byte) {
	text := bytes.TrimLeft(line, " ")
	if len(line)-len(text) > 3 || len(text) == 0 || (text[0] != '`' && text[0] != '~') {
		return nil, nil
	}

	rest = bytes.TrimLeft(text, string(text[:1]))
	marks = text[:len(text)-len(rest)]
	if len(marks) < shortest || (marks[0] == '`' && bytes.IndexByte(rest, '`') >= 0) {
		return nil, nil
	}
	return marks, bytes.TrimSpace(rest)
}

// isEntry goes by the look of a line, so that a damaged or torn entry counts too.
func isEntry(line []byte) bool {
	text := bytes.TrimLeft(line, " \t\ufeff")
	hasField := bytes.Contains(text, []byte("] [Agent: ")) || bytes.Contains(text, []byte("] [2"))
	return bytes.HasPrefix(text, []byte("[")) && hasField
}

func isBlank(line []byte) bool {
	return len(bytes.TrimSpace(line)) == 0
}

// state follows the blocks of a text from its start, as CommonMark does.
type state struct {
	open string // The marks that opened the current block, if there is one.
}

func (s *state) step(line []byte) {
	marks, rest := marksOf(line)
	switch {
	case marks == nil:
	case s.open == "":
		s.open = string(marks)
	case len(rest) == 0 && bytes.HasPrefix(marks, []byte(s.open)):
		s.open = ""
	}
}

// Enclose copies a log, and adds the lines that put each of its entries in a
// block. It changes and drops nothing. It returns the number of entries that
// stood outside one.
func Enclose(out io.Writer, in io.Reader) (loose int, err error) {
	reader := bufio.NewReaderSize(in, 64<<10)
	var blocks state
	isAdded := false // The current block is one that this call opened.

	for {
		line, readErr := reader.ReadBytes('\n')
		added := ""
		switch {
		case isEntry(line) && blocks.open == "":
			loose++
			if !isAdded {
				added = Opening
			}
			isAdded = true
		case isAdded && !isBlank(line):
			added = "```\n"
			isAdded = false
		}
		blocks.step(line)

		if bytes.HasSuffix(line, []byte("\r\n")) {
			added = strings.ReplaceAll(added, "\n", "\r\n")
		}
		if _, err := out.Write(append([]byte(added), line...)); err != nil {
			return loose, err
		}

		if errors.Is(readErr, io.EOF) {
			return loose, nil
		}
		if readErr != nil {
			return loose, readErr
		}
	}
}
