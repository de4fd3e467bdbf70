package jinja

import (
	"cmp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// formatMethod returns one of the string methods that format, pad or examine text.
func formatMethod(name string) filter {
	switch name {
	case "format":
		return methodFormat
	case "ljust", "rjust", "center":
		return func(_ *run, v Value, args arguments) Value {
			a := args.bind(required("width"), optional("fillchar", " "))
			return pad(asText(v), asInt(a[0]), asText(a[1]), name)
		}
	case "zfill":
		return func(_ *run, v Value, args arguments) Value {
			return zeroFill(asText(v), asInt(args.bind(required("width"))[0]))
		}
	case "count":
		return withText(func(s, part string) Value { return strings.Count(s, part) })
	case "find":
		return withText(func(s, part string) Value { return charsBefore(s, strings.Index(s, part)) })
	case "rfind":
		return withText(func(s, part string) Value { return charsBefore(s, strings.LastIndex(s, part)) })
	case "index":
		return withText(func(s, part string) Value {
			if !strings.Contains(s, part) {
				fail("the text has no %.80q", part)
			}
			return charsBefore(s, strings.Index(s, part))
		})
	case "removeprefix":
		return withText(func(s, part string) Value { return strings.TrimPrefix(s, part) })
	case "removesuffix":
		return withText(func(s, part string) Value { return strings.TrimSuffix(s, part) })
	case "isdigit":
		return consistsOf(unicode.IsDigit)
	case "isalpha":
		return consistsOf(unicode.IsLetter)
	case "isalnum":
		return consistsOf(func(c rune) bool { return unicode.IsLetter(c) || unicode.IsNumber(c) })
	case "isspace":
		return consistsOf(isSpace)
	case "islower", "isupper":
		return testNamed(strings.TrimPrefix(name, "is"))
	}
	return nil
}

// charsBefore turns an offset in bytes into one in characters, and leaves -1 as it is.
func charsBefore(s string, offset int) int {
	if offset < 0 {
		return offset
	}
	return utf8.RuneCountInString(s[:offset])
}

func consistsOf(isOfKind func(rune) bool) filter {
	return is(func(v Value) bool { return v != "" && strings.TrimFunc(asText(v), isOfKind) == "" })
}

func withText(f func(s, part string) Value) filter {
	return func(_ *run, v Value, args arguments) Value {
		return f(asText(v), asText(args.bind(required("text"))[0]))
	}
}

func zeroFill(s string, width int) string {
	sign := ""
	if strings.HasPrefix(s, "-") || strings.HasPrefix(s, "+") {
		sign = s[:1]
	}
	return sign + pad(s[len(sign):], max(width, 0)-len(sign), "0", "rjust")
}

var (
	fieldPattern = lazyRegexp(`\{\{|\}\}|\{([^{}:]*)(?::([^{}]*))?\}`)
	specPattern  = lazyRegexp(`^(?:(.)?([<>^]))?(0?)(\d{0,4})(\.\d{1,3})?([sdfx%]?)$`)
)

// methodFormat is Python's str.format.
func methodFormat(r *run, v Value, args arguments) Value {
	next := 0
	size := 0
	return fieldPattern().ReplaceAllStringFunc(asText(v), func(field string) string {
		r.step(1)
		if field == "{{" || field == "}}" {
			return field[:1]
		}

		part := fieldPattern().FindStringSubmatch(field)
		name := part[1]
		if name == "" {
			name = strconv.Itoa(next)
			next++
		}
		var from Value = &args.named
		if unicode.IsDigit(rune(name[0])) {
			from = args.positional
		}

		text := r.formatField(r.follow(from, name), part[2])
		size += len(text)
		checkText(size)
		return text
	})
}

func (r *run) formatField(v Value, spec string) string {
	part := specPattern().FindStringSubmatch(spec)
	if part == nil || (part[5] != "" && part[6] == "" && !isA[string](v)) {
		fail("unsupported format %q", spec)
	}
	fill := cmp.Or(part[1], part[3], " ")
	align := part[2]
	width, _ := strconv.Atoi(part[4]) // It is 0 if there is none.
	precision := part[5]

	var text string
	if verb := cmp.Or(part[6], "s"); verb == "%" {
		text = r.convert(asFloat(v)*100, "", precision, "f") + "%"
	} else {
		text = r.convert(v, "", precision, verb)
	}

	_, isNumber := number(v)
	switch {
	case align == "" && isNumber && fill == "0":
		return zeroFill(text, width)
	case align == ">" || (align == "" && isNumber):
		return pad(text, width, fill, "rjust")
	case align == "^": // Unlike center, it puts an odd space on the right.
		text = repeatText(fill, (width-utf8.RuneCountInString(text))/2) + text
	}
	return pad(text, width, fill, "ljust")
}
