package jinja

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode"
)

// text is Python's str().
func (r *run) text(v Value) string {
	switch v := defined(v).(type) {
	case string:
		r.spend(len(v))
		return v
	case omitted:
		return ""
	}
	return r.repr(v)
}

// repr is Python's repr().
func (r *run) repr(v Value) string {
	defer r.nest()()
	r.charge(v)

	switch v := v.(type) {
	case nil:
		return "None"
	case bool:
		if v {
			return "True"
		}
		return "False"
	case int:
		return strconv.Itoa(v)
	case float64:
		return floatText(v)
	case string:
		return quoteText(v)
	case markup:
		return quoteText(string(v))
	case list:
		return "[" + r.join(v, ", ", r.repr) + "]"
	case tuple:
		if len(v) == 1 {
			return "(" + r.repr(v[0]) + ",)"
		}
		return "(" + r.join(list(v), ", ", r.repr) + ")"
	case *Dict:
		return "{" + r.join(r.items(v), ", ", func(key Value) string {
			value, _ := v.find(r.identity(key))
			return r.repr(key) + ": " + r.repr(value)
		}) + "}"
	}
	fail("cannot print %s", kind(v))
	return ""
}

func (r *run) join(items list, separator string, show func(Value) string) string {
	var b strings.Builder
	for i, item := range items {
		if i > 0 {
			b.WriteString(separator)
		}
		b.WriteString(show(item))
		checkText(b.Len())
	}
	r.spend(b.Len())
	return b.String()
}

// replaceAll replaces each match of a pattern, within the limits.
func (r *run) replaceAll(pattern *regexp.Regexp, s string, replace func(match string) string) string {
	size := 0
	return pattern.ReplaceAllStringFunc(s, func(match string) string {
		r.step(1)
		text := replace(match)
		size += len(text)
		checkText(size)
		return text
	})
}

func floatText(f float64) string {
	size := math.Abs(f)
	switch {
	case math.IsNaN(f):
		return "nan"
	case math.IsInf(f, 1):
		return "inf"
	case math.IsInf(f, -1):
		return "-inf"
	case size != 0 && (size < 1e-4 || size >= 1e16):
		return strconv.FormatFloat(f, 'e', -1, 64)
	case f == math.Trunc(f):
		return strconv.FormatFloat(f, 'f', 1, 64)
	}
	return strconv.FormatFloat(f, 'f', -1, 64)
}

func quoteText(s string) string {
	quote := '\''
	if strings.Contains(s, "'") && !strings.Contains(s, `"`) {
		quote = '"'
	}

	var b strings.Builder
	b.WriteRune(quote)
	for _, c := range s {
		switch {
		case c == quote || c == '\\':
			b.WriteString(`\` + string(c))
		case unicode.IsPrint(c):
			b.WriteRune(c)
		case c == '\n' || c == '\r' || c == '\t' || c > 0xff:
			b.WriteString(strings.Trim(strconv.QuoteRuneToASCII(c), "'"))
		default:
			fmt.Fprintf(&b, `\x%02x`, c)
		}
	}
	b.WriteRune(quote)
	return b.String()
}

var conversion = lazyRegexp(`%(?:\(([^)]*)\))?([-+0 #]*)(\*|\d{0,4})(?:(\.)(\*|\d{0,3}))?[hlL]?(?s:(.?))`)

// percentFormat is Python's format % values.
func (r *run) percentFormat(format, values Value) Value {
	queue, isTuple := values.(tuple)
	if !isTuple {
		queue = tuple{values}
	}
	rest := arguments{positional: list(queue)}
	take := func() Value {
		if len(rest.positional) == 0 {
			fail("the format has more conversions than there are values")
		}
		return rest.shift("a value")
	}

	result := r.replaceAll(conversion(), r.text(format), func(match string) string {
		if match == "%%" {
			return "%"
		}

		part := conversion().FindStringSubmatch(match)
		name := part[1]
		flags := part[2]
		size := starOr(part[3], take) + part[4] + starOr(part[5], take)
		verb := part[6]

		var v Value
		if name != "" {
			v = r.item(as[*Dict](values, "named values for the format"), name)
		} else {
			v = take()
		}
		if r.mixesMarkup(format) && !isA[markup](v) {
			return escapeHTML(r.convert(v, flags, size, verb))
		}
		return r.convert(v, flags, size, verb)
	})

	if _, named := values.(*Dict); len(rest.positional) > 0 && !named {
		fail("the format has fewer conversions than there are values")
	}
	if r.mixesMarkup(format) {
		return markup(result)
	}
	return result
}

// starOr returns a width or a precision, which for "*" is the next value.
func starOr(size string, take func() Value) string {
	if size != "*" {
		return size
	}

	n := asInt(take())
	if n < -9999 || n > 9999 {
		fail("%d is too large for a format", n)
	}
	return strconv.Itoa(n)
}

func (r *run) convert(v Value, flags, size, verb string) string {
	asString := "%" + strings.NewReplacer("0", "", "#", "").Replace(flags) + size + "s"
	switch verb {
	case "s":
		return fmt.Sprintf(asString, r.text(v))
	case "r":
		return fmt.Sprintf(asString, r.repr(v))
	case "a":
		return fmt.Sprintf(asString, r.replaceAll(beyondASCIIPattern(), r.repr(v), escapeCharacter))
	case "c":
		return fmt.Sprintf(asString, character(v))
	case "d", "i", "u":
		return percentSpec(flags, size, "d").number(truncated(v))
	case "x", "X", "o":
		return percentSpec(flags, size, verb).number(asInt(v))
	case "f", "F", "e", "E", "g", "G":
		return percentSpec(flags, size, verb).number(asFloat(v))
	}
	fail("unsupported conversion %q in a format", "%"+verb)
	return ""
}

// percentSpec says the same as a conversion of a number.
func percentSpec(flags, size, verb string) spec {
	has := func(flag string) string {
		if strings.Contains(flags, flag) {
			return flag
		}
		return ""
	}
	if strings.HasSuffix(size, ".") {
		size += "0"
	}

	size, isNegative := strings.CutPrefix(size, "-")
	if isNegative || has("-") != "" {
		return readSpec("<"+cmp.Or(has("+"), has(" "))+has("#")+size+verb, true)
	}
	return readSpec(cmp.Or(has("+"), has(" "))+has("#")+has("0")+size+verb, true)
}

var beyondASCIIPattern = lazyRegexp(`[^\x00-\x7f]`)

func escapeCharacter(char string) string {
	if c := []rune(char)[0]; c <= 0xff {
		return fmt.Sprintf(`\x%02x`, c)
	}
	return strings.Trim(strconv.QuoteToASCII(char), `"`)
}
