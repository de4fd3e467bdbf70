package markdown

import (
	"strings"

	"golang.org/x/text/unicode/norm"
)

// foldText makes equal the texts that differ only in letter case, Unicode form
// or white space.
func foldText(text string) string {
	return strings.ToLower(norm.NFC.String(strings.Join(strings.Fields(text), " ")))
}

// sameText reports whether two texts differ at most in their Unicode form.
func sameText(a, b string) bool {
	return a == b || norm.NFC.String(a) == norm.NFC.String(b)
}

// InAnyUnicodeForm rewrites a regular expression so that a letter such as "é"
// matches whether it is stored as one character or as "e" and an accent.
// Character classes and quoted runs stay as they are.
func InAnyUnicodeForm(pattern string) string {
	var out strings.Builder
	for pattern != "" {
		if n := verbatimLength(pattern); n > 0 {
			out.WriteString(pattern[:n])
			pattern = pattern[n:]
			continue
		}

		n := norm.NFC.NextBoundaryInString(pattern, true)
		letter := pattern[:n]
		pattern = pattern[n:]

		composed := norm.NFC.String(letter)
		decomposed := norm.NFD.String(letter)
		// "≠" decomposes to an ASCII sign and a stroke, and a sign may have a meaning here.
		switch isSyntax := strings.ContainsAny(letter+decomposed, `\.+*?()|[]{}^$`); {
		case isSyntax || (letter == composed && letter == decomposed):
			out.WriteString(letter)
		case letter == composed || letter == decomposed:
			out.WriteString("(?:" + composed + "|" + decomposed + ")")
		default:
			out.WriteString("(?:" + letter + "|" + composed + "|" + decomposed + ")")
		}
	}

	return out.String()
}

// verbatimLength returns the length of the escape, quoted run or character class
// that a regular expression starts with, or 0.
func verbatimLength(pattern string) int {
	switch {
	case strings.HasPrefix(pattern, `\Q`):
		quoted, _, _ := strings.Cut(pattern, `\E`)
		return len(quoted)
	case pattern[0] == '\\':
		return min(2, len(pattern))
	case pattern[0] != '[':
		return 0
	}

	first := len(pattern) - len(strings.TrimPrefix(pattern[1:], "^"))
	for i := first; i < len(pattern); i++ {
		switch {
		case pattern[i] == '\\':
			i++
		case strings.HasPrefix(pattern[i:], "[:"):
			i += strings.Index(pattern[i:], ":]") + 1
		case pattern[i] == ']' && i > first:
			return i + 1
		}
	}

	return len(pattern)
}
