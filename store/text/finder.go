package text

import (
	"bytes"
	"strings"
)

// Finder searches for a literal, ignoring the case of ASCII letters.
//
// It tests two of the literal's rarest bytes across many positions at once,
// and compares the whole literal only where both are in place.
type Finder struct {
	literal []byte // With ASCII letters in lower case.
	first   int    // The offsets of the two bytes; first <= second.
	second  int
}

// commonBytes lists the bytes of prose, code and log lines, commonest first.
const commonBytes = " etaoi0nrs12cd[]:l-_3456789ufhpmgb=.,;/()ywvkxjqz"

// NewFinder returns a Finder of a literal that is not empty.
func NewFinder(literal string) *Finder {
	lower := []byte(literal)
	for i, b := range lower {
		lower[i] = lowerASCII(b)
	}
	first := rarest(lower, -1)
	second := first
	if len(lower) > 1 {
		second = rarest(lower, first)
	}
	return &Finder{literal: lower, first: min(first, second), second: max(first, second)}
}

func rarest(literal []byte, except int) int {
	best := 0
	bestRank := -1
	for i, b := range literal {
		rank := strings.IndexByte(commonBytes, b)
		if rank < 0 {
			rank = len(commonBytes)
		}
		if i != except && rank > bestRank {
			best = i
			bestRank = rank
		}
	}
	return best
}

// Index returns the offset of the first match in s, or -1.
func (f *Finder) Index(s []byte) int {
	starts := len(s) - len(f.literal) + 1
	a := f.literal[f.first] | caseBit
	b := f.literal[f.second] | caseBit
	for at := 0; at < starts; at++ {
		skip := indexPair(s[at+f.first:starts+f.first], s[at+f.second:starts+f.second], a, b)
		if skip < 0 {
			break
		}
		at += skip
		if f.matchesAt(s[at:]) {
			return at
		}
	}
	return -1
}

func (f *Finder) matchesAt(s []byte) bool {
	if bytes.HasPrefix(s, f.literal) {
		return true
	}
	for i, b := range f.literal {
		if lowerASCII(s[i]) != b {
			return false
		}
	}
	return true
}

// caseBit is what tells an ASCII letter from its capital.
const caseBit = 0x20

func lowerASCII(b byte) byte {
	if b >= 'A' && b <= 'Z' {
		return b | caseBit
	}
	return b
}
