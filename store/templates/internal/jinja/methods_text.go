package jinja

import (
	"strings"
	"unicode"
)

// characterMethod returns one of the string methods that work character by character.
func characterMethod(name string) filter {
	switch name {
	case "casefold":
		return onText(strings.ToLower)
	case "swapcase":
		return onText(func(s string) string { return strings.Map(otherCase, s) })
	case "expandtabs":
		return methodExpandTabs
	case "isdecimal":
		return consistsOf(unicode.IsDigit)
	case "isnumeric":
		return consistsOf(unicode.IsNumber)
	case "isascii":
		return hasOnly(func(c rune) bool { return c <= unicode.MaxASCII })
	case "isprintable":
		return hasOnly(unicode.IsPrint)
	case "istitle":
		return is(func(v Value) bool {
			s := asText(v)
			return titleAfterUncased(s) == s && strings.ToLower(s) != s
		})
	case "isidentifier":
		return is(func(v Value) bool {
			s := asText(v)
			return s != "" && strings.TrimFunc(s, isWord) == "" && strings.IndexFunc(s, unicode.IsNumber) != 0
		})
	}
	return nil
}

func hasOnly(isOfKind func(rune) bool) filter {
	return is(func(v Value) bool { return strings.TrimFunc(asText(v), isOfKind) == "" })
}

func otherCase(c rune) rune {
	if unicode.IsUpper(c) {
		return unicode.ToLower(c)
	}
	return unicode.ToUpper(c)
}

func methodExpandTabs(_ *run, v Value, args arguments) Value {
	size := asInt(args.bind(optional("tabsize", 8))[0])

	var b strings.Builder
	column := 0
	for _, c := range asText(v) {
		switch {
		case c == '\t' && size > 0:
			b.WriteString(repeatText(" ", size-column%size))
			checkText(b.Len())
			column = 0
		case c == '\n' || c == '\r':
			b.WriteRune(c)
			column = 0
		case c != '\t':
			b.WriteRune(c)
			column++
		}
	}
	return b.String()
}

// between returns s[start:end], and the number of characters before that.
func between(s string, start, end Value) (part string, skipped int) {
	if start == nil && end == nil {
		return s, 0
	}
	chars := []rune(s)
	return string(cut(chars, start, end, nil)), len(chars) - len(cut(chars, start, nil, nil))
}

// finder makes find, index and their like. If the text is required, missing it is an error.
func finder(index func(s, wanted string) int, isRequired bool) filter {
	return func(_ *run, v Value, args arguments) Value {
		a := args.bind(required("text"), optional("start", nil), optional("end", nil))
		part, skipped := between(asText(v), a[1], a[2])

		offset := index(part, asText(a[0]))
		if offset >= 0 {
			return skipped + width(part[:offset])
		}
		if isRequired {
			fail("the text has no %.80q", asText(a[0]))
		}
		return -1
	}
}

func methodCount(_ *run, v Value, args arguments) Value {
	a := args.bind(required("text"), optional("start", nil), optional("end", nil))
	part, _ := between(asText(v), a[1], a[2])
	return strings.Count(part, asText(a[0]))
}
