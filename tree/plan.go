package tree

import (
	"cmp"
	"slices"
	"strings"
)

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

// A step is one entry of a folder, on the way to a file.
type step struct {
	spot
	entry int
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

// showTop names the root's folders, README and manifest, since they say what kind of project this is.
func (p *planner) showTop(top spot) {
	var folders, files []int
	for _, i := range p.wanted(top.folder, supportRank) {
		if i < len(top.folder.folders) {
			folders = append(folders, i)
		} else if isFrontPage(top.folder, i) {
			files = append(files, i)
		}
	}

	p.showSome(top, folders, p.room-p.changedShare())
	p.showSome(top, files, p.room/4)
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
	var routes [][]step
	for _, path := range p.focus.Changed {
		if route := p.route(top, path); route != nil {
			routes = append(routes, route)
		}
	}

	rankOf := func(route []step) rank {
		last := route[len(route)-1]
		return p.ranks.of(last.folder, last.entry)
	}
	slices.SortStableFunc(routes, func(a, b []step) int { return cmp.Compare(rankOf(a), rankOf(b)) })

	kept := p.room - p.changedShare()
	p.changed = map[*folder]bool{}
	for _, route := range routes {
		for _, s := range route {
			p.changed[s.folder] = true
		}
		p.showRoute(route, p.room-kept)
	}
}

// showRoute shows all the steps if together they cost at most limit.
func (p *planner) showRoute(route []step, limit int) {
	prices := make([]int, len(route))
	for i, s := range route {
		// What is too dear already needs no price, which may take reading the file's symbols.
		if limit <= 0 {
			return
		}
		prices[i] = p.price(s.spot, []int{s.entry}, limit)
		limit -= prices[i]
	}

	if limit >= 0 {
		for i, s := range route {
			p.show(s.folder, []int{s.entry}, prices[i])
		}
	}
}

// route returns a step for each part of a path, as far as the view goes. It is nil if the tree has no such path.
func (p *planner) route(from spot, path string) (route []step) {
	for name := range strings.SplitSeq(path, "/") {
		i, found := from.folder.find(name)
		if !found {
			return nil
		}

		route = append(route, step{spot: from, entry: i})
		if i >= len(from.folder.folders) {
			break
		}
		if from = p.below(from, i); !p.mayOpen(from.at, from.folder) {
			break
		}
	}
	return route
}

// below returns the spot of folder i of s.
func (p *planner) below(s spot, i int) spot {
	return spot{folder: s.folder.folders[i], at: s.at.child(p.indent(s.at, s.folder))}
}
