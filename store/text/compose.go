package text

import (
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// Composed returns s in Unicode's form NFC, so that a letter with a combining
// accent equals the same letter typed as one character. It is for comparing;
// stored text keeps its form.
//
// The few characters that NFC would replace by an ASCII one or by another
// ideograph stay as they are. A search of the stored bytes for ASCII or for
// ideographs therefore finds all that a search of the composed text does.
func Composed(s string) string {
	if norm.NFC.QuickSpanString(s) == len(s) {
		return s
	}

	var composed strings.Builder
	for {
		at := strings.IndexFunc(s, isLookalike)
		if at < 0 {
			return composed.String() + norm.NFC.String(s)
		}

		_, size := utf8.DecodeRuneInString(s[at:])
		composed.WriteString(norm.NFC.String(s[:at]))
		composed.WriteString(s[at : at+size])
		s = s[at+size:]
	}
}

func isLookalike(r rune) bool {
	const kelvinSign, greekQuestionMark, greekVaria = '\u212a', '\u037e', '\u1fef'
	isCompatibilityIdeograph := (r >= 0xf900 && r <= 0xfaff) || (r >= 0x2f800 && r <= 0x2fa1f)
	return r == kelvinSign || r == greekQuestionMark || r == greekVaria || isCompatibilityIdeograph
}

// EqualFold reports whether two names differ only in letter case or in how
// their accents are encoded.
func EqualFold(a, b string) bool {
	return strings.EqualFold(a, b) || strings.EqualFold(Composed(a), Composed(b))
}
