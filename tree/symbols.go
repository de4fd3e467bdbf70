package tree

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
)

// A Symbol is something that a file defines.
type Symbol struct {
	Name, Kind    string
	Parent        string // the name of what it belongs to, if anything
	Line, EndLine int
}

// An outline is the symbols that a map shows for a file, and the number that a budget left out.
type outline struct {
	symbols []Symbol
	more    int
}

func (l *layout) outline(f *folder, leaf file) outline {
	if l.focus.Symbols == nil || leaf.target != "" {
		return outline{}
	}

	path := f.path + leaf.name
	all, isKnown := l.symbols[path]
	if !isKnown {
		all = l.focus.Symbols(path)
	}
	if l.symbols != nil {
		l.symbols[path] = all
	}

	count := len(all)
	if l.mostSymbols > 0 {
		count = min(count, l.mostSymbols)
	}

	shown := slices.Clone(all[:count])
	slices.SortStableFunc(shown, func(a, b Symbol) int { return cmp.Compare(a.Line, b.Line) })
	return outline{symbols: shown, more: len(all) - count}
}

// list returns the names on one line, such as "Cart, Cart.add, +3 more".
func (o outline) list() string {
	var names []string
	for _, symbol := range o.symbols {
		if symbol.Parent == "" {
			names = append(names, symbol.Name)
		} else {
			names = append(names, symbol.Parent+"."+symbol.Name)
		}
	}

	if o.more > 0 {
		names = append(names, "+"+strconv.Itoa(o.more)+" more")
	}
	return strings.Join(names, ", ")
}
