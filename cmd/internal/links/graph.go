package links

import (
	"slices"
	"strings"

	"scribe/store/logs"
)

// Graph knows which entries replace which. It holds only the entries that
// replace another, so it is small however long the logs are. Its methods change
// nothing, and are safe for concurrent use. A nil Graph has no links.
type Graph struct {
	successors []logs.Entry        // The newest first.
	byTarget   map[string][]link   // By the first digits of the entry replaced.
	targets    map[string][]string // What each successor replaces, by its ID.
	hasLinks   map[string]bool     // By the first digits of each successor.
	renamed    map[string]string   // The ID that "log accept" gave, by the first digits of the one before.
}

// link says that an entry replaces the one whose ID starts with target.
type link struct {
	target    string
	successor int
}

// NewGraph links entries, which come the newest first. Renamed gives the new ID
// of each entry that "log accept" sealed anew, by its old one; it may be nil.
// Where links form a circle, the newest entry in it stands.
func NewGraph(entries []logs.Entry, renamed map[string]string) *Graph {
	g := &Graph{
		byTarget: map[string][]link{},
		targets:  map[string][]string{},
		hasLinks: map[string]bool{},
		renamed:  map[string]string{},
	}
	for old, id := range renamed {
		g.renamed[Short(old)] = id
	}
	for _, e := range entries {
		if old, ok := e.Meta.Get(logs.AcceptedKey); ok {
			g.renamed[Short(old)] = e.ID
		}
	}

	seen := map[string]bool{}
	for _, e := range entries {
		if !seen[e.ID] {
			seen[e.ID] = true
			g.add(e)
		}
	}
	return g
}

func (g *Graph) add(e logs.Entry) {
	place := len(g.successors)
	g.successors = append(g.successors, e)
	g.hasLinks[Short(e.ID)] = true

	for _, written := range Supersedes(e) {
		target := g.presentID(written)
		if slices.Contains(g.targets[e.ID], target) || g.wouldCircle(e, target) {
			continue
		}
		g.targets[e.ID] = append(g.targets[e.ID], target)
		g.byTarget[Short(target)] = append(g.byTarget[Short(target)], link{target: target, successor: place})
	}
}

// presentID follows an ID through every "log accept" of its entry.
func (g *Graph) presentID(id string) string {
	for range len(g.renamed) { // Tombstones written by hand may form a circle.
		next, ok := g.renamed[Short(id)]
		if !ok {
			break
		}
		id = next
	}
	return id
}

// wouldCircle reports whether the target is the entry itself, or replaces it already.
func (g *Graph) wouldCircle(e logs.Entry, target string) bool {
	if strings.HasPrefix(e.ID, target) {
		return true
	}

	// Only an entry that has links of its own can replace another.
	if !g.hasLinks[Short(target)] {
		return false
	}
	return slices.ContainsFunc(g.Later(e), func(later logs.Entry) bool { return strings.HasPrefix(later.ID, target) })
}

// Successors returns the entries that name an entry as one they replace, the newest first.
func (g *Graph) Successors(e logs.Entry) []logs.Entry {
	if g == nil || len(g.byTarget) == 0 {
		return nil
	}

	var places []int
	former, _ := e.Meta.Get(logs.AcceptedKey)
	for _, id := range []string{e.ID, former} {
		for _, l := range g.byTarget[Short(id)] {
			if strings.HasPrefix(id, l.target) && g.successors[l.successor].ID != e.ID {
				places = append(places, l.successor)
			}
		}
	}
	slices.Sort(places)

	var entries []logs.Entry
	for _, place := range slices.Compact(places) {
		entries = append(entries, g.successors[place])
	}
	return entries
}

// SupersededBy returns the IDs of an entry's Successors.
func (g *Graph) SupersededBy(e logs.Entry) []string {
	return IDs(g.Successors(e))
}

// IsSuperseded reports whether another entry replaces this one.
func (g *Graph) IsSuperseded(e logs.Entry) bool {
	return len(g.Successors(e)) > 0
}

// Predecessors returns the IDs, or their first digits, of the entries that an
// entry replaces. Such an entry may be redacted, or on another branch.
func (g *Graph) Predecessors(e logs.Entry) []string {
	if g == nil {
		return nil
	}
	return g.targets[e.ID]
}

// Later returns an entry's successors, and theirs, to the end: the nearest first.
func (g *Graph) Later(e logs.Entry) []logs.Entry {
	found := []logs.Entry{e}
	seen := map[string]bool{e.ID: true}
	for i := 0; i < len(found); i++ {
		for _, successor := range g.Successors(found[i]) {
			if !seen[successor.ID] {
				seen[successor.ID] = true
				found = append(found, successor)
			}
		}
	}
	return found[1:]
}

// Standing returns the entries that stand in the place of a superseded one: the
// ends of its chains. There are none if the entry itself stands.
func (g *Graph) Standing(e logs.Entry) []logs.Entry {
	return slices.DeleteFunc(g.Later(e), g.IsSuperseded)
}

// Rivals returns the entries that stand in the place of one, if they disagree.
// Two that say the same, word for word, do not.
func (g *Graph) Rivals(e logs.Entry) []logs.Entry {
	if len(g.Successors(e)) < 2 {
		return nil
	}

	standing := g.Standing(e)
	if !slices.ContainsFunc(standing, func(other logs.Entry) bool { return other.Message != standing[0].Message }) {
		return nil
	}
	return standing
}

// IDs returns the IDs of entries, or nil for none.
func IDs(entries []logs.Entry) []string {
	var ids []string
	for _, e := range entries {
		ids = append(ids, e.ID)
	}
	return ids
}
