package jinja

import (
	"cmp"
	"math"
	"strconv"
	"strings"
	"unicode"
)

func filterNamed(name string) filter {
	f := findFilter(name)
	if f == nil {
		fail("unsupported filter %q", name)
	}
	return f
}

func findFilter(name string) filter {
	for _, group := range []func(string) filter{valueFilter, textFilter, layoutFilter, htmlFilter, listFilter, groupFilter, scribeFilter} {
		if f := group(name); f != nil {
			return f
		}
	}
	return nil
}

// plain makes a filter that takes no arguments.
func plain(f func(*run, Value) Value) filter {
	return func(r *run, v Value, args arguments) Value {
		args.bind()
		return f(r, v)
	}
}

func onText(f func(string) string) filter {
	return plain(func(r *run, v Value) Value { return f(r.text(v)) })
}

func valueFilter(name string) filter {
	switch name {
	case "default", "d":
		return filterDefault
	case "int":
		return filterInt
	case "float":
		return filterFloat
	case "round":
		return filterRound
	case "abs":
		return plain(filterAbs)
	case "tojson":
		return filterToJSON
	case "pprint":
		return plain(filterPretty)
	case "attr":
		return filterAttr
	}
	return nil
}

// filterAttr is subject.name, but never gives the value of a dict's key.
func filterAttr(r *run, v Value, args arguments) Value {
	name := asText(args.bind(required("name"))[0])
	if m := method(v, name); m != nil {
		return m
	}
	if isA[*Dict](v) {
		return undefinedf("a dict has no attribute %.80q", name)
	}
	return r.item(v, name)
}

func filterDefault(_ *run, v Value, args arguments) Value {
	a := args.bind(optional("default_value", ""), optional("boolean", false))
	fallback := a[0]
	alsoIfFalse := a[1]

	if !isDefined(v) || (truth(alsoIfFalse) && !truth(v)) {
		return fallback
	}
	return v
}

// readNumber returns a number, or the one that a string spells.
func readNumber(v Value) (Value, bool) {
	text, ok := defined(v).(string)
	if !ok {
		return number(v)
	}
	return number(decodeNumber(strings.TrimFunc(text, isSpace)))
}

func filterInt(_ *run, v Value, args arguments) Value {
	a := args.bind(optional("default", 0), optional("base", 10))
	fallback := a[0]
	if text, ok := defined(v).(string); ok {
		if n, ok := readInteger(text, asInt(a[1])); ok {
			return n
		}
	}

	if n, ok := readNumber(v); ok {
		return truncated(n)
	}
	return fallback
}

// readInteger reads digits in a base, which may have that base's prefix. With base 0 the prefix decides.
func readInteger(text string, base int) (int, bool) {
	text = strings.ToLower(strings.TrimFunc(text, isSpace))
	digits := strings.TrimLeft(text, "+-")
	sign := strings.TrimSuffix(text, digits)

	if hasBasePrefix(digits) {
		if named := map[byte]int{'b': 2, 'o': 8, 'x': 16}[digits[1]]; base == 0 || base == named {
			base = named
			digits = digits[2:]
		}
	}
	n, err := strconv.ParseInt(sign+digits, cmp.Or(base, 10), 0)
	return int(n), err == nil
}

func filterFloat(_ *run, v Value, args arguments) Value {
	fallback := args.bind(optional("default", 0.0))[0]
	if n, ok := readNumber(v); ok {
		return asFloat(n)
	}
	return fallback
}

func filterRound(_ *run, v Value, args arguments) Value {
	a := args.bind(optional("precision", 0), optional("method", "common"))
	digits := asInt(a[0])
	f := asFloat(v)
	if digits < -100 || digits > 100 {
		fail("round needs a precision from -100 to 100")
	}

	scale := math.Pow10(digits)
	switch asText(a[1]) {
	case "floor":
		return math.Floor(f*scale) / scale
	case "ceil":
		return math.Ceil(f*scale) / scale
	case "common":
		if digits < 0 {
			return roundToTens(asNumber(v), math.Pow10(-digits))
		}
		if n, ok := asNumber(v).(int); ok {
			return n
		}
		// Printing rounds the exact binary value, as Python does; its result always parses.
		rounded, _ := strconv.ParseFloat(strconv.FormatFloat(f, 'f', digits, 64), 64)
		return rounded
	}
	fail("round needs the method common, floor or ceil")
	return nil
}

func roundToTens(n Value, unit float64) Value {
	rounded := math.RoundToEven(asFloat(n)/unit) * unit
	if isA[int](n) {
		return truncated(rounded)
	}
	return rounded
}

func filterAbs(_ *run, v Value) Value {
	if math.Signbit(asFloat(v)) {
		return arithmetic("*", -1, v)
	}
	return asNumber(v)
}

func textFilter(name string) filter {
	switch name {
	case "string":
		return keepingMarkup(onText(func(s string) string { return s }))
	case "upper":
		return keepingMarkup(onText(strings.ToUpper))
	case "lower":
		return keepingMarkup(onText(strings.ToLower))
	case "capitalize":
		return keepingMarkup(onText(capitalize))
	case "title":
		return onText(titleAfterBreaks)
	case "trim":
		return keepingMarkup(stripWith(strings.TrimFunc))
	case "replace":
		return filterReplace
	case "format":
		return filterFormat
	case "indent":
		return keepingMarkup(filterIndent)
	case "truncate":
		return filterTruncate
	}
	return nil
}

func capitalize(s string) string {
	return recase(s, unicode.ToTitle, func(rune) bool { return false })
}

// titleAfterBreaks is the title filter, for which "it's" is one word.
func titleAfterBreaks(s string) string {
	return recase(s, unicode.ToUpper, func(c rune) bool {
		return isSpace(c) || strings.ContainsRune("-({[<", c)
	})
}

func escapeHTML(s string) string {
	return strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", `"`, "&#34;", "'", "&#39;").Replace(s)
}

func filterReplace(r *run, v Value, args arguments) Value {
	a := args.bind(required("old"), required("new"), optional("count", nil))
	if r.mixesMarkup(v, a[0], a[1]) {
		v = markup(r.escaped(v))
		a[1] = r.escaped(a[1])
	} else {
		v = bare(v)
	}

	s := r.text(v)
	old := r.text(a[0])
	replacement := r.text(a[1])

	count := strings.Count(s, old)
	if limit := a[2]; limit != nil && asInt(limit) >= 0 {
		count = min(count, asInt(limit))
	}

	checkText(product(count, len(replacement)))
	return markedLike(v, strings.Replace(s, old, replacement, count))
}

func filterFormat(r *run, v Value, args arguments) Value {
	if len(args.named.entries) == 0 {
		return r.percentFormat(v, tuple(args.positional))
	}
	if len(args.positional) > 0 {
		fail("format takes named arguments or unnamed ones, not both")
	}
	return r.percentFormat(v, &args.named)
}

// indentation is a string as it is, or so many spaces.
func indentation(v Value) string {
	if isText(v) {
		return asText(v)
	}
	return repeatText(" ", asInt(v))
}

func filterIndent(r *run, v Value, args arguments) Value {
	a := args.bind(optional("width", 4), optional("first", false), optional("blank", false))
	margin := indentation(a[0])
	alsoFirst := a[1]
	alsoBlank := a[2]

	r.charge(margin)
	lines := splitLines(asText(v) + "\n")
	r.charge(lines)
	checkText(product(len(lines), len(margin)))

	for i, line := range lines {
		switch {
		case i == 0 && !truth(alsoFirst):
		case i > 0 && line == "" && !truth(alsoBlank):
		default:
			lines[i] = margin + asText(line)
		}
	}
	return r.join(lines, "\n", asText)
}

func filterTruncate(r *run, v Value, args arguments) Value {
	a := args.bind(optional("length", 255), optional("killwords", false), optional("end", "..."), optional("leeway", 5))
	chars := []rune(asText(v))
	length := asInt(a[0])
	cutsWords := a[1]
	end := asText(a[2])
	leeway := asInt(a[3])
	endLength := len([]rune(end))

	if length < endLength || leeway < 0 {
		fail("truncate needs a length of at least %d and a leeway of at least 0", endLength)
	}
	if len(chars)-length <= leeway {
		return v
	}

	kept := string(chars[:length-endLength])
	if space := strings.LastIndexByte(kept, ' '); space >= 0 && !truth(cutsWords) {
		kept = kept[:space]
	}
	return r.operate("+", markedLike(v, kept), a[2])
}
