package markdown

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// boxLength returns the length of the box that an item's text starts with, or 0.
// Whatever its mark, a box makes an item, so that a gate cannot lose sight of
// one. A link, a citation such as "[1]" and a tag such as "[API]" or "[P]"
// are no boxes.
func boxLength(text string) int {
	const longest = 32
	if !strings.HasPrefix(text, "[") {
		return 0
	}
	end := strings.IndexByte(text[:min(len(text), longest)], ']')
	if end < 0 {
		return 0
	}

	mark := strings.TrimFunc(text[1:end], func(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) })
	next, _ := utf8.DecodeRuneInString(text[end+1:])
	isUsual := strings.Trim(mark, "xX") == "" || mark == "&nbsp;"
	switch {
	case next == '(' || next == '[' || next == ':' || strings.Contains(mark, "["):
		return 0
	case isUsual:
		return end + 1
	case end+1 < len(text) && !unicode.IsSpace(next):
		return 0
	case strings.ContainsFunc(mark, unicode.IsDigit):
		return 0
	case len(mark) == 1 && unicode.IsUpper(rune(mark[0])) && !strings.Contains("NOVY", mark):
		return 0 // a tag; those four letters are used as marks
	case utf8.RuneCountInString(mark) > 1 && strings.ContainsFunc(mark, unicode.IsLetter):
		return 0
	}

	return end + 1
}

const whiteSpace = " \t\r\n"

// proofKey follows a bar. A formatter may break the line on either side of that.
const proofKey = "proof="

// findProof returns the offsets in an item's text of the white space before
// "| proof=" and of the proof itself. They are -1 if it has none.
func findProof(text string) (start, value int) {
	for from := 0; ; from = value {
		at := indexOutsideCode(text[from:], proofKey)
		if at < 0 {
			return -1, -1
		}
		value = from + at + len(proofKey)

		label, barred := cutBar(text[:from+at])
		if barred {
			return len(label), value
		}
	}
}

// cutBar takes a bar with white space on both sides off the end of text. Of
// spaces before the bar it takes only one.
func cutBar(text string) (rest string, found bool) {
	trimmed := strings.TrimRight(text, whiteSpace)
	rest, found = strings.CutSuffix(trimmed, "|")
	label := strings.TrimRight(rest, whiteSpace)
	if !found || trimmed == text || label == rest {
		return text, false
	}

	if strings.Contains(rest[len(label):], "\n") {
		return label, true
	}

	return rest[:len(rest)-1], true
}

// proofEnd returns where the proof that starts at an offset of the body ends:
// at the next field, at a comment, or with its line unless that is wrapped.
func (d *Document) proofEnd(it item, start, limit int) int {
	end := limit
	for i := start; i < limit && end == limit; i++ {
		isBar := d.body[i] == '|' && i+1 < limit &&
			strings.IndexByte(whiteSpace, d.body[i-1]) >= 0 && strings.IndexByte(whiteSpace, d.body[i+1]) >= 0
		if isBar || strings.HasPrefix(d.body[i:], "<!--") || (d.body[i] == '\n' && !d.wrapsAt(it, i)) {
			end = i
		}
	}

	return start + len(strings.TrimRight(d.body[start:end], whiteSpace))
}

// wrapsAt reports whether a line end within a proof is a formatter's, and not
// the start of a note below it. It is if the item's ID is still to come, or if
// the line is full and the next is aligned with the item's text.
func (d *Document) wrapsAt(it item, lineEnd int) bool {
	const narrowest = 60 // of the widths that people wrap prose to
	if it.idSpan.start > lineEnd {
		return true
	}

	next := d.body[lineEnd+1 : it.textEnd]
	word, _, _ := strings.Cut(strings.TrimLeft(next, " "), " ")
	length := lineEnd - strings.LastIndexByte(d.body[:lineEnd], '\n')
	isAligned := leadingSpace(next) == it.box.end+len("] ")-d.start(it.line)

	return isAligned && length+len(word) > narrowest
}

// unwrapped joins the lines of text with spaces.
func unwrapped(text string) string {
	if !strings.Contains(text, "\n") {
		return text
	}

	var parts []string
	for line := range strings.Lines(text) {
		parts = append(parts, strings.Trim(line, whiteSpace))
	}

	return strings.Join(parts, " ")
}
