package logs

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// place is where in a line a text stands. Each has its own delimiter.
type place int

const (
	inBrackets place = iota
	inMessage
	inKey
	inValue
)

// escapeLetters may follow a backslash. Before any other character a
// backslash stands for itself, so that most paths are stored as typed.
const escapeLetters = `\nrx|;=`

// appendEscaped adds s to a line, escaping only what would otherwise end the
// field or the line, or be changed by an editor or a formatter, or act on a terminal.
func appendEscaped(line []byte, s string, at place) []byte {
	for i := 0; i < len(s); {
		r, size := utf8.DecodeRuneInString(s[i:])
		switch {
		case r == '\n':
			line = append(line, `\n`...)
		case r == '\r':
			line = append(line, `\r`...)
		case needsHex(s, i, at):
			for _, b := range []byte(s[i : i+size]) {
				line = fmt.Appendf(line, `\x%02x`, b)
			}
		case isDelimiter(s, i, at), r == '\\' && wouldEscape(s, i+1, at):
			line = append(line, '\\', byte(r))
		default:
			line = append(line, s[i:i+size]...)
		}
		i += size
	}
	return line
}

func needsHex(s string, i int, at place) bool {
	r, size := utf8.DecodeRuneInString(s[i:])
	switch {
	case unicode.IsSpace(r) && (i == 0 || i+size == len(s)):
		return true
	case r == ']':
		return at == inBrackets // So the first "]" always closes the field.
	case r == utf8.RuneError:
		return size == 1
	}
	return unicode.IsControl(r) || r == '\u2028' || r == '\u2029'
}

func isDelimiter(s string, i int, at place) bool {
	switch s[i] {
	case '|':
		return at == inMessage && (i == 0 || s[i-1] == ' ') && (i+1 == len(s) || s[i+1] == ' ')
	case ';':
		return at == inKey || (at == inValue && strings.HasPrefix(s[i+1:], " "))
	case '=':
		return at == inKey
	}
	return false
}

// wouldEscape reports whether a backslash before s[i] would read as an escape.
func wouldEscape(s string, i int, at place) bool {
	return i == len(s) || strings.IndexByte(escapeLetters+"\n\r", s[i]) >= 0 || needsHex(s, i, at)
}

func unescape(s string) string {
	if !strings.Contains(s, `\`) {
		return s
	}
	out := make([]byte, 0, len(s))
	for i := 0; i < len(s); i++ {
		if s[i] != '\\' || i+1 == len(s) || strings.IndexByte(escapeLetters, s[i+1]) < 0 {
			out = append(out, s[i])
			continue
		}
		switch i++; s[i] {
		case 'n':
			out = append(out, '\n')
		case 'r':
			out = append(out, '\r')
		case 'x':
			if b, err := strconv.ParseUint(s[i+1:min(i+3, len(s))], 16, 8); err == nil && i+2 < len(s) {
				out = append(out, byte(b))
				i += 2
			} else {
				out = append(out, `\x`...)
			}
		default:
			out = append(out, s[i])
		}
	}
	return string(out)
}

// cutUnescaped is strings.Cut at the first sep that no backslash escapes.
func cutUnescaped(s, sep string) (before, after string, found bool) {
	for i := 0; i < len(s); i++ {
		if s[i] == '\\' {
			i++
		} else if s[i] == sep[0] && strings.HasPrefix(s[i:], sep) {
			return s[:i], s[i+len(sep):], true
		}
	}
	return s, "", false
}
