package jinja

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// method returns the Python method of that name bound to v, or nil.
func method(v Value, name string) function {
	var f filter
	switch v := v.(type) {
	case string:
		f = stringMethod(name)
	case markup:
		f = markupMethod(name)
	case list, tuple:
		f = sequenceMethod(name)
	case *Dict:
		f = dictMethod(name)
		if _, isKey := v.Get(name); f == nil && !isKey {
			f = rareDictMethod(name)
		}
	}
	if f == nil {
		return nil
	}

	return func(r *run, args arguments) Value {
		r.charge(v)
		return f(r, v, args)
	}
}

func sequenceMethod(name string) filter {
	switch name {
	case "index":
		return func(r *run, v Value, args arguments) Value {
			return r.indexOf(r.items(v), args.bind(required("item"))[0])
		}
	case "count":
		return func(r *run, v Value, args arguments) Value {
			wanted := args.bind(required("item"))[0]
			return len(slices.DeleteFunc(slices.Clone(r.items(v)), func(item Value) bool { return !r.equal(item, wanted) }))
		}
	case "copy":
		return plain(filterList)
	}
	return nil
}

func (r *run) indexOf(items list, wanted Value) int {
	i := slices.IndexFunc(items, func(item Value) bool { return r.equal(item, wanted) })
	if i < 0 {
		fail("the list has no item %.80s", r.repr(wanted))
	}
	return i
}

func dictMethod(name string) filter {
	switch name {
	case "get":
		return func(r *run, v Value, args arguments) Value {
			a := args.bind(required("key"), optional("default", nil))
			if r.contains(v, a[0]) {
				return r.item(v, a[0])
			}
			return a[1]
		}
	case "update":
		return methodUpdate
	case "keys":
		return plain(filterList)
	case "items":
		return plain(filterItems)
	case "values":
		return plain(func(_ *run, v Value) Value {
			var values list
			for _, e := range as[*Dict](v, "a dict").entries {
				values = append(values, e.value)
			}
			return values
		})
	}
	return nil
}

func stringMethod(name string) filter {
	switch name {
	case "upper", "lower", "capitalize", "replace":
		return filterNamed(name)
	case "title":
		return onText(titleAfterUncased)
	case "strip":
		return stripWith(strings.TrimFunc)
	case "lstrip":
		return stripWith(strings.TrimLeftFunc)
	case "rstrip":
		return stripWith(strings.TrimRightFunc)
	case "startswith":
		return matchWith(strings.HasPrefix)
	case "endswith":
		return matchWith(strings.HasSuffix)
	case "split":
		return methodSplit
	case "rsplit":
		return methodSplitFromEnd
	case "partition":
		return partitionAt(strings.Index, func(s string) tuple { return tuple{s, "", ""} })
	case "rpartition":
		return partitionAt(strings.LastIndex, func(s string) tuple { return tuple{"", "", s} })
	case "splitlines":
		return func(_ *run, v Value, args arguments) Value {
			return splitLinesKeeping(asText(v), truth(args.bind(optional("keepends", false))[0]))
		}
	case "join":
		return func(r *run, v Value, args arguments) Value {
			return r.join(r.items(args.bind(required("iterable"))[0]), asText(v), asText)
		}
	}
	return formatMethod(name)
}

// titleAfterUncased is str.title, for which "it's" is two words.
func titleAfterUncased(s string) string {
	return recase(s, unicode.ToTitle, func(c rune) bool {
		return !unicode.IsUpper(c) && !unicode.IsLower(c) && !unicode.IsTitle(c)
	})
}

// recase applies initial to the first character of each word, and lowers the rest.
func recase(s string, initial func(rune) rune, endsWord func(rune) bool) string {
	starts := true
	return strings.Map(func(c rune) rune {
		change := unicode.ToLower
		if starts {
			change = initial
		}
		starts = endsWord(c)
		return change(c)
	}, s)
}

func stripWith(trim func(string, func(rune) bool) string) filter {
	return func(r *run, v Value, args arguments) Value {
		chars := args.bind(optional("chars", nil))[0]
		if chars == nil {
			return trim(r.text(v), isSpace)
		}

		set := asText(chars)
		return trim(r.text(v), func(c rune) bool {
			r.spend(len(set))
			return strings.ContainsRune(set, c)
		})
	}
}

func matchWith(has func(s, affix string) bool) filter {
	return func(r *run, v Value, args arguments) Value {
		a := args.bind(required("affix"), optional("start", nil), optional("end", nil))
		s, _ := between(asText(v), a[1], a[2])
		wanted := a[0]
		choices, several := wanted.(tuple)
		if !several {
			choices = tuple{wanted}
		}

		return slices.ContainsFunc(choices, func(affix Value) bool {
			r.charge(affix)
			return has(s, asText(affix))
		})
	}
}

func methodSplit(_ *run, v Value, args arguments) Value {
	a := args.bind(optional("sep", nil), optional("maxsplit", -1))
	rest := asText(v)
	limit := asInt(a[1])
	if a[0] == nil {
		return splitWords(rest, limit)
	}

	separator := asText(a[0])
	if separator == "" {
		fail("cannot split on an empty separator")
	}

	var parts list
	for len(parts) != limit {
		part, tail, found := strings.Cut(rest, separator)
		if !found {
			break
		}
		parts = append(parts, part)
		rest = tail
		checkItems(len(parts))
	}
	return append(parts, rest)
}

// methodSplitFromEnd splits the text backwards, and turns the parts round again.
func methodSplitFromEnd(r *run, v Value, args arguments) Value {
	a := args.bind(optional("sep", nil), optional("maxsplit", -1))
	if a[0] != nil {
		a[0] = backwards(asText(a[0]))
	}

	var parts list
	for _, part := range slices.Backward(r.items(methodSplit(r, backwards(asText(v)), arguments{positional: a}))) {
		parts = append(parts, backwards(asText(part)))
	}
	return parts
}

func backwards(s string) string {
	chars := []rune(s)
	slices.Reverse(chars)
	return string(chars)
}

func partitionAt(index func(s, separator string) int, uncut func(string) tuple) filter {
	return withText(func(s, separator string) Value {
		if separator == "" {
			fail("cannot split on an empty separator")
		}

		at := index(s, separator)
		if at < 0 {
			return uncut(s)
		}
		return tuple{s[:at], separator, s[at+len(separator):]}
	})
}

func splitWords(s string, limit int) list {
	var words list
	for {
		s = strings.TrimLeftFunc(s, isSpace)
		if s == "" {
			return words
		}

		end := strings.IndexFunc(s, isSpace)
		if end < 0 || len(words) == limit {
			end = len(s)
		}
		words = append(words, s[:end])
		s = s[end:]
		checkItems(len(words))
	}
}

func endsLine(c rune) bool {
	switch c {
	case '\n', '\r', '\v', '\f', 0x1c, 0x1d, 0x1e, 0x85, 0x2028, 0x2029:
		return true
	}
	return false
}

func splitLines(s string) list { return splitLinesKeeping(s, false) }

func splitLinesKeeping(s string, keepsEnds bool) list {
	var lines list
	for s != "" {
		end := strings.IndexFunc(s, endsLine)
		if end < 0 {
			return append(lines, s)
		}

		_, size := utf8.DecodeRuneInString(s[end:])
		if strings.HasPrefix(s[end:], "\r\n") {
			size = 2
		}
		next := end + size
		if keepsEnds {
			end = next
		}

		lines = append(lines, s[:end])
		checkItems(len(lines))
		s = s[next:]
	}
	return lines
}
