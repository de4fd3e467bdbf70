package tree

import "iter"

// A selection is the entries that an open folder shows under a budget.
type selection struct {
	has     []bool // by the entry's number
	entries int
	files   int // that those entries stand for, at any depth
}

func (s *selection) shows(i int) bool { return s != nil && s.has[i] }

// showSome shows as many of the first entries as cost at most limit, and returns how many that is.
func (p *planner) showSome(s spot, entries []int, limit int) (count int) {
	paid := 0
	for n, price := range p.prices(s, entries, limit) {
		if price <= limit {
			count = n
			paid = price
		}
	}

	p.show(s.folder, entries[:count], paid)
	return count
}

func (p *planner) show(f *folder, entries []int, price int) {
	p.room -= price
	for _, i := range entries {
		if p.shown[f].shows(i) {
			continue
		}
		if p.shown[f] == nil {
			p.shown[f] = &selection{has: make([]bool, f.size())}
		}

		shown := p.shown[f]
		shown.has[i] = true
		shown.entries++
		shown.files += f.filesIn(i)
	}
}

// price returns the bytes that showing the entries adds, or any number over limit if they add more.
func (p *planner) price(s spot, entries []int, limit int) int {
	total := 0
	for _, price := range p.prices(s, entries, limit) {
		total = price
	}
	return total
}

// prices yields the bytes that showing the first n entries adds, for each n
// from 1. It stops once no more can come within limit.
func (p *planner) prices(s spot, entries []int, limit int) iter.Seq2[int, int] {
	return func(yield func(n, price int) bool) {
		f := s.folder
		inside := s.at.child(p.indent(s.at, f))
		shown := p.shown[f]
		var now selection
		if shown != nil {
			now = *shown
		}
		rest := func() int {
			if now.entries == f.size() {
				return 0
			}
			return p.measure(p.rest(p.scratch, inside, f.fileCount-now.files))
		}

		// The price is kept without the line for the rest, which changes with each entry.
		price := -rest()
		if shown == nil {
			price = p.measure(p.close(p.open(p.scratch, s.at, f), s.at, f)) - p.measure(p.closed(p.scratch, s.at, f))
		}

		for n, i := range entries {
			if !shown.shows(i) {
				price += p.entryPrice(inside, f, i)
				now.entries++
				now.files += f.filesIn(i)
			}
			if !yield(n+1, price+rest()) || price > limit {
				return
			}
		}
	}
}

func (p *planner) entryPrice(at place, f *folder, i int) int {
	sub, leaf := f.entry(i)
	if sub != nil {
		return p.measure(p.closed(p.scratch, at, sub))
	}
	return p.measure(p.file(p.scratch, at, leaf, p.outline(f, leaf)))
}

// measure returns the length of a piece that was printed into scratch, and keeps its memory for the next.
func (p *planner) measure(piece []byte) int {
	p.scratch = piece[:0]
	return len(piece)
}
