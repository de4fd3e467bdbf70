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
	line      int    // An index into the version's lines.
	inComment bool   // Its line is a comment. Commenting code out is no reformatting.
	wraps     bool   // A bracket or a quote that may be there only to let something span lines.
}

func (t token) matches(other token) bool {
	return t.text != "" && t.text == other.text && t.inComment == other.inComment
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
func tokenize(lines []patchLine) []token {
	var tokens []token
	var open []bool // For each round bracket that is open, whether it wraps.

	for i, line := range lines {
		if i > 0 && line.Number != lines[i-1].Number+1 {
			tokens = append(tokens, token{line: i})
			open = nil
		}

		text, inComment := cutMargin(line.Text)
		joinsString := i > 0 && continuesString(lines[i-1].Text, text)
		start := len(tokens)
		for rest := text; rest != ""; {
			t := token{text: firstToken(rest), line: i, inComment: inComment}
			rest = strings.TrimLeftFunc(rest[len(t.text):], unicode.IsSpace)

			switch t.text {
			case ",", ";":
				continue
			case "'":
				t.text = `"`
			case "(":
				t.wraps = rest == "" && (text == "(" || strings.HasSuffix(text, " ("))
				open = append(open, t.wraps)
			case ")":
				if last := len(open) - 1; last >= 0 {
					t.wraps = open[last]
					open = open[:last]
				}
			}
			tokens = append(tokens, t)
		}

		if joinsString {
			tokens[start-1].wraps = true
			tokens[start].wraps = true
		}
	}
	return tokens
}

// continuesString reports whether a line opens a string where the one above closed
// one, which Python and C read as a single string.
func continuesString(above, text string) bool {
	above, _ = cutMargin(above)
	isQuote := func(mark byte) bool { return mark == '"' || mark == '\'' }

	return above != "" && text != "" && isQuote(above[len(above)-1]) && isQuote(text[0])
}

// cutMargin drops what a wrapped comment, quotation or command repeats on each line.
func cutMargin(line string) (text string, isComment bool) {
	text = strings.TrimSpace(strings.TrimSuffix(strings.TrimSpace(line), `\`))
	mark, rest, _ := strings.Cut(text, " ")

	switch mark {
	case "//", "///", "//!", "#", "#:", "--", ";;", "%":
		return strings.TrimSpace(rest), true
	case "*", ">":
		return strings.TrimSpace(rest), false
	}
	if rest, isComment := strings.CutPrefix(text, "//"); isComment {
		return strings.TrimSpace(rest), true
	}
	return text, false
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
	return slices.DeleteFunc(slices.Clone(tokens), func(t token) bool { return t.wraps })
}
