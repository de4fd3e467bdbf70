package inline

import (
	"html"
	"strings"
)

const (
	whitespace  = " \t\r\n"
	punctuation = "!\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~"

	// maxParens and maxLabel are CommonMark's limits. They also keep the
	// search for a link's end from rereading the text.
	maxParens = 32
	maxLabel  = 999
)

func isLetter(b byte) bool { return 'a' <= b|0x20 && b|0x20 <= 'z' }
func isDigit(b byte) bool  { return '0' <= b && b <= '9' }

func isEscape(text string, i int) bool {
	return text[i] == '\\' && i+1 < len(text) && strings.IndexByte(punctuation, text[i+1]) >= 0
}

func skipSpace(text string, i int) int {
	return len(text) - len(strings.TrimLeft(text[i:], whitespace))
}

// skipName moves past letters, digits and the bytes in extra.
func skipName(text string, i int, extra string) int {
	for i < len(text) && (isLetter(text[i]) || isDigit(text[i]) || strings.IndexByte(extra, text[i]) >= 0) {
		i++
	}
	return i
}

func skipRun(text string, i int) int {
	return len(text) - len(strings.TrimLeft(text[i:], text[i:i+1]))
}

// until returns the offset of the first unescaped byte of stops from i on, and
// that byte, which is 0 at the end of the text.
func until(text string, i int, stops string) (int, byte) {
	for ; i < len(text); i++ {
		if isEscape(text, i) {
			i++
		} else if strings.IndexByte(stops, text[i]) >= 0 {
			return i, text[i]
		}
	}
	return len(text), 0
}

// destination reads a link's target at i, and returns it with the offset after it.
func destination(text string, i int) (target Span, next int, ok bool) {
	if strings.HasPrefix(text[i:], "<") {
		end, stop := until(text, i+1, "<>\n")
		return Span{i + 1, end}, end + 1, stop == '>'
	}

	depth := 0
	end := i
	for ; end < len(text) && text[end] > ' ' && depth <= maxParens; end++ {
		switch {
		case isEscape(text, end):
			end++
		case text[end] == '(':
			depth++
		case text[end] == ')' && depth == 0:
			return Span{i, end}, end, true
		case text[end] == ')':
			depth--
		}
	}
	return Span{i, end}, end, depth == 0
}

// skipTitle moves past the white space and the optional title after a target.
func skipTitle(text string, from int) int {
	i := skipSpace(text, from)
	if i == from || i == len(text) {
		return i
	}

	stops := text[i : i+1]
	switch stops {
	case "(":
		stops = ")("
	case `"`, "'":
	default:
		return i
	}
	if end, stop := until(text, i+1, stops); stop == stops[0] {
		return skipSpace(text, end+1)
	}
	return i
}

// Definition reads a line of the form `[label]: target "title"`. The label is
// folded as Labels expects. A footnote is not a definition.
func Definition(line string) (label string, target Span, ok bool) {
	end, _ := until(line, 1, "[]")
	if !strings.HasPrefix(line, "[") || !strings.HasPrefix(line[end:], "]:") || line[1] == '^' {
		return "", Span{}, false
	}
	start := skipSpace(line, end+2)
	target, next, ok := destination(line, start)
	label = foldLabel(line[1:end])
	return label, target, ok && label != "" && next > start && skipTitle(line, next) == len(line)
}

func foldLabel(label string) string {
	return strings.ToLower(strings.Join(strings.Fields(label), " "))
}

// Tag returns the length of the HTML tag that text starts with, or 0.
func Tag(text string) int {
	return readTag(text, func(string, Span) {})
}

// readTag is Tag, and reports each attribute that has a value.
func readTag(text string, attribute func(name string, value Span)) int {
	closing := strings.HasPrefix(text, "</")
	i := 1
	if closing {
		i++
	}
	if i >= len(text) || !isLetter(text[i]) {
		return 0
	}

	for i = skipName(text, i, "-"); ; {
		start := skipSpace(text, i)
		switch rest := text[start:]; {
		case strings.HasPrefix(rest, ">"):
			return start + 1
		case !closing && strings.HasPrefix(rest, "/>"):
			return start + 2
		case closing || start == i || rest == "" || (!isLetter(rest[0]) && rest[0] != '_' && rest[0] != ':'):
			return 0
		}

		i = skipName(text, start, "_.:-")
		if equals := skipSpace(text, i); strings.HasPrefix(text[equals:], "=") {
			value, next := attributeValue(text, skipSpace(text, equals+1))
			if next == 0 {
				return 0
			}
			attribute(strings.ToLower(text[start:i]), value)
			i = next
		}
	}
}

func attributeValue(text string, i int) (value Span, next int) {
	if i < len(text) && (text[i] == '"' || text[i] == '\'') {
		if n := strings.IndexByte(text[i+1:], text[i]); n >= 0 {
			return Span{i + 1, i + 1 + n}, i + n + 2
		}
	} else if n := strings.IndexAny(text[i:], whitespace+"\"'=<>`"); n > 0 {
		return Span{i, i + n}, i + n
	}
	return Span{}, 0
}

// autolink returns the length of the <scheme:address> or <name@host> that text
// starts with, or 0.
func autolink(text string) int {
	end := 1 + strings.IndexAny(text[1:], whitespace+"<>")
	if text[end] != '>' {
		return 0
	}
	scheme := skipName(text, 1, "+.-")
	mailbox := skipName(text, 1, ".!#$%&'*+/=?^_`{|}~-")
	isURL := isLetter(text[1]) && scheme > 2 && text[scheme] == ':'
	isMail := mailbox > 1 && text[mailbox] == '@' && mailbox+1 < end && skipName(text, mailbox+1, ".-") == end
	if isURL || isMail {
		return end + 1
	}
	return 0
}

// Unescape resolves backslash escapes and character references.
func Unescape(text string) string {
	if !strings.ContainsAny(text, `\&`) {
		return text
	}
	var out strings.Builder
	for i := 0; i < len(text); i++ {
		if isEscape(text, i) {
			i++
		} else if text[i] == '&' {
			if end := skipName(text, i+1, "#"); strings.HasPrefix(text[end:], ";") {
				out.WriteString(html.UnescapeString(text[i : end+1]))
				i = end
				continue
			}
		}
		out.WriteByte(text[i])
	}
	return out.String()
}
