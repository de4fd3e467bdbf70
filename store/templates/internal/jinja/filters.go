package jinja

import (
	"math"
	"strconv"
	"strings"
	"unicode"
)

func filterNamed(name string) filter {
	for _, group := range []func(string) filter{valueFilter, textFilter, layoutFilter, listFilter, groupFilter, scribeFilter} {
		if f := group(name); f != nil {
			return f
		}
	}
	fail("unsupported filter %q", name)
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
	}
	return nil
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
	fallback := args.bind(optional("default", 0))[0]
	if n, ok := readNumber(v); ok {
		return truncated(n)
	}
	return fallback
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
	if digits < 0 || digits > 100 {
		fail("round needs a precision from 0 to 100")
	}

	scale := math.Pow10(digits)
	switch asText(a[1]) {
	case "floor":
		return math.Floor(f*scale) / scale
	case "ceil":
		return math.Ceil(f*scale) / scale
	case "common":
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

func filterAbs(_ *run, v Value) Value {
	if math.Signbit(asFloat(v)) {
		return arithmetic("*", -1, v)
	}
	return asNumber(v)
}

func textFilter(name string) filter {
	switch name {
	case "string", "safe":
		return onText(func(s string) string { return s })
	case "upper":
		return onText(strings.ToUpper)
	case "lower":
		return onText(strings.ToLower)
	case "capitalize":
		return onText(capitalize)
	case "title":
		return onText(titleAfterBreaks)
	case "escape", "e":
		return onText(escapeHTML)
	case "trim":
		return stripWith(strings.TrimFunc)
	case "replace":
		return filterReplace
	case "format":
		return filterFormat
	case "indent":
		return filterIndent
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
	s := r.text(v)
	old := r.text(a[0])
	replacement := r.text(a[1])

	count := strings.Count(s, old)
	if limit := a[2]; limit != nil && asInt(limit) >= 0 {
		count = min(count, asInt(limit))
	}

	checkText(product(count, len(replacement)))
	return strings.Replace(s, old, replacement, count)
}

func filterFormat(r *run, v Value, args arguments) Value {
	if len(args.named.keys) == 0 {
		return r.percentFormat(r.text(v), tuple(args.positional))
	}
	if len(args.positional) > 0 {
		fail("format takes named arguments or unnamed ones, not both")
	}
	return r.percentFormat(r.text(v), &args.named)
}

func filterIndent(r *run, v Value, args arguments) Value {
	a := args.bind(optional("width", 4), optional("first", false), optional("blank", false))
	width := a[0]
	alsoFirst := a[1]
	alsoBlank := a[2]

	margin, isText := width.(string)
	if !isText {
		margin = repeatText(" ", asInt(width))
	}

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

func filterTruncate(_ *run, v Value, args arguments) Value {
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
	return kept + end
}
