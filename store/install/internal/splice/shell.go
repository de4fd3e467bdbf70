package splice

import "strings"

// scriptHeader opens a script that Add makes, so that Remove knows it.
const scriptHeader = "#!/bin/sh\n# Created by scribe install.\n"

// Command is one line of a shell script. It goes first, so that no exit or exec
// skips it. It should end in a comment, which makes a CRLF after it harmless.
type Command struct {
	Line string
}

// Snippet returns the line.
func (c Command) Snippet() string {
	return c.Line
}

// Add puts the line at the top of the script.
func (c Command) Add(text string) (string, error) {
	if text == "" {
		text = scriptHeader
	}
	if c.find(text) >= 0 {
		return text, nil
	}
	at := preamble(text)
	if at > 0 && text[at-1] != '\n' {
		return text + lineEnding(text) + c.Line, nil
	}
	return text[:at] + c.Line + lineEnding(text) + text[at:], nil
}

// Remove cuts out the line.
func (c Command) Remove(text string) (string, error) {
	at := c.find(text)
	if at < 0 {
		return text, nil
	}
	before := text[:at]
	after, ended := skipEnding(text[at+len(c.Line):])
	if !ended {
		before = trimEnding(before)
	}
	if strings.ReplaceAll(before+after, "\r\n", "\n") == scriptHeader {
		return "", nil
	}
	return before + after, nil
}

func (c Command) find(text string) int {
	offset := 0
	for line := range strings.Lines(text) {
		if trimEnding(line) == c.Line {
			return offset
		}
		offset += len(line)
	}
	return -1
}

// preamble returns the length of what must stay at the top of a script. Husky 8
// loads a file that starts the script again, so a line above that runs twice.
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
