package tool

import (
	"slices"
	"strings"
	"time"

	"scribe/store/health"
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
type Listed struct {
	Shown   []string `json:"shown"`
	Omitted int      `json:"omitted"`
}

// PrimeResult is small whatever the project's size: each text is cut to one
// short line, and the limits below add up to less than 10,000 characters.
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

func listed[T any](all []T, total, most int, line func(T) string) Listed {
	l := Listed{Shown: []string{}}
	for _, one := range all[:min(len(all), most)] {
		l.Shown = append(l.Shown, line(one))
	}
	l.Omitted = total - len(l.Shown)
	return l
}

func prime(c *call, _ *PrimeRequest) (*PrimeResult, error) {
	p, err := c.project()
	if err != nil {
		all, _ := c.registry.All()
		if len(all) == 0 || c.named != "" {
			return nil, err
		}
		return &PrimeResult{
			Projects: new(listed(projects.Names(all), len(all), 40, func(name string) string { return oneLine(name, 120) })),
		}, nil
	}
	h, err := c.standing(p)
	if err != nil {
		return nil, err
	}
	result := &PrimeResult{
		Description: oneLine(p.Description, 250), Status: oneLine(h.Project.Status, 20), Entries: h.Project.Entries,
		Done: h.Checklist.Done, Total: h.Checklist.Total, Drifting: h.Project.DriftSuspected, Map: smallMap(c),
	}
	result.Open = listed(h.Checklist.Open, len(h.Checklist.Open), 16, func(it health.Item) string {
		return strings.TrimSuffix(oneLine(it.Text, 110)+" ("+oneLine(it.ID, 45)+")", " ()")
	})
	result.Bugs = listed(
		h.Bugs,
		len(h.Bugs),
		4,
		func(b health.Bug) string { return oneLine(b.Title, 110) + " (" + oneLine(b.ID, 40) + ")" },
	)
	return result, result.addEntries(c, p)
}

// addEntries lists each entry under the first heading that fits it.
func (result *PrimeResult) addEntries(c *call, p *projects.Project) error {
	var shown []string
	for _, kind := range []struct {
		into   *Listed
		filter logs.Filter
	}{
		{&result.Decisions, logs.Filter{Where: isDecision}},
		{&result.Failures, logs.Filter{Statuses: []string{"error", "warn"}}},
		{&result.Recent, logs.Filter{}},
	} {
		const most = 4
		entries, total, err := c.latest(p, kind.filter, most+len(shown))
		if err != nil {
			return err
		}
		fresh := slices.DeleteFunc(slices.Clone(entries), func(e Entry) bool { return slices.Contains(shown, e.ID) })
		*kind.into = listed(fresh, total-len(entries)+len(fresh), most, func(e Entry) string {
			shown = append(shown, e.ID)
			text := e.Message
			if reasoning, ok := e.Reasoning(); ok && reasoning.Why != "" {
				text = oneLine(text, 90) + " — why: " + reasoning.Why
			}
			return e.Time.In(c.zone()).Format(time.DateOnly) + " " + oneLine(e.Agent, 24) + ": " + oneLine(text, 170)
		})
	}
	return nil
}

func isDecision(e logs.Entry) bool {
	category, _ := e.Meta.Get("category")
	_, hasReasons := e.Meta.Get("reasoning")
	_, isMarked := e.Meta.Get("decision")
	return e.Status == "plan" || category == "decision" || hasReasons || isMarked
}

// smallMap is empty where the repository cannot be mapped: the rest still helps.
func smallMap(c *call) string {
	settings, _ := c.settings.Tree()
	scanned, err := tree.Scan(c.workspace.Root(), tree.Options{Defaults: settings.DefaultIgnores, Ignore: settings.Ignore})
	var drawing strings.Builder
	if err == nil {
		_, _ = scanned.Render(&drawing, tree.View{Format: tree.Text, Budget: 400})
	}
	return text.MaskSecrets(drawing.String())
}
