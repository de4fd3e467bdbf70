package snapshot

import (
	"scribe/cmd/scribe-html/internal/shown"
	"scribe/store/logs"
)

// Chain is a decision that stands, and those that it replaced. All are IDs.
type Chain struct {
	Entry    shown.Text   `json:"entry"`
	Replaced []shown.Text `json:"replaced,omitempty"` // The nearest first.
	Absent   []shown.Text `json:"absent,omitempty"`   // Those that are none of the decisions read.
}

// Disagreement is a decision that was replaced in several ways, all of which stand.
type Disagreement struct {
	Over   shown.Text   `json:"over"`
	Rivals []shown.Text `json:"rivals"`
}

func (r *reader) readDecisions() error {
	var set logs.Set
	for _, p := range r.projects {
		set = append(set, r.Library(p).Logs...)
	}
	decided, err := r.graph.Decisions(r.Workspace, set)
	if err != nil {
		return err
	}

	s := r.snapshot
	for _, chain := range decided.Standing {
		s.Decisions = append(s.Decisions, Chain{
			Entry:    r.cite(chain.Entry),
			Replaced: r.citeAll(chain.Replaced),
			Absent:   shown.All(chain.Absent),
		})
	}
	for _, open := range decided.Disagreements {
		s.Disagreements = append(s.Disagreements, Disagreement{Over: r.cite(open.Over), Rivals: r.citeAll(open.Rivals)})
	}
	return nil
}
