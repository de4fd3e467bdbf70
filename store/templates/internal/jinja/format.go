package jinja

import (
	"cmp"
	"math"
	"strconv"
	"strings"
	"unicode"
)

var (
	fieldPattern = lazyRegexp(`\{\{|\}\}|\{((?:[^{}:!\[]|\[[^\]{}]*\])*)(?:!([rsa]))?(?::((?:[^{}]|\{[^{}]*\})*))?\}`)
	partPattern  = lazyRegexp(`\[[^\]]*\]|[^.\[]+`)
	specPattern  = lazyRegexp(`(?s)^(?:(.)?([<>^=]))?([-+ ]?)(z?)(#?)(0?)(\d{0,4})([,_]?)(?:\.(\d{1,3}))?([bcdeEfFgGnosxX%]?)$`)
)

// formatter fills the fields of Python's str.format.
type formatter struct {
	*run
	positional list
	named      Value
	next       int  // The argument of the next field that has no name.
	escapes    bool // The format is markup.
}

func methodFormat(r *run, v Value, args arguments) Value {
	return (&formatter{run: r, positional: args.positional, named: &args.named}).format(v)
}

func methodFormatMap(r *run, v Value, args arguments) Value {
	return (&formatter{run: r, named: args.bind(required("mapping"))[0]}).format(v)
}

func (f *formatter) format(format Value) Value {
	if f.escapes = f.mixesMarkup(format); f.escapes {
		return markup(f.fill(asText(format)))
	}
	return f.fill(asText(format))
}

func (f *formatter) fill(format string) string {
	return f.replaceAll(fieldPattern(), format, func(field string) string {
		if field == "{{" || field == "}}" {
			return field[:1]
		}

		part := fieldPattern().FindStringSubmatch(field)
		v := f.argument(part[1])
		if conversion := part[2]; conversion != "" {
			v = f.convert(v, "", "", conversion)
		}

		text := f.formatField(v, f.fill(part[3]))
		if f.escapes && !isA[markup](v) {
			return escapeHTML(text)
		}
		return text
	})
}

// argument looks up a field's name, such as 0, user.name or rows[1].
func (f *formatter) argument(name string) Value {
	if name == "" || name[0] == '.' || name[0] == '[' {
		name = strconv.Itoa(f.next) + name
		f.next++
	}

	v := f.named
	if unicode.IsDigit(rune(name[0])) {
		v = f.positional
	}
	for _, part := range partPattern().FindAllString(name, maxSteps) {
		v = f.item(v, indexOrName(strings.Trim(part, "[]")))
	}
	return v
}

// spec is what follows the colon in a field.
type spec struct {
	fill, align, sign, separator, verb string
	width, precision                   int // The precision is -1 if there is none.
	dropsMinusOfZero, isAlternate      bool
}

func readSpec(text string, forNumber bool) spec {
	part := specPattern().FindStringSubmatch(text)
	if part == nil {
		fail("unsupported format %.80q", text)
	}

	s := spec{
		fill: cmp.Or(part[1], part[6], " "), align: part[2], sign: strings.Trim(part[3], "-"), separator: part[8], verb: part[10],
		dropsMinusOfZero: part[4] != "", isAlternate: part[5] != "",
	}
	s.width, _ = strconv.Atoi(part[7]) // It is 0 if there is none.
	s.precision, _ = strconv.Atoi(cmp.Or(part[9], "-1"))

	if forNumber && part[6] != "" {
		s.align = cmp.Or(s.align, "=")
	} else if forNumber {
		s.align = cmp.Or(s.align, ">")
	}
	return s
}

func (r *run) formatField(v Value, text string) string {
	s := readSpec(text, isNumber(v))
	switch {
	case text == "":
		return r.text(v)
	case s.verb == "c":
		return s.pad("", character(v))
	case s.verb != "s" && (s.verb != "" || isNumber(v)):
		return s.number(asNumber(v))
	case s.sign != "" || s.separator != "" || s.isAlternate || s.align == "=":
		fail("the format %.80q is for a number, not %s", text, kind(v))
	}

	chars := []rune(r.text(v))
	if s.precision >= 0 {
		chars = chars[:min(s.precision, len(chars))]
	}
	return s.pad("", string(chars))
}

func character(v Value) string {
	if isText(v) && width(asText(v)) == 1 {
		return asText(v)
	}
	if code := asInt(v); code < 0 || code > unicode.MaxRune {
		fail("no character has the number %d", code)
	}
	return string(rune(asInt(v)))
}

func (s spec) pad(prefix, text string) string {
	missing := s.width - width(prefix+text)
	switch s.align {
	case "=":
		return prefix + repeatText(s.fill, missing) + text
	case ">":
		return repeatText(s.fill, missing) + prefix + text
	case "^":
		return repeatText(s.fill, missing/2) + prefix + text + repeatText(s.fill, missing-missing/2)
	}
	return prefix + text + repeatText(s.fill, missing)
}

func (s spec) number(n Value) string {
	base := map[string]int{"b": 2, "o": 8, "d": 10, "x": 16, "X": 16}[s.verb]
	if isA[int](n) && (s.verb == "" || s.verb == "n") {
		base = 10
	}

	var text string
	if base == 0 {
		text = s.float(asFloat(n))
	} else {
		text = strconv.FormatInt(int64(truncated(n)), base)
	}

	prefix := s.sign
	text, isNegative := strings.CutPrefix(text, "-")
	if isNegative && (!s.dropsMinusOfZero || strings.Trim(text, "0.e+%") != "") {
		prefix = "-"
	}
	if base != 0 {
		text = pad(text, s.precision, "0", "rjust")
	}

	groupSize := 3
	rest := strings.TrimLeft(text, "0123456789")
	if base != 0 && base != 10 {
		groupSize = 4
		rest = ""
		if s.isAlternate {
			prefix += "0" + s.verb
		}
	}

	text = s.group(strings.TrimSuffix(text, rest), groupSize, s.width-len(prefix+rest)) + rest
	if s.verb != strings.ToLower(s.verb) {
		text = strings.ToUpper(text)
	}
	return s.pad(prefix, text)
}

// group puts separators among digits, and among the zeros that fill the room before them.
func (s spec) group(digits string, size, room int) string {
	if s.separator == "" || digits == "" {
		return digits
	}
	if s.fill == "0" && s.align == "=" {
		digits = pad(digits, room-(room-1)/(size+1), "0", "rjust")
	}

	var b strings.Builder
	for i, digit := range digits {
		if i > 0 && (len(digits)-i)%size == 0 {
			b.WriteString(s.separator)
		}
		b.WriteRune(digit)
	}
	return b.String()
}

func (s spec) float(f float64) string {
	verb := strings.ToLower(s.verb)
	unit := ""
	if verb == "%" {
		f *= 100
		verb = "f"
		unit = "%"
	}
	if math.IsNaN(f) || math.IsInf(f, 0) {
		return floatText(f) + unit
	}
	if verb == "" && s.precision < 0 {
		return s.withPoint(floatText(f))
	}

	precision := s.precision
	if precision < 0 {
		precision = 6
	}
	if verb != "e" && verb != "f" {
		return s.significant(f, max(precision, 1))
	}
	return s.withPoint(strconv.FormatFloat(f, verb[0], precision, 64)) + unit
}

// significant writes so many digits of f, with an exponent if it is very large or small.
func (s spec) significant(f float64, digits int) string {
	text, power, _ := strings.Cut(strconv.FormatFloat(f, 'e', digits-1, 64), "e")
	exponent, _ := strconv.Atoi(power)
	power = "e" + power

	limit := digits
	if s.verb == "" {
		limit-- // That form always has a digit after the point.
	}
	if exponent >= -4 && exponent < limit {
		text = strconv.FormatFloat(f, 'f', digits-1-exponent, 64)
		power = ""
	}

	if strings.Contains(text, ".") && !s.isAlternate {
		text = strings.TrimSuffix(strings.TrimRight(text, "0"), ".")
	}
	if s.verb == "" && power == "" && !strings.Contains(text, ".") {
		text += ".0"
	}
	return s.withPoint(text + power)
}

// withPoint gives the alternate form its decimal point.
func (s spec) withPoint(text string) string {
	if !s.isAlternate || strings.Contains(text, ".") {
		return text
	}
	rest := strings.TrimLeft(text, "-0123456789")
	return strings.TrimSuffix(text, rest) + "." + rest
}
