package tree

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// naming turns a name on disk into the name to show, before any format escapes it.
type naming struct {
	sanitize bool
}

// name also serves for the target of a link, whose slashes it keeps.
func (n naming) name(name string) string {
	if !n.sanitize {
		return name
	}
	return strings.Map(func(r rune) rune {
		if r < utf8.RuneSelf && (unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune("._-/", r)) {
			return r
		}
		return '_'
	}, name)
}

// isPlain reports whether text needs no escaping in any format, as most names do.
func isPlain(text string) bool {
	for i := range len(text) {
		c := text[i]
		isPrintable := ' ' <= c && c <= '~'
		isSign := c == '"' || c == '\\' || c == '&' || c == '<' || c == '>'
		if !isPrintable || isSign {
			return false
		}
	}
	return true
}

// isUnsafe reports whether r could drive a terminal, break a line, reorder the text around it, or is
// barred from XML.
func isUnsafe(r rune) bool {
	return unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) ||
		r == '\u2028' || r == '\u2029' || r == 0xfffe || r == 0xffff
}

// notUTF8 is what an escaper is given for a byte that is no part of a character.
const notUTF8 = -1

// An escaper returns what to write for r, whose bytes are raw.
type escaper func(r rune, raw string) string

func appendEscaped(b []byte, text string, escape escaper) []byte {
	if isPlain(text) {
		return append(b, text...)
	}

	for text != "" {
		r, width := utf8.DecodeRuneInString(text)
		if r == utf8.RuneError && width == 1 {
			r = notUTF8
		}

		b = append(b, escape(r, text[:width])...)
		text = text[width:]
	}
	return b
}

func appendText(b []byte, text string) []byte { return appendEscaped(b, text, escapeText) }
func appendXML(b []byte, text string) []byte  { return appendEscaped(b, text, escapeXML) }

func appendJSON(b []byte, text string) []byte {
	b = append(b, '"')
	b = appendEscaped(b, text, escapeJSON)
	return append(b, '"')
}

func escapeText(r rune, raw string) string {
	switch {
	case r == notUTF8, r < utf8.RuneSelf && isUnsafe(r):
		return fmt.Sprintf(`\x%02x`, raw[0])
	case isUnsafe(r):
		return fmt.Sprintf(`\u%04x`, r)
	}
	return raw
}

func escapeXML(r rune, raw string) string {
	switch {
	case r == '&':
		return "&amp;"
	case r == '<':
		return "&lt;"
	case r == '>':
		return "&gt;"
	case r == '"':
		return "&quot;"
	case r < ' ' && r != '\t' && r != '\n' && r != '\r', r == 0xfffe, r == 0xffff:
		// XML 1.0 cannot hold these, even as references.
		return escapeText(r, raw)
	case isUnsafe(r):
		return "&#" + strconv.Itoa(int(r)) + ";"
	}
	return raw
}

func escapeJSON(r rune, raw string) string {
	switch {
	case r == notUTF8:
		return `\` + escapeText(r, raw)
	case r == '"', r == '\\':
		return `\` + raw
	case isUnsafe(r):
		return fmt.Sprintf(`\u%04x`, r)
	}
	return raw
}

// escapePath writes the escapes of C, as git does inside a quoted path.
func escapePath(r rune, raw string) string {
	if i := strings.Index("\a\b\t\n\v\f\r\"\\", raw); i >= 0 {
		return `\` + `abtnvfr"\`[i:i+1]
	}
	if r != notUTF8 && !isUnsafe(r) {
		return raw
	}

	var octal []byte
	for _, c := range []byte(raw) {
		octal = fmt.Appendf(octal, `\%03o`, c)
	}
	return string(octal)
}

// appendPath appends dir+name, in quotes if anything in it had to be escaped, and then tail.
func appendPath(b []byte, dir, name, tail string) []byte {
	start := len(b)
	b = appendEscaped(b, dir, escapePath)
	b = appendEscaped(b, name, escapePath)

	if wasEscaped := len(b)-start > len(dir)+len(name); wasEscaped {
		b = append(slices.Insert(b, start, '"'), '"')
	}
	return append(b, tail...)
}

// plural returns "1 file" or "2 files".
func plural(count int, noun string) string {
	if count != 1 {
		noun += "s"
	}
	return strconv.Itoa(count) + " " + noun
}
