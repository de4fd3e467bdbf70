package tree

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"
	"sort"
)

// ErrBudget is what Render wraps when no map fits the budget.
var ErrBudget = errors.New("the budget is too small")

// A candidate is a folder that the map names, and could show more of.
type candidate struct {
	folder *folder
	at     place
	price  int // the bytes that opening it whole would add
}

// planner spends a budget. It knows the exact size of the output at every step.
type planner struct {
	*layout
	room    int // bytes not yet spent
	slack   int // room that is not worth showing part of a folder for
	scratch []byte
}

// fit narrows the layout to its view's budget, and reports whether it had to.
func (l *layout) fit(root *folder) (cut bool, err error) {
	whole, _ := l.write(io.Discard, root)
	if tokens(whole) <= l.view.Budget {
		return false, nil
	}

	limit := l.view.Budget * BytesPerToken
	all := l.warnings
	l.shown = map[*folder]int{}
	l.keepWarnings(all, root, 0)
	least, _ := l.write(io.Discard, root)
	if least > limit {
		return false, fmt.Errorf("%w: it is %d, and the smallest map of this folder takes %d tokens",
			ErrBudget, l.view.Budget, tokens(min(least, whole)))
	}

	p := planner{layout: l, room: limit - least, slack: limit / 10}

	// Warnings get a quarter before the folders, and whatever those leave.
	share := l.keepWarnings(all, root, p.room/4)
	p.room -= share
	p.spend(root)

	l.keepWarnings(all, root, share+p.room)
	return true, nil
}

func tokens(bytes int) int { return (bytes + BytesPerToken - 1) / BytesPerToken }

// keepWarnings keeps as many of all as add at most room bytes to the shortest ending, and returns what
// they add.
func (l *layout) keepWarnings(all []Warning, root *folder, room int) int {
	first := func(n int) []Warning {
		if n == len(all) {
			return all
		}
		return append(all[:n:n], truncated())
	}

	least := min(len(l.end(nil, root, first(0))), len(l.end(nil, root, all)))
	price := func(n int) int { return len(l.end(nil, root, first(n))) - least }

	kept := len(all)
	if price(kept) > room {
		kept = max(0, sort.Search(len(all), func(n int) bool { return price(n) > room })-1)
	}

	l.warnings = first(kept)
	return price(kept)
}

// spend opens folders level by level. On a level, those that reveal the most files for their price go
// first. A folder that does not fit may show its subfolders and a sample of its files.
func (p *planner) spend(root *folder) {
	_, at := p.begin(nil)
	var unfinished []candidate

	for level := []candidate{{folder: root, at: at}}; len(level) > 0; level = p.below(level) {
		for _, c := range p.openWhole(level) {
			unfinished = append(unfinished, c)
			if p.room > p.slack {
				p.extend(c, len(c.folder.folders), p.room)
				p.extend(c, c.folder.size(), p.room/2)
			}
		}
	}

	for _, c := range unfinished {
		if p.room > p.slack || p.shown[c.folder] > 0 {
			p.extend(c, c.folder.size(), p.room)
		}
	}
}

// openWhole opens the folders of a level that fit, and returns the others, best first.
func (p *planner) openWhole(level []candidate) (left []candidate) {
	for i, c := range level {
		for shown, price := range p.prices(c) {
			if shown == c.folder.size() {
				level[i].price = price
			}
		}
	}

	worth := func(c candidate) float64 { return float64(c.folder.fileCount) / float64(max(c.price, 1)) }
	slices.SortStableFunc(level, func(a, b candidate) int { return cmp.Compare(worth(b), worth(a)) })

	for _, c := range level {
		if c.price > p.room {
			left = append(left, c)
			continue
		}

		p.shown[c.folder] = c.folder.size()
		p.room -= c.price
	}
	return left
}

// extend shows more entries of c, up to most in all, for no more than room bytes.
func (p *planner) extend(c candidate, most, room int) {
	before := p.shown[c.folder]
	paid := 0
	added := 0

	for shown, price := range p.prices(c) {
		switch {
		case shown == before:
			paid = price
		case shown > before && shown <= most && price-paid <= room:
			p.shown[c.folder] = shown
			added = price - paid
		}
	}

	p.room -= added
}

// prices yields, for each number of entries from 1, the bytes that showing them adds to the closed folder.
func (p *planner) prices(c candidate) iter.Seq2[int, int] {
	return func(yield func(shown, price int) bool) {
		f := c.folder
		prefix := p.indent(c.at, c.folder)
		opened := p.measure(p.close(p.open(p.scratch, c.at, f), c.at, f))
		price := opened - p.measure(p.closed(p.scratch, c.at, f))
		hidden := f.fileCount

		for i := range f.size() {
			if sub, leaf := f.entry(i); sub != nil {
				price += p.measure(p.closed(p.scratch, c.at.child(prefix, f, i), sub))
				hidden -= sub.fileCount
			} else {
				price += p.measure(p.file(p.scratch, c.at.child(prefix, f, i), leaf))
				hidden--
			}

			rest := 0
			if i+1 < f.size() {
				rest = p.measure(p.rest(p.scratch, c.at.child(prefix, f, i+1), hidden))
			}
			if !yield(i+1, price+rest) {
				return
			}
		}
	}
}

// measure returns the length of a piece that was printed into scratch, and keeps its memory for the next.
func (p *planner) measure(piece []byte) int {
	p.scratch = piece[:0]
	return len(piece)
}

// below returns the folders that the level shows and that could be opened in turn.
func (p *planner) below(level []candidate) (next []candidate) {
	for _, c := range level {
		f := c.folder
		prefix := p.indent(c.at, c.folder)
		for i, sub := range f.folders[:min(p.shown[f], len(f.folders))] {
			if at := c.at.child(prefix, f, i); sub.size() > 0 && p.mayOpen(at, sub) {
				next = append(next, candidate{folder: sub, at: at})
			}
		}
	}
	return next
}
