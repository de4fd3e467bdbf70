package tool

import (
	"scribe/cmd/internal/briefing"
	"scribe/store/logs"
	"scribe/store/projects"
)

// PrimeRequest asks for what it takes to resume work.
type PrimeRequest struct {
	Scoped
}

// Listed is the first few of a list, and the number left out.
type Listed = briefing.List

// PrimeResult has less than 10,000 characters whatever the project's size, and no secret.
type PrimeResult struct {
	Reply
	Projects *Listed `json:"projects,omitempty"` // Set alone, if none of them is chosen.
	Status   string  `json:"status,omitempty"`
	Entries  int     `json:"total_entries"`
	Done     int     `json:"items_done"`
	Total    int     `json:"items_total"`
	Drifting bool    `json:"doc_drift_suspected"`
	briefing.Briefing
}

func prime(c *call, r *PrimeRequest) (*PrimeResult, error) {
	defer c.summarizeLogs()()

	p, err := c.project()
	if err != nil {
		all, _ := c.registry.All() // Without them, the first error stands.
		if len(all) == 0 || c.named != "" {
			return nil, err
		}
		return &PrimeResult{Projects: new(briefing.Projects(projects.Names(all)))}, nil
	}

	s, err := c.standing(p, r.Agent)
	if err != nil {
		return nil, err
	}
	facts, err := c.factsOf(p, s)
	if err != nil {
		return nil, err
	}

	return &PrimeResult{
		Status:   oneLine(s.project.Status, 20),
		Entries:  s.project.Entries,
		Done:     s.checklist.Done,
		Total:    s.checklist.Total,
		Drifting: s.project.DriftSuspected,
		Briefing: briefing.Of(facts),
	}, nil
}

// factsOf adds to a project's standing what only prime tells.
func (c *call) factsOf(p *projects.Project, s standing) (facts briefing.Facts, err error) {
	const bytesPerToken = 6 // In the map, with the indent and the line ends.

	facts = briefing.Facts{
		Description: p.Description,
		HandOffs:    s.handOffs,
		Work:        s.work,
		Graph:       s.graph,
		Bugs:        s.bugs,
		Evidence:    s.evidence,
		Notes:       append([]string{p.Name}, c.warnings...),
		Zone:        c.zone(),
		Map:         func(size int) string { return briefMap(c, size/bytesPerToken) },
	}
	if facts.Decisions, err = s.graph.Decisions(c.workspace, c.library(p).Logs); err != nil {
		return facts, err
	}

	for page, filter := range map[*briefing.Page]logs.Filter{
		&facts.Failures: {Statuses: []string{"error", "warn"}},
		&facts.Plans:    {Plans: true},
		&facts.Recent:   {},
	} {
		if page.Entries, page.Total, err = c.opened().Latest(p, filter, briefing.PageSize); err != nil {
			return facts, err
		}
	}

	return facts, nil
}
