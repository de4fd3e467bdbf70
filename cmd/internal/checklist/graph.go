package checklist

import (
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"scribe/markdown"
)

// note is a line that says what an item needs:
//
//	<!-- item_b needs: item_a, item_c -->
//
// It stands under the item, so the item's own line is as every release reads and
// merges it. It names the item, so no move or merge can attach it to another.
type note struct {
	line   int
	indent string
	owner  string
	needs  []string
}

func parseNote(line string) (note, bool) {
	comment := strings.TrimLeft(line, " \t>")
	inside, opens := strings.CutPrefix(comment, "<!--")
	inside, closes := strings.CutSuffix(strings.TrimSpace(inside), "-->")
	if !opens || !closes || strings.Contains(inside, "-->") {
		return note{}, false
	}

	words := strings.Fields(inside)
	if len(words) < 3 || words[1] != "needs:" {
		return note{}, false
	}

	n := note{indent: line[:len(line)-len(comment)], owner: words[0]}
	for _, word := range words[2:] {
		if id := strings.TrimSuffix(word, ","); id != "" {
			n.needs = append(n.needs, id)
		}
	}

	return n, true
}

// String returns the note's line, or nothing if no need is left.
func (n note) String() string {
	if len(n.needs) == 0 {
		return ""
	}

	return n.indent + "<!-- " + n.owner + " needs: " + strings.Join(n.needs, ", ") + " -->\n"
}

// graph is a document's items and their needs. It names an item by its index.
type graph struct {
	items []markdown.Item
	notes []note
	byID  map[string][]int    // Only a damaged document has several items for one.
	needs map[string][]string // By the ID of the item that has them.
}

// key makes an ID the same in either Unicode form.
func key(id string) string {
	return norm.NFC.String(id)
}

func graphOf(d *markdown.Document) *graph {
	g := &graph{items: d.Items(), byID: map[string][]int{}, needs: map[string][]string{}}
	for i, it := range g.items {
		if it.ID != "" {
			g.byID[key(it.ID)] = append(g.byID[key(it.ID)], i)
		}
	}

	number := 0
	seen := map[[2]string]bool{}
	for line := range strings.Lines(d.Body()) {
		number++
		n, isNote := parseNote(line)
		if !isNote {
			continue
		}

		n.line = number
		g.notes = append(g.notes, n)
		for _, id := range n.needs {
			if edge := [2]string{key(n.owner), key(id)}; !seen[edge] {
				seen[edge] = true
				g.needs[key(n.owner)] = append(g.needs[key(n.owner)], id)
			}
		}
	}

	return g
}

func (g *graph) needsOf(i int) []string {
	return g.needs[key(g.items[i].ID)]
}

// needed returns the items that an item needs.
func (g *graph) needed(i int) []int {
	var items []int
	for _, id := range g.needsOf(i) {
		items = append(items, g.byID[key(id)]...)
	}

	return items
}

// path returns the IDs along the shortest chain of needs from one item to
// another, both included. It is nil if there is none.
func (g *graph) path(from, to int) []string {
	cameFrom := map[int]int{from: from}
	for queue := []int{from}; len(queue) > 0; queue = queue[1:] {
		for _, next := range g.needed(queue[0]) {
			if _, seen := cameFrom[next]; !seen {
				cameFrom[next] = queue[0]
				queue = append(queue, next)
			}
		}
	}
	if _, reached := cameFrom[to]; !reached {
		return nil
	}

	ids := []string{g.items[to].ID}
	for at := to; at != from; at = cameFrom[at] {
		ids = append(ids, g.items[cameFrom[at]].ID)
	}
	slices.Reverse(ids)

	return ids
}

// openCycles numbers the cycles among the open items, from 1, and returns the
// number of each item that is in one.
func (g *graph) openCycles() map[int]int {
	search := cycleSearch{graph: g, order: map[int]int{}, onStack: map[int]bool{}, cycleOf: map[int]int{}}
	for i, it := range g.items {
		if !it.Checked && search.order[i] == 0 {
			search.visit(i)
		}
	}

	return search.cycleOf
}

// cycleSearch is Tarjan's search for strongly connected components.
type cycleSearch struct {
	*graph
	order   map[int]int // In which the items were visited, from 1.
	stack   []int
	onStack map[int]bool
	cycleOf map[int]int
}

// visit returns the earliest place in the order that the item leads back to.
func (s *cycleSearch) visit(i int) int {
	earliest := len(s.order) + 1
	s.order[i] = earliest
	start := len(s.stack)
	s.stack = append(s.stack, i)
	s.onStack[i] = true

	needed := s.needed(i)
	for _, next := range needed {
		switch {
		case s.items[next].Checked:
		case s.order[next] == 0:
			earliest = min(earliest, s.visit(next))
		case s.onStack[next]:
			earliest = min(earliest, s.order[next])
		}
	}
	if earliest < s.order[i] {
		return earliest
	}

	members := s.stack[start:]
	s.stack = s.stack[:start]
	isCycle := len(members) > 1 || slices.Contains(needed, i)
	for _, member := range members {
		s.onStack[member] = false
		if isCycle {
			s.cycleOf[member] = earliest
		}
	}

	return earliest
}
