package jinja

import (
	"cmp"
	"slices"
	"unicode/utf8"
)

// prettyWidth is the width that the pprint filter fills.
const prettyWidth = 80

var wordAndSpacePattern = lazyRegexp(`\S*\s*`)

func filterPretty(r *run, v Value) Value {
	text, isString := v.(string)
	if !isString {
		return r.pretty(r.withSortedKeys(v), 0, 0)
	}

	if pieces := r.prettyPieces(text, 1, 1); len(pieces) > 1 && width(r.repr(v)) > prettyWidth {
		return "(" + r.join(pieces, "\n ", r.repr) + ")"
	}
	return r.repr(v)
}

func width(s string) int { return utf8.RuneCountInString(s) }

// withSortedKeys copies v, with every dict in the order of its keys.
func (r *run) withSortedKeys(v Value) Value {
	switch v := v.(type) {
	case list:
		return r.each(v, r.withSortedKeys)
	case tuple:
		return tuple(r.each(v, r.withSortedKeys))
	case *Dict:
		defer r.nest()()
		rank := func(key Value) int { return slices.Index([]bool{key == nil, isNumber(key), isText(key), true}, true) }
		pairs := r.pairsOf(v)
		slices.SortStableFunc(pairs, func(a, b entry) int {
			if order := cmp.Compare(rank(a.key), rank(b.key)); order != 0 {
				return order
			}
			return r.compare(a.key, b.key)
		})

		sorted := &Dict{}
		for _, e := range pairs {
			r.setKey(sorted, e.key, r.withSortedKeys(e.value))
		}
		return sorted
	}
	return v
}

// pretty shows a value that starts at a column, and has so many characters after it on its last line.
func (r *run) pretty(v Value, column, after int) string {
	flat := r.repr(v)
	if column+width(flat)+after <= prettyWidth {
		return flat
	}

	closing := flat[len(flat)-1:]
	var labels []string
	var items list
	switch v := v.(type) {
	case string:
		return cmp.Or(r.join(r.prettyPieces(v, column, after), "\n"+repeatText(" ", column), r.repr), flat)
	case list, tuple:
		items = r.items(v)
		labels = make([]string, len(items))
		if isA[tuple](v) && len(items) == 1 {
			closing = ",)"
		}
	case *Dict:
		for _, e := range v.entries {
			labels = append(labels, r.repr(e.key)+": ")
			items = append(items, e.value)
		}
	default:
		return flat
	}

	lines := make(list, len(items))
	for i, item := range items {
		follows := len(",")
		if i == len(items)-1 {
			follows = after + len(closing)
		}
		lines[i] = labels[i] + r.pretty(item, column+1+width(labels[i]), follows)
	}
	return flat[:1] + r.join(lines, ",\n"+repeatText(" ", column+1), asText) + closing
}

// prettyPieces cuts text after each line, and after a space where a line is too long.
func (r *run) prettyPieces(text string, column, after int) (pieces list) {
	left := len(text)
	for _, line := range splitLinesKeeping(text, true) {
		piece := ""
		for _, word := range wordAndSpacePattern().FindAllString(asText(line), maxSteps) {
			room := prettyWidth - column
			if left -= len(word); left == 0 {
				room -= after
			}
			if piece != "" && width(r.repr(piece+word)) > room {
				pieces = append(pieces, piece)
				piece = ""
			}
			piece += word
		}
		pieces = append(pieces, piece)
	}
	return pieces
}
