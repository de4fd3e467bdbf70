package tool

import (
	"slices"

	"scribe/cmd/internal/evidence"
	"scribe/store"
	"scribe/store/audit"
)

// ReportRequest asks what a branch adds to the record of all projects.
type ReportRequest struct {
	Common
	Base string
}

// Drift is a project whose plans may lag behind its work.
type Drift struct {
	Project    string   `json:"project"`
	Score      float64  `json:"drift_score"`
	Days       *float64 `json:"doc_drift_days_since_update"`
	Unfinished []string `json:"unfinished_docs"`
}

// ReportResult is what a pull request's reader wants to know.
type ReportResult struct {
	Reply
	Base       string                `json:"base"`
	Entries    []Entry               `json:"entries"` // The oldest first.
	Ticks      []audit.Tick          `json:"ticked"`
	Sections   []audit.SectionChange `json:"sections"`
	Tombstones []store.Tombstone     `json:"tombstones"`
	Drift      []Drift               `json:"drift"`
	Notices    []audit.Finding       `json:"notices"`
	Removed    int                   `json:"removed"` // Entries, each with a tombstone.
	Lost       int                   `json:"lost"`    // Entries that are gone or changed without one.
	Evidence   evidence.Summary      `json:"evidence"`
}

func report(c *call, r *ReportRequest) (*ReportResult, error) {
	found, err := audited(c, func(a *audit.Auditor) (audit.Report, error) { return a.Report(r.Base) })
	if err != nil {
		return nil, err
	}

	result := &ReportResult{
		Base:       found.Base,
		Entries:    []Entry{},
		Ticks:      found.Ticks,
		Sections:   found.Sections,
		Tombstones: found.Tombstones,
		Notices:    found.Notices,
		Removed:    found.Removed,
		Lost:       found.Lost,
	}

	graph := c.linksForMarks()
	for _, located := range slices.Backward(found.Entries) {
		result.Entries = append(result.Entries, NewEntry(located.Masked()).linked(graph))
	}

	if result.Evidence, err = evidence.OfBranch(c.opened(), found); err != nil {
		return nil, err
	}
	result.Evidence.DropSuperseded(graph)

	result.Drift, err = c.driftingProjects()
	return result, err
}

func (c *call) driftingProjects() ([]Drift, error) {
	all, err := c.registry.All()
	if err != nil {
		return nil, err
	}

	drifting := []Drift{}
	for _, p := range all {
		described, err := c.describe(p)
		if err != nil {
			return nil, err
		}
		if described.DriftSuspected {
			drifting = append(drifting, Drift{
				Project:    p.Name,
				Score:      described.DriftScore,
				Days:       described.DriftDays,
				Unfinished: described.Meta.Docs.Unfinished,
			})
		}
	}
	return drifting, nil
}
