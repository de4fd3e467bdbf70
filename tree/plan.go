package tree

import (
	"cmp"
	"slices"
	"strings"
)

// sampleSize is the fewest entries for which it is worth opening a folder that cannot be shown whole.
const sampleSize = 6

// planner chooses the entries that a budget pays for. Its prices are never too
// low, and too high only by the byte or two that a first or last entry saves.
type planner struct {
	*layout
	ranks   ranking
	changed map[*folder]bool // the folders that hold a changed file, at any depth
	room    int              // bytes not yet spent
	slack   int              // room that is not worth opening another folder for
	scratch []byte
}

// A spot is a folder that the map names, and where it stands.
type spot struct {
	folder *folder
	at     place
}

// A claim is the entries that a folder would like to show next, best first.
type claim struct {
	spot
	entries []int
	weight  float64
}

// spend shows the root's folders, then the changed files, and then one rank
// after another. A rank gets nothing until the one before it is all there.
func (p *planner) spend(root *folder) {
	_, at := p.begin(nil)
	top := spot{folder: root, at: at}
	p.ranks = ranking{}
	p.ranks.survey(root, 0, sourceRank)

	p.showTop(top)
	p.showChanged(top)
	for r := range rankCount {
		if !p.showRank(top, r) {
			return
		}
	}
}

// showTop names the root's folders and its main files, since they say what kind of project this is.
func (p *planner) showTop(top spot) {
	all := p.claim(top, lastRank).entries
	if p.showAll(top, all, p.room/10) {
		return
	}

	var folders, files []int
	for _, i := range all {
		if i < len(top.folder.folders) {
			folders = append(folders, i)
		} else if p.ranks.of(top.folder, i) < lastRank {
			files = append(files, i)
		}
	}

	p.showSome(top, folders, p.room-p.changedShare())
	if !p.showAll(top, files, p.room/4) {
		p.showSome(top, slices.DeleteFunc(files, func(i int) bool { return !isFrontPage(top.folder, i) }), p.room/4)
	}
}

// isFrontPage reports whether entry i of the root is a README or a manifest.
func isFrontPage(root *folder, i int) bool {
	_, leaf := root.entry(i)
	switch leaf.name {
	case "README", "README.md", "README.rst", "Makefile", "CMakeLists.txt", "go.mod", "package.json", "Cargo.toml", "pyproject.toml",
		"pom.xml", "build.gradle", "Gemfile", "composer.json":
		return true
	}
	return false
}

// changedShare is the most that the changed files may take, so that a large change leaves room for the rest.
func (p *planner) changedShare() int {
	if len(p.focus.Changed) == 0 {
		return 0
	}
	return p.room / 2
}

// showChanged shows each changed file that fits, source first, with the folders that lead to it.
func (p *planner) showChanged(top spot) {
	var routes [][]claim
	for _, path := range p.focus.Changed {
		if route := p.route(top, path); route != nil {
			routes = append(routes, route)
		}
	}
	rankOf := func(route []claim) rank {
		last := route[len(route)-1]
		return p.ranks.of(last.folder, last.entries[0])
	}
	slices.SortStableFunc(routes, func(a, b []claim) int { return cmp.Compare(rankOf(a), rankOf(b)) })

	kept := p.room - p.changedShare()
	p.changed = map[*folder]bool{}
	for _, route := range routes {
		price := 0
		for _, step := range route {
			p.changed[step.folder] = true
			price += p.price(step.spot, step.entries, p.room)
		}
		if price > p.room-kept {
			continue
		}
		for _, step := range route {
			p.showAll(step.spot, step.entries, p.room)
		}
	}
}

// route returns a claim of one entry for each part of a path, as far as the view goes. It is nil if the tree has no such path.
func (p *planner) route(from spot, path string) (route []claim) {
	for name := range strings.SplitSeq(path, "/") {
		i, found := from.folder.find(name)
		if !found {
			return nil
		}

		route = append(route, claim{spot: from, entries: []int{i}})
		if i >= len(from.folder.folders) {
			break
		}
		if from = p.below(from, i); !p.mayOpen(from.at, from.folder) {
			break
		}
	}
	return route
}

// showRank shows the entries up to one rank, level by level, and reports whether all of them fit.
func (p *planner) showRank(top spot, r rank) bool {
	var unfinished []claim
	for level := []spot{top}; len(level) > 0; {
		var claims []claim
		for _, s := range level {
			claims = append(claims, p.claim(s, r))
		}
		slices.SortStableFunc(claims, func(a, b claim) int { return cmp.Compare(b.weight, a.weight) })
		p.share(claims)

		level = nil
		for _, c := range claims {
			if c.entries = p.unshown(c.folder, c.entries); len(c.entries) > 0 {
				unfinished = append(unfinished, c)
			}
			level = append(level, p.nextLevel(c, r)...)
		}
	}

	p.useUp(unfinished)
	return p.isWhole(top, r)
}

// nextLevel returns the folders in c that have something of a rank. There are none until c names them all.
func (p *planner) nextLevel(c claim, r rank) (next []spot) {
	if slices.ContainsFunc(c.entries, func(i int) bool { return i < len(c.folder.folders) && p.ranks.of(c.folder, i) <= r }) {
		return nil
	}

	for i, sub := range c.folder.folders {
		if s := p.below(c.spot, i); sub.size() > 0 && p.ranks[sub].rank() <= r && p.mayOpen(s.at, sub) {
			next = append(next, s)
		}
	}
	return next
}

// isWhole reports whether the map has every entry up to a rank, in s and below.
func (p *planner) isWhole(s spot, r rank) bool {
	c := p.claim(s, r)
	return len(c.entries) == 0 && !slices.ContainsFunc(p.nextLevel(c, r), func(sub spot) bool { return !p.isWhole(sub, r) })
}

// share meets a level's claims, heaviest first. If they do not all fit, a third
// of the room is kept for the levels below, a third buys samples of the heaviest
// folders, and the rest is divided among those by weight.
func (p *planner) share(claims []claim) {
	total := 0
	for _, c := range claims {
		if total <= p.room {
			total += p.price(c.spot, c.entries, p.room)
		}
	}
	if total <= p.room {
		for _, c := range claims {
			p.showAll(c.spot, c.entries, p.room)
		}
		return
	}

	third := p.room / 3
	var opened []claim
	for _, c := range claims {
		limit := p.room - 2*third
		if len(opened) == 0 {
			limit = p.room
		}
		if len(c.entries) > 0 && p.showAll(c.spot, c.entries[:min(len(c.entries), sampleSize)], limit) {
			opened = append(opened, c)
		}
	}
	p.divide(opened, p.room-third)
}

// divide spends some bytes on the claims by weight. What a light one does not need goes to the heavier.
func (p *planner) divide(claims []claim, bytes int) {
	weights := 0.0
	for _, c := range claims {
		weights += c.weight
	}

	kept := p.room - bytes
	for _, c := range slices.Backward(claims) {
		part := float64(p.room-kept) * min(c.weight/weights, 1)
		p.showSome(c.spot, c.entries, int(part))
		weights -= c.weight
	}
}

// useUp spends what is left on the folders that are open in part, and then on others.
func (p *planner) useUp(unfinished []claim) {
	isClosed := func(c claim) bool { return p.shown[c.folder] == nil }
	p.divide(slices.DeleteFunc(slices.Clone(unfinished), isClosed), p.room)

	for _, c := range unfinished {
		if !isClosed(c) || p.room > p.slack {
			p.showSome(c.spot, c.entries, p.room)
		}
	}
}

// claim returns what s does not show yet of the files up to a rank, and of its
// folders. A folder of a later rank is named too, with its count, but comes last.
func (p *planner) claim(s spot, r rank) claim {
	f := s.folder
	var byRank [rankCount][]int
	for i := range f.size() {
		if of := p.ranks.of(f, i); of <= r || i < len(f.folders) {
			byRank[of] = append(byRank[of], i)
		}
	}

	weightOf := func(i int) float64 {
		if sub, _ := f.entry(i); sub != nil {
			return p.weight(sub, r)
		}
		return 0
	}
	for _, entries := range byRank {
		slices.SortStableFunc(entries, func(a, b int) int { return cmp.Compare(weightOf(b), weightOf(a)) })
	}
	return claim{spot: s, entries: p.unshown(f, slices.Concat(byRank[:]...)), weight: p.weight(f, r)}
}

func (p *planner) weight(f *folder, r rank) float64 {
	if p.changed[f] {
		return 4 * p.ranks.weight(f, r)
	}
	return p.ranks.weight(f, r)
}

// below returns the spot of folder i of s.
func (p *planner) below(s spot, i int) spot {
	return spot{folder: s.folder.folders[i], at: s.at.child(p.indent(s.at, s.folder))}
}
