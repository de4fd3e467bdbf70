package jinja

import (
	"fmt"
	"math"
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
	case list:
		return "[" + r.join(v, ", ", r.repr) + "]"
	case tuple:
		if len(v) == 1 {
			return "(" + r.repr(v[0]) + ",)"
		}
		return "(" + r.join(list(v), ", ", r.repr) + ")"
	case *Dict:
		return "{" + r.join(r.items(v), ", ", func(key Value) string {
			return r.repr(key) + ": " + r.repr(v.values[asText(key)])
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

var conversion = lazyRegexp(`%(?:\(([^)]*)\))?([-+0 ]*)(\d{0,4})(\.\d{1,3})?(?s:(.?))`)

// percentFormat is Python's format % values.
func (r *run) percentFormat(format string, values Value) string {
	queue, isTuple := values.(tuple)
	if !isTuple {
		queue = tuple{values}
	}

	size := 0
	result := conversion().ReplaceAllStringFunc(format, func(match string) string {
		r.step(1)
		part := conversion().FindStringSubmatch(match)
		name := part[1]
		flags := part[2]
		widthAndPrecision := part[3] + part[4]
		verb := part[5]

		var v Value
		switch {
		case match == "%%":
			return "%"
		case name != "":
			v = r.item(as[*Dict](values, "named values for the format"), name)
		case len(queue) == 0:
			fail("the format has more conversions than there are values")
		default:
			v = queue[0]
			queue = queue[1:]
		}

		text := r.convert(v, flags, widthAndPrecision, verb)
		size += len(text)
		checkText(size)
		return text
	})

	if _, named := values.(*Dict); len(queue) > 0 && !named {
		fail("the format has fewer conversions than there are values")
	}
	return result
}

func (r *run) convert(v Value, flags, size, verb string) string {
	switch verb {
	case "s", "r":
		text := r.text(v)
		if verb == "r" {
			text = r.repr(v)
		}
		return fmt.Sprintf("%"+strings.ReplaceAll(flags, "0", "")+size+"s", text)
	case "d", "i":
		return fmt.Sprintf("%"+flags+size+"d", truncated(v))
	case "x", "X", "o":
		return fmt.Sprintf("%"+flags+size+verb, asInt(v))
	case "f", "e":
		return fmt.Sprintf("%"+flags+size+verb, asFloat(v))
	}
	fail("unsupported conversion %q in a format", "%"+verb)
	return ""
}
