package splice

import (
	"slices"
	"strconv"
	"strings"
)

const (
	digits   = "0123456789"
	bareKey  = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_-" + digits
	numerals = "abcdefABCDEFxoTtZz_+-.: " + digits // Of numbers, dates and times.
)

// statement is a table's header, or a key with its value.
type statement struct {
	path        []string // From the top of the file.
	start, stop int      // It stops where its last line does.
	closed      bool     // A value or an array of tables: no header may add to it.
}

// tomlScanner checks the structure of TOML, but not the inside of its numbers,
// dates and escapes, nor that each key is set once.
type tomlScanner struct {
	text string
	at   int
}

func scanTOML(text string) ([]statement, error) {
	s := &tomlScanner{text: text}
	var all []statement
	var table []string
	for s.skipLines(); s.at < len(text); s.skipLines() {
		next := statement{start: s.at, closed: true}
		var err error
		switch {
		case s.take("[["):
			table, err = s.key("]]")
		case s.take("["):
			table, err = s.key("]")
			next.closed = false
		default:
			next.path, err = s.pair(0)
		}
		if err != nil {
			return nil, err
		}
		s.skipComment()
		if s.at != lineStop(text, s.at) {
			return nil, s.expected("the end of the line")
		}
		next.path = slices.Concat(table, next.path)
		next.stop = s.at
		all = append(all, next)
	}
	return all, nil
}

func (s *tomlScanner) expected(what string) error {
	return errorAt(s.text, s.at, "it is not valid TOML: expected %s", what)
}

func (s *tomlScanner) take(token string) bool {
	found := strings.HasPrefix(s.text[s.at:], token)
	if found {
		s.at += len(token)
	}
	return found
}

// span passes and returns a run of the characters.
func (s *tomlScanner) span(characters string) string {
	start := s.at
	s.at = len(s.text) - len(strings.TrimLeft(s.text[start:], characters))
	return s.text[start:s.at]
}

func (s *tomlScanner) skipComment() {
	s.span(" \t")
	if s.take("#") {
		s.at = lineStop(s.text, s.at)
	}
}

func (s *tomlScanner) skipLines() {
	s.skipComment()
	for s.take("\n") || s.take("\r\n") {
		s.skipComment()
	}
}

// key reads a dotted key and the token that closes it.
func (s *tomlScanner) key(closer string) ([]string, error) {
	var path []string
	for more := true; more; more = s.take(".") {
		s.span(" \t")
		start := s.at
		if quoted, err := s.quoted(`"`, `'`); err != nil {
			return nil, err
		} else if !quoted && s.span(bareKey) == "" {
			return nil, s.expected("a key")
		}
		path = append(path, unquoteKey(s.text[start:s.at]))
		s.span(" \t")
	}
	if !s.take(closer) {
		return nil, s.expected(closer)
	}
	return path, nil
}

func unquoteKey(key string) string {
	if key[0] == '\'' {
		return key[1 : len(key)-1]
	}
	if plain, err := strconv.Unquote(key); err == nil {
		return plain
	}
	return key
}

func (s *tomlScanner) pair(depth int) ([]string, error) {
	path, err := s.key("=")
	if err != nil {
		return nil, err
	}
	s.span(" \t")
	return path, s.value(depth)
}

func (s *tomlScanner) value(depth int) error {
	switch {
	case depth > maxDepth:
		return errorAt(s.text, s.at, "it nests more than %d levels deep", maxDepth)
	case s.take("["):
		return s.list("]", func() error { return s.value(depth + 1) })
	case s.take("{"):
		return s.list("}", func() error {
			_, err := s.pair(depth + 1)
			return err
		})
	case s.take("true") || s.take("false"):
		return nil
	}
	if quoted, err := s.quoted(`"""`, `'''`, `"`, `'`); quoted {
		return err
	}
	s.span("+-")
	if s.take("inf") || s.take("nan") {
		return nil
	}
	if s.span(digits) == "" {
		return s.expected("a value")
	}
	s.span(numerals)
	return nil
}

func (s *tomlScanner) list(closer string, element func() error) error {
	for s.skipLines(); !s.take(closer); s.skipLines() {
		if err := element(); err != nil {
			return err
		}
		s.skipLines()
		if !s.take(",") && !strings.HasPrefix(s.text[s.at:], closer) {
			return s.expected("a comma or " + closer)
		}
	}
	return nil
}

// quoted passes a string that opens with one of the quotes, if one does.
func (s *tomlScanner) quoted(quotes ...string) (found bool, err error) {
	start := s.at
	i := slices.IndexFunc(quotes, s.take)
	if i < 0 {
		return false, nil
	}
	quote := quotes[i]
	multiline := len(quotes[i]) > 1
	for s.at < len(s.text) && (multiline || s.text[s.at] != '\n') {
		switch {
		case quote[0] == '"' && (s.take(`\\`) || s.take(`\"`)):
		case s.take(quote):
			if multiline {
				s.span(quote[:1]) // The string's own last characters may be quotes.
			}
			return true, nil
		default:
			s.at++
		}
	}
	s.at = start
	return true, s.expected(quote + " to close this string")
}
