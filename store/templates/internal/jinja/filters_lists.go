package jinja

import (
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

func listFilter(name string) filter {
	switch name {
	case "length", "count":
		return plain(filterLength)
	case "list":
		return plain(filterList)
	case "items":
		return plain(filterItems)
	case "first":
		return plain(func(r *run, v Value) Value { return element(r.items(v), 0) })
	case "last":
		return plain(func(r *run, v Value) Value { return element(r.items(v), -1) })
	case "random":
		return plain(filterRandom)
	case "reverse":
		return plain(filterReverse)
	case "join":
		return filterJoin
	case "sum":
		return filterSum
	case "sort":
		return filterSort
	case "dictsort":
		return filterDictSort
	case "unique":
		return filterUnique
	case "min":
		return extreme(1)
	case "max":
		return extreme(-1)
	case "map":
		return filterMap
	case "select", "reject", "selectattr", "rejectattr":
		return selection(strings.HasPrefix(name, "select"), strings.HasSuffix(name, "attr"))
	}
	return nil
}

func filterLength(r *run, v Value) Value {
	switch v := bare(v).(type) {
	case *loop:
		return len(v.items)
	case string:
		return utf8.RuneCountInString(v)
	case list:
		return len(v)
	}
	return len(r.items(v))
}

func filterList(r *run, v Value) Value { return r.items(v) }

func filterItems(_ *run, v Value) Value {
	if !isDefined(v) {
		return list{}
	}
	return as[*Dict](v, "a dict").pairs()
}

func filterReverse(r *run, v Value) Value {
	items := slices.Clone(r.items(v))
	slices.Reverse(items)
	if isText(v) {
		return markedLike(v, r.join(items, "", asText))
	}
	return items
}

// follow looks up an "attribute" argument in v: none, an index or a dotted path.
func (r *run) follow(v, path Value) Value {
	r.charge(path)
	if path == nil {
		return v
	}

	dotted, ok := bare(path).(string)
	if !ok {
		return r.item(v, path)
	}

	for part := range strings.SplitSeq(dotted, ".") {
		v = r.item(v, indexOrName(part))
	}
	return v
}

func indexOrName(part string) Value {
	if index, err := strconv.Atoi(part); err == nil {
		return index
	}
	return part
}

func filterJoin(r *run, v Value, args arguments) Value {
	a := args.bind(optional("d", ""), optional("attribute", nil))
	items := slices.Clone(r.items(v))
	for i, item := range items {
		items[i] = r.follow(item, a[1])
	}

	if r.mixesMarkup(a[0]) || r.mixesMarkup(items...) {
		return markup(r.join(items, r.escaped(a[0]), r.escaped))
	}
	return r.join(items, r.text(a[0]), r.text)
}

func filterSum(r *run, v Value, args arguments) Value {
	a := args.bind(optional("attribute", nil), optional("start", 0))
	total := a[1]
	for _, item := range r.items(v) {
		total = r.operate("+", total, r.follow(item, a[0]))
		r.charge(total)
	}
	return total
}

func (r *run) sortKey(caseSensitive, path Value) func(Value) Value {
	return func(item Value) Value {
		key := r.follow(item, path)
		r.charge(key)
		if s, ok := bare(key).(string); ok && !truth(caseSensitive) {
			return strings.ToLower(s)
		}
		return key
	}
}

// sorted is a stable sort: ascending if direction is 1, descending if it is -1.
func (r *run) sorted(items list, key func(Value) Value, direction int) list {
	return slices.SortedStableFunc(slices.Values(items), func(a, b Value) int {
		return direction * r.compare(key(a), key(b))
	})
}

func filterSort(r *run, v Value, args arguments) Value {
	a := args.bind(optional("reverse", false), optional("case_sensitive", false), optional("attribute", nil))
	direction := 1
	if truth(a[0]) {
		direction = -1
	}
	if !isText(a[2]) || !strings.Contains(asText(a[2]), ",") {
		return r.sorted(r.items(v), r.sortKey(a[1], a[2]), direction)
	}

	return r.sorted(r.items(v), func(item Value) Value {
		var keys list
		for path := range strings.SplitSeq(asText(a[2]), ",") {
			keys = append(keys, r.sortKey(a[1], path)(item))
		}
		return keys
	}, direction)
}

func extreme(direction int) filter {
	return func(r *run, v Value, args arguments) Value {
		a := args.bind(optional("case_sensitive", false), optional("attribute", nil))
		return element(r.sorted(r.items(v), r.sortKey(a[0], a[1]), direction), 0)
	}
}

func filterUnique(r *run, v Value, args arguments) Value {
	a := args.bind(optional("case_sensitive", false), optional("attribute", nil))
	keyOf := r.sortKey(a[0], a[1])

	var kept, keys list
	for _, item := range r.items(v) {
		if key := keyOf(item); !r.contains(keys, key) {
			kept = append(kept, item)
			keys = append(keys, key)
		}
	}
	return kept
}

// shift takes the first positional argument.
func (a *arguments) shift(what string) Value {
	if len(a.positional) == 0 {
		fail("%s needs %s", a.callee, what)
	}
	first := a.positional[0]
	a.positional = a.positional[1:]
	return first
}

// each returns what f gives for every item of v. To it, a false v is empty.
func (r *run) each(v Value, f func(Value) Value) list {
	defer r.nest()()
	var results list
	if truth(v) {
		for _, item := range r.items(v) {
			r.charge(item)
			result := f(item)
			r.charge(result)
			results = append(results, result)
		}
	}
	return results
}

func filterMap(r *run, v Value, args arguments) Value {
	if len(args.positional) > 0 {
		args.callee = asText(args.shift("a filter"))
		apply := filterNamed(args.callee)
		return r.each(v, func(item Value) Value { return apply(r, item, args) })
	}

	a := args.bind(required("attribute"), optional("default", nil))
	return r.each(v, func(item Value) Value {
		if found := r.follow(item, a[0]); isDefined(found) || a[1] == nil {
			return found
		}
		return a[1]
	})
}

func selection(keep, byAttribute bool) filter {
	return func(r *run, v Value, args arguments) Value {
		var path Value
		if byAttribute {
			path = args.shift("an attribute")
		}

		test := is(truth)
		if len(args.positional) > 0 {
			args.callee = asText(args.shift("a test"))
			test = testNamed(args.callee)
		}

		var kept list
		r.each(v, func(item Value) Value {
			if test(r, r.follow(item, path), args) == keep {
				kept = append(kept, item)
			}
			return nil
		})
		return kept
	}
}
