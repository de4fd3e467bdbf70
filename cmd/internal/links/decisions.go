package links

import (
	"slices"
	"strings"

	"scribe/store"
	"scribe/store/logs"
)

// Chain is a decision that stands, and those that it replaced.
type Chain struct {
	Entry    logs.Entry
	Replaced []logs.Entry // The nearest first.
	Absent   []string     // IDs in the chain that are none of the decisions read.
}

// Disagreement is a decision that was replaced in several ways, with no entry
// since that replaces them all.
type Disagreement struct {
	Over   logs.Entry
	Rivals []logs.Entry // They all stand.
}

// Decisions is what has been decided, the newest first.
type Decisions struct {
	Standing      []Chain
	Disagreements []Disagreement
}

// Decisions reads the decisions of some logs. What replaces a decision counts
// as one, whatever its status and wherever it was logged.
func (g *Graph) Decisions(w *store.Workspace, set logs.Set) (Decisions, error) {
	logged, err := all(w, set, logs.Filter{Statuses: []string{Decision}})
	if err != nil {
		return Decisions{}, err
	}
	return g.Among(logged), nil
}

// Among is Decisions for decisions that have been read already, the newest first.
func (g *Graph) Among(logged []logs.Entry) Decisions {
	entries := g.withSuccessors(logged)
	byShortID := map[string][]logs.Entry{}
	for _, e := range entries {
		byShortID[Short(e.ID)] = append(byShortID[Short(e.ID)], e)
	}

	var d Decisions
	disputes := map[string]bool{}
	for _, e := range entries {
		if !g.IsSuperseded(e) {
			d.Standing = append(d.Standing, g.chainOf(e, byShortID))
			continue
		}

		// Two forks with the same ends are one disagreement, over the later.
		rivals := g.Rivals(e)
		key := strings.Join(slices.Sorted(slices.Values(IDs(rivals))), ",")
		if len(rivals) > 0 && !disputes[key] {
			disputes[key] = true
			d.Disagreements = append(d.Disagreements, Disagreement{Over: e, Rivals: rivals})
		}
	}
	return d
}

// withSuccessors returns entries and all that replaces them, the newest first.
func (g *Graph) withSuccessors(logged []logs.Entry) []logs.Entry {
	entries := slices.Clone(logged)
	seen := map[string]bool{}
	for _, e := range entries {
		seen[e.ID] = true
	}

	for i := 0; i < len(entries); i++ {
		for _, successor := range g.Successors(entries[i]) {
			if !seen[successor.ID] {
				seen[successor.ID] = true
				entries = append(entries, successor)
			}
		}
	}

	slices.SortStableFunc(entries, func(a, b logs.Entry) int { return b.Time.Compare(a.Time) })
	return entries
}

func (g *Graph) chainOf(e logs.Entry, byShortID map[string][]logs.Entry) Chain {
	chain := Chain{Entry: e}
	seen := map[string]bool{}

	ids := slices.Clone(g.Predecessors(e))
	for i := 0; i < len(ids); i++ {
		id := ids[i]
		if seen[Short(id)] {
			continue
		}
		seen[Short(id)] = true

		candidates := byShortID[Short(id)]
		at := slices.IndexFunc(candidates, func(c logs.Entry) bool { return strings.HasPrefix(c.ID, id) })
		if at < 0 {
			chain.Absent = append(chain.Absent, id)
			continue
		}
		chain.Replaced = append(chain.Replaced, candidates[at])
		ids = append(ids, g.Predecessors(candidates[at])...)
	}
	return chain
}
