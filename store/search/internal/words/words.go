// Package words turns text into the terms that search compares.
//
// It works in two steps, so that a caller can do the costly one once for each
// distinct token: Scanner finds tokens without allocating, and Terms folds,
// splits and stems one token.
package words

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// maxToken is the length in bytes past which a token is data, such as base64,
// and is neither split nor stemmed.
const maxToken = 128

// Scanner finds the tokens of a text: runs of letters, digits and underscores.
// In a script written without spaces, each character is a token, and so is
// each pair of neighbours.
type Scanner struct {
	// Start and End are the byte offsets of the token that Next found.
	Start, End int

	text string
	// single is the width of the current token if it is one unspaced character.
	single int
	// resume is where the search for the next token begins.
	resume int
}

// Scan returns a Scanner before the first token of text.
func Scan(text string) Scanner {
	return Scanner{text: text}
}

// Token returns the token that Next found.
func (s *Scanner) Token() string {
	return s.text[s.Start:s.End]
}

// Next moves to the next token and reports whether there is one.
func (s *Scanner) Next() bool {
	if s.single > 0 {
		s.single = 0
		if kind, width := classify(s.text[s.End:]); kind == unspaced {
			s.End += width
			return true
		}
	}

	for at := s.resume; at < len(s.text); {
		kind := spaced
		width := 1
		if c := s.text[at]; c >= utf8.RuneSelf {
			kind, width = classify(s.text[at:])
		} else if !asciiWord[c] {
			kind = separator
		}

		switch kind {
		case spaced:
			s.Start = at
			s.End = wordEnd(s.text, at+width)
		case unspaced:
			s.Start = at
			s.End = at + width
			s.single = width
		default:
			at += width
			continue
		}

		s.resume = s.End
		return true
	}
	s.resume = len(s.text)
	return false
}

func wordEnd(text string, at int) int {
	for {
		for at < len(text) && asciiWord[text[at]] {
			at++
		}

		if at == len(text) || text[at] < utf8.RuneSelf {
			return at
		}
		kind, width := classify(text[at:])
		if kind != spaced && kind != accent {
			return at
		}
		at += width
	}
}

var asciiWord = [256]bool{
	'0': true, true, true, true, true, true, true, true, true, true,
	'A': true, true, true, true, true, true, true, true, true, true, true, true, true,
	'N': true, true, true, true, true, true, true, true, true, true, true, true, true,
	'a': true, true, true, true, true, true, true, true, true, true, true, true, true,
	'n': true, true, true, true, true, true, true, true, true, true, true, true, true,
	'_': true,
}

type class int

const (
	separator class = iota
	spaced          // a letter or digit of a script that puts spaces between words
	unspaced        // a character of a script that does not
	accent          // a mark, which continues a word but cannot start one
)

// classify returns the class and the width of the first character of text.
func classify(text string) (class, int) {
	r, width := utf8.DecodeRuneInString(text)
	switch {
	case r >= 0x4E00 && r <= 0x9FFF, r == 'ー':
		return unspaced, width
	case r >= 0x0E00 && unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana, unicode.Hangul, unicode.Thai):
		// Korean has spaces, but joins its particles to the word before them.
		return unspaced, width
	case unicode.IsLetter(r), unicode.IsDigit(r):
		return spaced, width
	case unicode.IsMark(r) && !unicode.Is(unicode.Variation_Selector, r):
		return accent, width
	}
	return separator, width
}

// QueryTokens returns the tokens of a query. It leaves out the single
// characters of an unspaced word, which alone would match too much.
func QueryTokens(query string) []string {
	var tokens []string
	covered := 0
	lone := false

	for s := Scan(query); s.Next(); {
		if s.End <= covered {
			continue
		}
		if lone && s.Start < covered {
			tokens = tokens[:len(tokens)-1]
		}

		tokens = append(tokens, s.Token())
		covered = s.End
		lone = s.single > 0
	}
	return tokens
}

// Terms appends the terms of a token to terms. They are in lower case, without
// accents, and stemmed. An identifier gives each of its words and then the
// whole, so that retry_count, retryCount and "retry count" find each other.
func Terms(terms []string, token string) []string {
	if len(token) > maxToken {
		return append(terms, strings.ToLower(token))
	}

	token = fold(token)
	first := len(terms)
	for part := range strings.SplitSeq(token, "_") {
		for part != "" {
			end := firstWord(part)
			terms = append(terms, Stem(strings.ToLower(part[:end])))
			part = part[end:]
		}
	}

	if len(terms)-first > 1 {
		terms = append(terms, Stem(strings.ToLower(strings.ReplaceAll(token, "_", ""))))
	}
	return terms
}

// fold drops accents and replaces compatibility forms, such as wide letters.
func fold(token string) string {
	if !strings.ContainsFunc(token, func(r rune) bool { return r >= utf8.RuneSelf }) {
		return token
	}
	return strings.Map(func(r rune) rune {
		if r >= 0x0300 && r <= 0x036F {
			return -1
		}
		return r
	}, norm.NFKD.String(token))
}

// firstWord returns the length of the first word of an identifier without
// underscores: of "parse" in parseURL, "HTTP" in HTTPServer, "sha" in sha256.
func firstWord(name string) int {
	letters := true
	for i := 1; i < len(name); i++ {
		before := name[i-1]
		c := name[i]
		letters = letters && !isDigit(before)

		switch {
		case isUpper(c) && isLower(before):
			return i
		case isUpper(c) && i+2 < len(name) && isLower(name[i+1]) && isLower(name[i+2]):
			// Two small letters, so that the plural in URLs stays whole.
			return i
		case isDigit(c) && letters && i > 2 && strings.Trim(name[i:], "0123456789") == "":
			return i
		}
	}
	return len(name)
}

func isUpper(c byte) bool { return 'A' <= c && c <= 'Z' }
func isLower(c byte) bool { return 'a' <= c && c <= 'z' }
func isDigit(c byte) bool { return '0' <= c && c <= '9' }
