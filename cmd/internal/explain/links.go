package explain

import (
	"slices"

	"scribe/cmd/internal/links"
	"scribe/cmd/internal/record"
	"scribe/store/audit"
	"scribe/store/logs"
)

// entriesAbout returns the newest entries that are about a file: one more than limit, if there are so many.
func entriesAbout(r record.Record, file string, limit int) ([]logs.Entry, error) {
	filter := links.HasKey(links.AboutKey)
	filter.Where = func(e logs.Entry) bool { return links.IsAbout(e, file) }
	matcher, err := filter.Compile()
	if err != nil {
		return nil, err
	}
	catalog, err := logs.NewCatalog(r.Workspace, r.Settings)
	if err != nil {
		return nil, err
	}

	matches, err := logs.Query(r.Workspace, catalog.Logs, matcher)
	if err != nil {
		return nil, err
	}
	defer matches.Close()

	var entries []logs.Entry
	for e, err := range matches.Newest(0, min(limit, matches.Total)+1) {
		if err != nil {
			return nil, err
		}
		entries = append(entries, e)
	}
	return entries, nil
}

// link marks the superseded entries, and puts below each what stands in its place.
func (q *inquiry) link() error {
	if len(q.Reasons) == 0 {
		return nil
	}

	graph, err := q.graph()
	if err == nil {
		q.putSuccessorsFirst(graph)
		q.bringSuccessors(graph)
	}
	return err
}

// putSuccessorsFirst keeps a reversed decision from leading its commit, as it could after a squash.
func (a *Answer) putSuccessorsFirst(graph *links.Graph) {
	for i := 0; i < len(a.Reasons); {
		replaced := a.Reasons[i]
		later := links.IDs(graph.Later(replaced.Entry))
		replaces := func(r Reason) bool {
			return r.With == replaced.With && r.Commit == replaced.Commit && slices.Contains(later, r.ID)
		}

		offset := -1
		if len(later) > 0 {
			offset = slices.IndexFunc(a.Reasons[i:], replaces)
		}
		if offset < 0 {
			i++
			continue
		}

		// It takes the place of what it replaces. Links form no circle, so this ends.
		successor := a.Reasons[i+offset]
		copy(a.Reasons[i+1:], a.Reasons[i:i+offset])
		a.Reasons[i] = successor
	}
}

func (a *Answer) bringSuccessors(graph *links.Graph) {
	for i := 0; i < len(a.Reasons); i++ {
		reason := a.Reasons[i]
		a.Reasons[i].SupersededBy = graph.SupersededBy(reason.Entry)

		next := i + 1
		for _, successor := range graph.Later(reason.Entry) {
			if place := a.placeOf(successor.ID); place >= 0 {
				a.Reasons[place].Folded = a.Reasons[place].Folded && reason.Folded
				continue
			}

			brought := Reason{Reason: audit.Reason{Entry: successor}, Brought: true, Folded: reason.Folded}
			a.Reasons = slices.Insert(a.Reasons, next, brought)
			next++
		}
	}
}
