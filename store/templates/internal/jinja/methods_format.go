package jinja

import (
	"strings"
	"unicode"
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
	case "format_map":
		return methodFormatMap
	case "count":
		return methodCount
	case "find", "index":
		return finder(strings.Index, name == "index")
	case "rfind", "rindex":
		return finder(strings.LastIndex, name == "rindex")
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
	return characterMethod(name)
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
