package splice

import "strings"

// scriptHeader opens a script that Add makes, so that Remove knows it.
const scriptHeader = "#!/bin/sh\n# Created by scribe install.\n"

// Commands are some lines of a shell script. They go first, so that no exit or
// exec skips them, and always have LF ends, since a shell takes a CR for a letter.
type Commands struct {
	// Lines has no final line end. Its last line should be a comment, which makes a CRLF after it harmless.
	Lines string
	// Supersedes reports whether a line is an earlier form of the commands.
	Supersedes func(line string) bool
}

// Snippet returns the lines.
func (c Commands) Snippet() string {
	return c.Lines
}

// Add puts the lines in the place of their earlier form, or else at the top of the script.
func (c Commands) Add(text string) (string, error) {
	if text == "" {
		text = scriptHeader
	}

	if start, stop := c.findEarlier(text); start >= 0 && !c.isIn(text) {
		text = text[:start] + c.Lines + text[stop:]
	}
	text = c.withoutEarlier(text)
	if c.isIn(text) {
		return text, nil
	}

	at := preamble(text)
	if at > 0 && text[at-1] != '\n' {
		return text + lineEnding(text) + c.Lines, nil
	}
	return text[:at] + c.Lines + lineEnding(text) + text[at:], nil
}

// Remove cuts out the lines, and every earlier form.
func (c Commands) Remove(text string) (string, error) {
	rest := c.withoutEarlier(text)
	if start, stop := c.find(rest); start >= 0 {
		rest = cutLines(rest, start, stop)
	}

	if rest != text && withLF(rest) == scriptHeader {
		return "", nil
	}
	return rest, nil
}

func (c Commands) isIn(text string) bool {
	start, _ := c.find(text)
	return start >= 0
}

// find returns where the lines stand, whatever ends a checkout gave them, or a start of -1.
func (c Commands) find(text string) (start, stop int) {
	for line := range strings.Lines(text) {
		for _, form := range []string{c.Lines, strings.ReplaceAll(c.Lines, "\n", "\r\n")} {
			stop = start + len(form)
			if strings.HasPrefix(text[start:], form) && lineStop(text, stop) == stop {
				return start, stop
			}
		}
		start += len(line)
	}
	return -1, 0
}

// findEarlier returns the first line that is an earlier form, or a start of -1.
func (c Commands) findEarlier(text string) (start, stop int) {
	for whole := range strings.Lines(text) {
		if line := trimEnding(whole); c.Supersedes(line) {
			return start, start + len(line)
		}
		start += len(whole)
	}
	return -1, 0
}

func (c Commands) withoutEarlier(text string) string {
	for {
		start, stop := c.findEarlier(text)
		if start < 0 {
			return text
		}
		text = cutLines(text, start, stop)
	}
}

// preamble returns the length of what must stay at the top of a script. Husky 5
// to 8 load a file that starts the script again, so a line above that runs twice.
func preamble(text string) int {
	if strings.HasPrefix(text, scriptHeader) {
		return len(scriptHeader)
	}

	length := 0
	offset := 0
	for line := range strings.Lines(text) {
		first := offset == 0
		offset += len(line)

		switch trimmed := strings.TrimSpace(line); {
		case strings.HasPrefix(line, ". ") && strings.HasSuffix(strings.TrimSuffix(trimmed, `"`), "/_/husky.sh"):
			return offset
		case first && strings.HasPrefix(line, "#!"):
			length = offset
		case trimmed != "" && trimmed[0] != '#':
			return length
		}
	}
	return length
}
