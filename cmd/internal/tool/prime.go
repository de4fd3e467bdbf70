package tool

import (
	"strings"

	"scribe/cmd/internal/briefing"
	"scribe/store/logs"
	"scribe/store/projects"
	"scribe/store/text"
	"scribe/tree"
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
	Projects    *Listed `json:"projects,omitempty"` // Set alone, if none of them is chosen.
	Description string  `json:"description,omitempty"`
	Status      string  `json:"status,omitempty"`
	Entries     int     `json:"total_entries"`
	Done        int     `json:"items_done"`
	Total       int     `json:"items_total"`
	Drifting    bool    `json:"doc_drift_suspected"`
	Open        Listed  `json:"open_items"`
	Bugs        Listed  `json:"open_bugs"`
	Decisions   Listed  `json:"decisions"`
	Failures    Listed  `json:"failures"`
	Recent      Listed  `json:"recent"`
	Map         string  `json:"map" compact:"-"`
}

func prime(c *call, _ *PrimeRequest) (*PrimeResult, error) {
	p, err := c.project()
	if err != nil {
		all, _ := c.registry.All() // Without them, the first error stands.
		if len(all) == 0 || c.named != "" {
			return nil, err
		}
		return &PrimeResult{Projects: new(briefing.Projects(projects.Names(all)))}, nil
	}

	h, err := c.standing(p)
	if err != nil {
		return nil, err
	}
	latest := func(filter logs.Filter, limit int) ([]logs.Entry, int, error) {
		return c.opened().Latest(p, filter, limit)
	}
	entries, err := briefing.EntriesOf(latest, c.zone())
	if err != nil {
		return nil, err
	}

	return &PrimeResult{
		Description: oneLine(p.Description, 250),
		Status:      oneLine(h.Project.Status, 20),
		Entries:     h.Project.Entries,
		Done:        h.Checklist.Done,
		Total:       h.Checklist.Total,
		Drifting:    h.Project.DriftSuspected,
		Open:        briefing.Items(h.Checklist.Open),
		Bugs:        briefing.Bugs(h.Bugs),
		Decisions:   entries.Decisions,
		Failures:    entries.Failures,
		Recent:      entries.Recent,
		Map:         smallMap(c),
	}, nil
}

// smallMap is empty where the repository cannot be mapped: the rest still helps.
func smallMap(c *call) string {
	settings, _ := c.settings.Tree()
	scanned, err := tree.Scan(c.workspace.Root(), tree.Options{Defaults: settings.DefaultIgnores, Ignore: settings.Ignore})
	if err != nil {
		return ""
	}

	var drawing strings.Builder
	_, _ = scanned.Render(&drawing, tree.View{Format: tree.Text, Budget: 400})
	return text.MaskSecrets(drawing.String())
}
