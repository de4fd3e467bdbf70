package tree

import (
	"cmp"
	"container/heap"
	"slices"
)

const (
	// sampleSize is the fewest entries for which it is worth opening a folder that cannot be shown whole.
	sampleSize = 6
	// fade is how much of their worth the entries keep at each folder above them that has several.
	fade = 0.6
	// longList is the number of entries after which one more of the same folder is worth half.
	longList = 30
	// changeBonus multiplies the worth of what lies beside a changed file, or on the way to one.
	changeBonus = 2
)

// An offer is the entries that a folder has yet to show of one rank.
type offer struct {
	spot
	entries []int // best first
	next    int   // how many of them are bought together
	taken   int   // how many came before them

	scale float64 // of the worth of its entries, for the folder's place in the tree
	below float64 // the scale that its folders get
	value float64 // the worth of the next entries, for each line that they take
}

// offers is a heap, with the best value on top.
type offers []offer

func (o offers) Len() int           { return len(o) }
func (o offers) Less(i, j int) bool { return o[i].value > o[j].value }
func (o offers) Swap(i, j int)      { o[i], o[j] = o[j], o[i] }
func (o *offers) Push(item any)     { *o = append(*o, item.(offer)) }

func (o *offers) Pop() any {
	last := (*o)[len(*o)-1]
	*o = (*o)[:len(*o)-1]
	return last
}

// showRank shows the entries up to one rank, always taking the best offer in
// the whole tree next. It reports whether all of them fit.
func (p *planner) showRank(top spot, r rank) (isWhole bool) {
	isWhole = true
	pending := &offers{}
	p.addOffer(pending, top, 1, r)

	for pending.Len() > 0 {
		o := heap.Pop(pending).(offer)
		bought := p.buy(o)
		for _, i := range o.entries[:bought] {
			if i < len(o.folder.folders) {
				p.addOffer(pending, p.below(o.spot, i), o.below, r)
			}
		}

		if bought < o.next {
			isWhole = false
		} else if o.entries = o.entries[bought:]; len(o.entries) > 0 {
			o.next = 1
			o.taken += bought
			o.value = o.scale * p.ranks.worth(o.folder, o.entries[0], r) / (1 + float64(o.taken)/longList)
			heap.Push(pending, o)
		}
	}
	return isWhole
}

// buy shows as many of an offer's next entries as fit, and returns how many.
func (p *planner) buy(o offer) int {
	next := o.entries[:o.next]
	if p.shown[o.folder] == nil && p.room <= p.slack && p.price(o.spot, next, p.room) > p.room {
		return 0
	}
	bought := p.showSome(o.spot, next, p.room)

	// A short name or two take less room than the line that would count them.
	if shown := p.shown[o.folder]; shown != nil && o.folder.size()-shown.entries <= 2 {
		if all := numbers(o.folder.size()); p.price(o.spot, all, p.room) <= 0 {
			p.showSome(o.spot, all, 0)
		}
	}
	return bought
}

// addOffer adds the first offer of a folder, unless it has nothing of the rank to show.
func (p *planner) addOffer(pending *offers, s spot, scale float64, r rank) {
	f := s.folder
	if !p.mayOpen(s.at, f) || (s.at.depth > 0 && p.ranks[f].rank() > r) {
		return
	}
	o := offer{spot: s, entries: p.wanted(f, r)}
	if len(o.entries) == 0 {
		return
	}

	if s.at.depth == 1 {
		scale *= prominence(f.name)
	}
	o.below = scale
	if !p.isPassage(f, o.entries, r) {
		o.below *= fade
	}
	o.scale = scale
	if p.changed[f] {
		o.scale *= changeBonus
	}

	o.next = min(len(o.entries), sampleSize)
	o.value = o.scale * p.openingValue(f, o.entries, r)
	heap.Push(pending, o)
}

// openingValue is the worth, for each line, of a folder's first entries. A passage
// tells nothing itself, so it is valued by the folder that it leads to.
func (p *planner) openingValue(f *folder, entries []int, r rank) float64 {
	lines := 0
	for ; p.isPassage(f, entries, r); entries = p.wanted(f, r) {
		lines += min(f.size(), len(entries)+1)
		f = f.folders[entries[0]]
	}

	sample := entries[:min(len(entries), sampleSize)]
	lines += min(f.size(), len(sample)+1)

	worth := 0.0
	for _, i := range sample {
		worth += p.ranks.worth(f, i, r)
	}
	return worth / float64(max(lines, 1))
}

// isPassage reports whether all that f has up to a rank lies in one subfolder, as in src/main/java.
func (p *planner) isPassage(f *folder, entries []int, r rank) bool {
	if len(entries) == 0 || entries[0] >= len(f.folders) {
		return false
	}
	return len(entries) == 1 || p.ranks.worth(f, entries[1], r) == 0
}

// wanted returns the files of f up to a rank, and its folders, best first. A
// folder of a later rank is named too, with its count, but comes last.
func (p *planner) wanted(f *folder, r rank) []int {
	entries := slices.DeleteFunc(numbers(f.size()), func(i int) bool { return i >= len(f.folders) && p.ranks.of(f, i) > r })

	worth := make([]float64, f.size())
	for _, i := range entries {
		worth[i] = p.ranks.worth(f, i, r)
	}
	slices.SortStableFunc(entries, func(a, b int) int { return cmp.Compare(worth[b], worth[a]) })
	return entries
}

// numbers returns 0 to count-1.
func numbers(count int) []int {
	all := make([]int, count)
	for i := range all {
		all[i] = i
	}
	return all
}
