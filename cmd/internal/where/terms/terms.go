// Package terms turns code and prose into numbers that stand for their words.
//
// An identifier gives each of its words, stemmed, and then the whole, so that
// retry_count, retryCount and "retry counts" find each other. The index stores
// these numbers, so a change to them needs a new cache.Version.
package terms

import (
	"bytes"
	"unicode/utf8"

	"scribe/store/search"
)

// Term is the hash of a stemmed word, or of a whole identifier.
type Term uint32

const (
	// maxToken is the length past which a run of ASCII is data, such as base64.
	maxToken = 100

	// The constants of the FNV-1a hash.
	hashStart = 14695981039346656037
	hashPrime = 1099511628211
)

// The classes of a byte. All others part two tokens.
const (
	lower = 1 << iota
	upper
	digit
	underscore
	beyondASCII
)

// Splitter finds terms. It is not safe for concurrent use.
type Splitter struct {
	classes [256]uint8
	// stems remembers recent words, since stemming costs far more than scanning.
	stems [1 << 16]stemmed
}

type stemmed struct {
	word uint64
	term Term
}

// NewSplitter returns a Splitter.
func NewSplitter() *Splitter {
	s := &Splitter{}
	for c := range s.classes {
		switch {
		case c >= 'a' && c <= 'z':
			s.classes[c] = lower
		case c >= 'A' && c <= 'Z':
			s.classes[c] = upper
		case c >= '0' && c <= '9':
			s.classes[c] = digit
		case c == '_':
			s.classes[c] = underscore
		case c >= utf8.RuneSelf:
			s.classes[c] = beyondASCII
		}
	}
	return s
}

// Append adds the terms of a text to a list, in order.
func (s *Splitter) Append(list []Term, text []byte) []Term {
	for at := 0; at < len(text); at++ {
		if s.classes[text[at]] == 0 {
			continue
		}

		start := at
		var seen uint8
		for ; at < len(text) && s.classes[text[at]] != 0; at++ {
			seen |= s.classes[text[at]]
		}

		token := text[start:at]
		isHex := len(token) > 1 && token[0] == '0' && token[1] == 'x'
		switch {
		case seen&beyondASCII != 0:
			for _, word := range search.Terms(string(token)) {
				list = append(list, Whole(word))
			}
		case len(token) <= maxToken && !isHex:
			list = s.appendIdentifier(list, token)
		}
	}
	return list
}

func (s *Splitter) appendIdentifier(list []Term, token []byte) []Term {
	first := len(list)
	whole := uint64(hashStart)
	for at := 0; at < len(token); {
		if token[at] == '_' {
			at++
			continue
		}

		end := s.wordEnd(token, at)
		word := uint64(hashStart)
		var seen uint8
		for _, c := range token[at:end] {
			seen |= s.classes[c]
			small := uint64(c | 0x20) // A digit has that bit already.
			word = (word ^ small) * hashPrime
			whole = (whole ^ small) * hashPrime
		}

		if seen&digit == 0 && mayHaveSuffix(token[at:end]) {
			list = append(list, s.stem(token[at:end], word))
		} else {
			list = append(list, fold(word))
		}
		at = end
	}

	if len(list)-first > 1 {
		list = append(list, fold(whole))
	}
	return list
}

// wordEnd returns where a word ends: after "parse" in parseURL, "HTTP" in HTTPServer and "URLs" in URLsOf.
func (s *Splitter) wordEnd(token []byte, start int) int {
	at := start + 1
	if s.classes[token[start]] == upper {
		for at < len(token) && s.classes[token[at]]&(upper|digit) != 0 {
			at++
		}

		// Two small letters start a word, and one is a plural.
		startsWord := at+1 < len(token) && s.classes[token[at]]&s.classes[token[at+1]] == lower
		if startsWord && at-start > 1 && s.classes[token[at-1]] == upper {
			return at - 1
		}
	}

	for at < len(token) && s.classes[token[at]]&(lower|digit) != 0 {
		at++
	}
	return at
}

// Words returns the words of an identifier as they are spelt there.
func (s *Splitter) Words(token string) []string {
	var words []string
	for part := range bytes.FieldsFuncSeq([]byte(token), func(r rune) bool { return r == '_' }) {
		if utf8.RuneCount(part) < len(part) {
			words = append(words, string(part))
			continue
		}

		for at := 0; at < len(part); {
			end := s.wordEnd(part, at)
			words = append(words, string(part[at:end]))
			at = end
		}
	}
	return words
}

// mayHaveSuffix reports false for a word of ASCII letters that stemming is sure to leave alone.
func mayHaveSuffix(word []byte) bool {
	switch word[len(word)-1] | 0x20 {
	case 'c', 'd', 'e', 'g', 'i', 'l', 'm', 'n', 'r', 's', 't', 'y':
		return len(word) > 2
	}
	return false
}

// stem returns the term of a word of ASCII letters, given its hash.
func (s *Splitter) stem(word []byte, hash uint64) Term {
	// No 16 bits of an FNV hash depend on all of a short word's letters, until they are mixed.
	const goldenRatio = 0x9e3779b97f4a7c15
	known := &s.stems[(hash*goldenRatio)>>48]
	if known.word != hash {
		*known = stemmed{word: hash, term: Whole(search.Terms(string(bytes.ToLower(word)))[0])}
	}
	return known.term
}

// Whole returns the term of an identifier whose words, in lower case, are joined in text.
func Whole(text string) Term {
	hash := uint64(hashStart)
	for i := range len(text) {
		hash = (hash ^ uint64(text[i])) * hashPrime
	}
	return fold(hash)
}

func fold(hash uint64) Term {
	return Term(hash ^ hash>>32)
}
