package lineage

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// token is a word or a mark of a file: what stays when a formatter has been over it.
type token struct {
	text      string // Empty for a gap in a patch, which matches nothing.
	lead      string // The white space, commas and semicolons between it and the token before.
	line      int    // An index into the version's lines.
	isFirst   bool   // Of its line, so that its lead is a matter of layout.
	inComment bool   // Its line is a comment. Commenting code out is no reformatting.
	inString  bool   // Its lead lies between two quotes of one line.
	wraps     bool   // A bracket or a quote that a formatter may add or remove.
}

func (t token) matches(other token) bool {
	return t.text != "" && t.text == other.text && t.inComment == other.inComment && t.leadMatches(other)
}

// leadMatches tells a comma or a space that means something from one that a formatter chose.
func (t token) leadMatches(other token) bool {
	switch {
	case t.lead == other.lead || t.isFirst || other.isFirst:
		return true
	case t.inString && other.inString:
		return false
	case t.text == "]" || t.text == "}":
		return true // The last item of a list may have a comma. In round brackets, that makes a tuple.
	}
	return separators(t.lead) == separators(other.lead)
}

func separators(lead string) int {
	return strings.Count(lead, ",") + strings.Count(lead, ";")
}

// weight is how much a token tells a line from others.
func (t token) weight() int {
	first, _ := utf8.DecodeRuneInString(t.text)
	if !isWordPart(first) && !isIdeograph(first) {
		return 0
	}
	return len(t.text)
}

// tokenize leaves out what formatters add and remove: white space, commas,
// semicolons, the kind of quote, and the marks that continue a line or a comment.
func tokenize(v version) []token {
	const usualTokens = 8 // Of a line.

	tokens := make([]token, 0, usualTokens*len(v.lines))
	var above string // The text of the line before.
	margins := marginsOf(v.path)

	for i, line := range v.lines {
		if i > 0 && line.Number != v.lines[i-1].Number+1 {
			tokens = append(tokens, token{line: i})
			above = ""
			margins = marginsOf(v.path)
		}

		text, inComment := margins.cut(withoutEncoding(line.Text))
		start := len(tokens)
		tokens = appendTokens(tokens, text, token{line: i, inComment: inComment})
		if continuesString(above, text) {
			tokens[start-1].wraps = true
			tokens[start].wraps = true
		}
		above = text
	}

	markWrappingBrackets(tokens)
	return tokens
}

// withoutEncoding drops a byte-order mark, and the zero bytes of UTF-16. Git shows a file's bytes as they are.
func withoutEncoding(line string) string {
	for _, mark := range []string{"\xef\xbb\xbf", "\xff\xfe", "\xfe\xff"} {
		line = strings.TrimPrefix(line, mark)
	}
	return strings.ReplaceAll(line, "\x00", "")
}

// appendTokens adds the tokens of one line, each a copy of t with its own text.
func appendTokens(tokens []token, line string, t token) []token {
	isLead := func(r rune) bool { return r == ',' || r == ';' || unicode.IsSpace(r) }
	stringEnd := -1 // Where the quote is that closes the string.
	t.isFirst = true

	for at := 0; ; at += len(t.text) {
		rest := strings.TrimLeftFunc(line[at:], isLead)
		if rest == "" {
			return tokens
		}
		t.lead = line[at : len(line)-len(rest)]
		at += len(t.lead)

		t.text = firstToken(rest)
		t.inString = at <= stringEnd
		if !t.inString {
			stringEnd = closingQuote(line, at)
		}
		if t.text == "'" {
			t.text = `"`
		}

		tokens = append(tokens, t)
		t.isFirst = false
	}
}

// closingQuote returns where a string that opens at a place of a line is closed, or -1.
func closingQuote(line string, at int) int {
	quote := line[at]
	before, _ := utf8.DecodeLastRuneInString(line[:at])
	isApostrophe := isWordPart(before) || before == '<' || before == '&' // As in "don't", and in Rust's &'a.
	if quote != '"' && (quote != '\'' || isApostrophe) {
		return -1
	}

	for i := at + 1; i < len(line); i++ {
		switch line[i] {
		case '\\':
			i++
		case quote:
			return i
		}
	}
	return -1
}

// markWrappingBrackets finds the round brackets that only let something span
// lines, and those around the one parameter of an arrow function.
func markWrappingBrackets(tokens []token) {
	textAt := func(i int) string {
		if i >= len(tokens) {
			return ""
		}
		return tokens[i].text
	}

	var open []bool // For each bracket that is open, whether it wraps.
	for i := range tokens {
		t := &tokens[i]
		switch t.text {
		case "":
			open = nil
		case "(":
			endsLine := textAt(i+1) == "" || tokens[i+1].isFirst
			standsApart := t.isFirst || t.lead != ""
			holdsParameter := textAt(i+2) == ")" && textAt(i+3) == "=" && textAt(i+4) == ">"
			t.wraps = (endsLine && standsApart) || holdsParameter
			open = append(open, t.wraps)
		case ")":
			if last := len(open) - 1; last >= 0 {
				t.wraps = open[last]
				open = open[:last]
			}
		}
	}
}

// continuesString reports whether a line opens a string where the one above closed
// one, which Python and C read as a single string.
func continuesString(above, text string) bool {
	isQuote := func(mark byte) bool { return mark == '"' || mark == '\'' }

	return above != "" && text != "" && isQuote(above[len(above)-1]) && isQuote(text[0])
}

func firstToken(text string) string {
	first, size := utf8.DecodeRuneInString(text)
	if !isWordPart(first) {
		return text[:size]
	}
	return text[:len(text)-len(strings.TrimLeftFunc(text, isWordPart))]
}

func isWordPart(r rune) bool {
	return (r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r)) && !isIdeograph(r)
}

// isIdeograph reports whether a character is of a script that wraps anywhere.
func isIdeograph(r rune) bool {
	return r > unicode.MaxLatin1 && unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana)
}

// unwrapped returns the tokens without the brackets and quotes that wrap.
func unwrapped(tokens []token) []token {
	tokens = slices.Clone(tokens)
	for i := 1; i < len(tokens); i++ {
		// What led to the dropped token is gone with it.
		tokens[i].isFirst = tokens[i].isFirst || tokens[i-1].wraps
	}
	return slices.DeleteFunc(tokens, func(t token) bool { return t.wraps })
}
