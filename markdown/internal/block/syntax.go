package block

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"scribe/markdown/internal/inline"
)

func isSpace(b byte) bool  { return b == ' ' || b == '\t' }
func isDigit(b byte) bool  { return '0' <= b && b <= '9' }
func isLetter(b byte) bool { return 'a' <= b|0x20 && b|0x20 <= 'z' }

func trim(s string) string {
	for s != "" && isSpace(s[0]) {
		s = s[1:]
	}
	for s != "" && isSpace(s[len(s)-1]) {
		s = s[:len(s)-1]
	}
	return s
}

// run counts the copies of b that s starts with.
func run(s string, b byte) int {
	n := 0
	for n < len(s) && s[n] == b {
		n++
	}
	return n
}

// ATX reads a line such as "## Title". The level is 0 for any other line.
func ATX(line string) (level int, text string) {
	level = run(line, '#')
	if level == 0 || level > 6 || (level < len(line) && !isSpace(line[level])) {
		return 0, ""
	}
	text = trim(line[level:])
	if open := strings.TrimRight(text, "#"); open == "" || isSpace(open[len(open)-1]) {
		text = trim(open)
	}
	return level, text
}

// unspacedATX reads "#Title", but not "#123", "#!/bin/sh", a row of hashtags, a
// note such as "#TODO ask" or a C directive.
func unspacedATX(line string) (level int, text string) {
	level = run(line, '#')
	rest := line[level:]
	first, _ := utf8.DecodeRuneInString(rest)
	if level > 1 && first != '!' {
		return ATX(line[:level] + " " + rest)
	}

	word, others, _ := strings.Cut(rest, " ")
	switch strings.TrimRight(strings.Split(word, "(")[0], ":") {
	case "TODO", "FIXME", "XXX", "HACK", "todo", "fixme":
		return 0, ""
	case "include", "define", "undef", "if", "ifdef", "ifndef", "else", "endif", "pragma":
		return 0, ""
	}

	if !unicode.IsLetter(first) || (strings.HasPrefix(others, "#") && strings.Trim(others, "# ") != "") {
		return 0, ""
	}
	return ATX("# " + rest)
}

func isUnderline(line string) bool {
	return (line[0] == '=' || line[0] == '-') && trim(line[run(line, line[0]):]) == ""
}

func isDelimiterRow(line string) bool {
	return !isLetter(line[0]) && strings.Trim(line, "|-: \t") == "" &&
		strings.Contains(line, "|") && strings.Contains(line, "-")
}

func opensConflict(line string) bool { return strings.HasPrefix(line, "<<<<<<<") }

// IsRule reports whether line, which has no indent, is a thematic break.
func IsRule(line string) bool {
	if line == "" || (line[0] != '-' && line[0] != '*' && line[0] != '_') {
		return false
	}
	marks := 0
	for i := range len(line) {
		if line[i] == line[0] {
			marks++
		} else if !isSpace(line[i]) {
			return false
		}
	}
	return marks >= 3
}

// listMarker returns the width of the list marker that line starts with, or 0.
// Only an item with content, and numbered 1 if at all, interrupts a paragraph.
func listMarker(line string, interrupting bool) int {
	digits := 0
	for digits < len(line) && isDigit(line[digits]) {
		digits++
	}
	if digits > 9 || digits == len(line) {
		return 0
	}

	mark := line[digits]
	width := digits + 1
	bullet := digits == 0 && (mark == '-' || mark == '+' || mark == '*')
	numbered := digits > 0 && (mark == '.' || mark == ')')
	if (!bullet && !numbered) || (width < len(line) && !isSpace(line[width])) {
		return 0
	}

	if interrupting && (trim(line[width:]) == "" || (numbered && strings.TrimLeft(line[:digits], "0") != "1")) {
		return 0
	}
	return width
}

func isDefinition(line string) bool {
	if line[0] != '[' {
		return false
	}
	_, _, ok := inline.Definition(line)
	return ok
}

// Anchor reads the "<!-- ID: x -->" that text starts with and returns its
// length, which is 0 if there is none.
func Anchor(text string) (id string, length int) {
	rest, ok := strings.CutPrefix(text, "<!--")
	rest = strings.TrimLeft(rest, " \t")
	if !ok || len(rest) < 3 || !strings.EqualFold(rest[:3], "id:") {
		return "", 0
	}

	rest = strings.TrimLeft(rest[3:], " \t")
	end := strings.IndexAny(rest, "<>\r\n")
	if end < 0 || !strings.HasSuffix(rest[:end+1], "-->") {
		return "", 0
	}

	id = trim(rest[:end-2])
	if id == "" || strings.ContainsAny(id, " \t") {
		return "", 0
	}
	return id, len(text) - len(rest) + end + 1
}

func isAnchor(text string) bool {
	_, length := Anchor(text)
	return length > 0
}

// anyRawTag stands for the closing tags of all four raw elements.
const anyRawTag = "</>"

// rawCloser returns what ends the raw HTML block that line opens, if any.
func rawCloser(line string) string {
	switch {
	case strings.HasPrefix(line, "<!--"):
		return "-->"
	case strings.HasPrefix(line, "<?"):
		return "?>"
	case strings.HasPrefix(line, "<![CDATA["):
		return "]]>"
	case len(line) > 2 && line[1] == '!' && isLetter(line[2]):
		return ">"
	}
	if name, rest := tagName(line[1:]); isRawTag(name) && (rest == "" || isSpace(rest[0]) || rest[0] == '>') {
		return anyRawTag
	}
	return ""
}

func closesRaw(line, closer string) bool {
	if closer != anyRawTag {
		return strings.Contains(line, closer)
	}
	for _, tag := range strings.Split(line, "</")[1:] {
		if name, rest := tagName(tag); isRawTag(name) && strings.HasPrefix(rest, ">") {
			return true
		}
	}
	return false
}

func tagName(text string) (name, rest string) {
	n := 0
	for n < len(text) && (isLetter(text[n]) || isDigit(text[n])) {
		n++
	}
	return strings.ToLower(text[:n]), text[n:]
}

func isRawTag(name string) bool {
	return name == "pre" || name == "script" || name == "style" || name == "textarea"
}

const blockTags = " address article aside base basefont blockquote body caption center col colgroup dd details" +
	" dialog dir div dl dt fieldset figcaption figure footer form frame frameset h1 h2 h3 h4 h5 h6 head header" +
	" hr html iframe legend li link main menu menuitem nav noframes ol optgroup option p param search section" +
	" summary table tbody td tfoot th thead title tr track ul "

func opensBlockTag(line string) bool {
	name, rest := tagName(strings.TrimPrefix(line[1:], "/"))
	ended := rest == "" || isSpace(rest[0]) || rest[0] == '>' || strings.HasPrefix(rest, "/>")
	return ended && strings.Contains(blockTags, " "+name+" ")
}

func isLoneTag(line string) bool {
	name, _ := tagName(strings.TrimPrefix(line[1:], "/"))
	length := inline.Tag(line)
	return length > 0 && !isRawTag(name) && trim(line[length:]) == ""
}
