package view

import (
	"strings"
	"unicode"
)

// A CI runner obeys commands in the output of a step: GitHub's a line such as
// "::error::x", and also "##[error]x" anywhere in a line; Azure's "##vso[...]"
// and TeamCity's "##teamcity[...]". Stored text must never be one.

// Inert breaks each runner's command in text with a backslash.
func Inert(text string) string {
	text = breakBrackets(text, `\[`)
	if !strings.Contains(text, "::") {
		return text
	}

	var out strings.Builder
	for text != "" {
		// A runner also ends a line at a lone CR.
		end := strings.IndexAny(text, "\r\n") + 1
		if end == 0 {
			end = len(text)
		}
		out.WriteString(breakColons(text[:end]))
		text = text[end:]
	}
	return out.String()
}

// InertJSON is Inert for JSON, which still decodes to the same text. No line of
// it starts with a colon.
func InertJSON(encoded []byte) []byte {
	return []byte(breakBrackets(string(encoded), `\u005b`))
}

func breakColons(line string) string {
	rest, opens := strings.CutPrefix(strings.TrimLeftFunc(line, isMargin), "::")
	if !opens || !strings.Contains(rest, "::") {
		return line
	}
	return strings.Replace(line, "::", `\::`, 1)
}

// isMargin reports whether a runner skips a character at the start of a line.
func isMargin(r rune) bool {
	return unicode.IsSpace(r) || r == '\ufeff'
}

// breakBrackets replaces the bracket of each "##[", "##vso[" and "##teamcity[".
func breakBrackets(text, bracket string) string {
	if !strings.Contains(text, "##") {
		return text
	}

	var out strings.Builder
	for piece := range strings.SplitAfterSeq(text, "[") {
		before, hasBracket := strings.CutSuffix(piece, "[")
		if hasBracket && endsInCommandMark(before) {
			piece = before + bracket
		}
		out.WriteString(piece)
	}
	return out.String()
}

func endsInCommandMark(text string) bool {
	for _, mark := range [...]string{"##", "##vso", "##teamcity"} {
		if len(text) >= len(mark) && strings.EqualFold(text[len(text)-len(mark):], mark) {
			return true
		}
	}
	return false
}
