// Package secret finds credentials in prose: tokens of a known shape, private
// keys, and passwords in URLs.
//
// It never judges text by how random it looks, since a record of engineering
// work is full of hashes and IDs. Its time is linear in the length of the text.
package secret

import (
	"slices"
	"strings"
)

// Match is one credential in a text.
type Match struct {
	Kind       string
	Start, End int    // In bytes.
	Masked     string // What may be shown in its place.
	Value      string // The same wherever and however the credential is quoted.
}

// stars stand for the hidden part of a credential, whatever its length.
const stars = "****"

// Find returns the credentials in a text, in order. They never overlap.
func Find(text string) []Match {
	var matches []Match
	for at := 0; at < len(text); at++ {
		match, ok := matchAt(text, at)
		if !ok {
			continue
		}

		matches = append(matches, match)
		if match.Start == at {
			at = match.End - 1
		}
	}
	return withoutOverlaps(matches)
}

// withoutOverlaps joins a credential to one that it starts in, such as a token
// at the end of a password.
func withoutOverlaps(matches []Match) []Match {
	slices.SortStableFunc(matches, func(a, b Match) int { return a.Start - b.Start })

	var kept []Match
	for _, match := range matches {
		if last := len(kept) - 1; last >= 0 && match.Start < kept[last].End {
			kept[last].End = max(kept[last].End, match.End)
		} else {
			kept = append(kept, match)
		}
	}
	return kept
}

// matchAt returns the credential that the text at an offset announces.
func matchAt(text string, at int) (Match, bool) {
	switch {
	case text[at] == '-':
		return privateKeyAt(text, at)
	case strings.HasPrefix(text[at:], "://"):
		return passwordAt(text, at+len("://"))
	case text[at] == ':':
		return telegramTokenAt(text, at)
	case startsWord(text, at):
		return tokenAt(text, at)
	}
	return Match{}, false
}

// startsWord reports whether a word starts at an offset. An escape, such as
// \n in JSON or %3D in a URL, parts two words although it ends in a letter.
func startsWord(text string, at int) bool {
	if at == 0 || !alphanumeric.has(text[at-1]) {
		return true
	}

	before := text[:at]
	for _, escape := range [...]struct {
		lead   string
		digits int
	}{{`\n`, 0}, {`\r`, 0}, {`\t`, 0}, {`%`, 2}, {`\x`, 2}, {`\u`, 4}} {
		digitsAt := at - escape.digits
		if digitsAt > 0 && strings.HasSuffix(before[:digitsAt], escape.lead) && hexadecimal.hasAll(before[digitsAt:]) {
			return true
		}
	}
	return endsInColor(before)
}

// endsInColor reports whether text ends in a terminal's code for a colour, as
// pasted output may.
func endsInColor(text string) bool {
	const longest = 24
	code, ok := strings.CutSuffix(text[max(len(text)-longest, 0):], "m")
	return ok && strings.HasSuffix(strings.TrimRight(code, "0123456789;"), "[")
}
