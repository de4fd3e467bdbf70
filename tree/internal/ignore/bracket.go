package ignore

import (
	"errors"
	"strings"
)

var errUnclosed = errors.New("a [ is never closed")

type byteSet [4]uint64

func (s *byteSet) add(c byte)      { s[c/64] |= 1 << (c % 64) }
func (s *byteSet) has(c byte) bool { return s[c/64]&(1<<(c%64)) != 0 }

// addRange folds the range if asked. Git folds ranges and classes, but not single members.
func (s *byteSet) addRange(from, to byte, fold bool) {
	for c := int(from); c <= int(to); c++ {
		s.add(byte(c))
		if fold {
			s.add(lower(byte(c)))
		}
	}
}

func (s *byteSet) complement() *byteSet {
	for i := range s {
		s[i] = ^s[i]
	}
	return s
}

// parseBracket reads the [...] that pattern starts with, and returns its members and its length.
func parseBracket(pattern string, fold bool) (*byteSet, int, error) {
	set := new(byteSet)
	rest := pattern[1:]
	negated := strings.HasPrefix(rest, "!") || strings.HasPrefix(rest, "^")
	if negated {
		rest = rest[1:]
	}

	// A ] in first place is a member.
	for first := true; first || !strings.HasPrefix(rest, "]"); first = false {
		var err error
		if rest, err = set.addMember(rest, fold); err != nil {
			return nil, 0, err
		}
	}

	if negated {
		set.complement()
	}
	return set, len(pattern) - len(rest) + 1, nil
}

// addMember adds the byte, range or class that text starts with, and returns what follows it.
func (s *byteSet) addMember(text string, fold bool) (string, error) {
	if inner, ok := strings.CutPrefix(text, "[:"); ok {
		inner, rest, closed := strings.Cut(inner, "]")
		if name, isClass := strings.CutSuffix(inner, ":"); closed && isClass {
			return rest, s.addClass(name, fold)
		}
	}

	from, rest, err := cutByte(text)
	if err != nil {
		return "", err
	}
	s.add(from)

	if len(rest) < 2 || rest[0] != '-' || rest[1] == ']' {
		return rest, nil
	}

	to, rest, err := cutByte(rest[1:])
	s.addRange(from, to, fold)
	return rest, err
}

func cutByte(text string) (byte, string, error) {
	text = strings.TrimPrefix(text, `\`)
	if text == "" {
		return 0, "", errUnclosed
	}
	return text[0], text[1:], nil
}

func (s *byteSet) addClass(name string, fold bool) error {
	// Each pair of bytes is a range.
	ranges, ok := map[string]string{
		"alnum":  "09AZaz",
		"alpha":  "AZaz",
		"blank":  "\t\t  ",
		"cntrl":  "\x00\x1f\x7f\x7f",
		"digit":  "09",
		"graph":  "!~",
		"lower":  "az",
		"print":  " ~",
		"punct":  "!/:@[`{~",
		"space":  "\t\n\r\r  ",
		"upper":  "AZ",
		"xdigit": "09AFaf",
	}[name]
	if !ok {
		return errors.New("unknown [:class:]")
	}

	for i := 0; i < len(ranges); i += 2 {
		s.addRange(ranges[i], ranges[i+1], fold)
	}
	return nil
}
