package tool

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"scribe/store/docs"
	"scribe/store/health"
	"scribe/store/logs"
	"scribe/store/projects"
)

// Step is the next thing to do.
type Step struct {
	Text    string `json:"text"`
	Command string `json:"command"`
}

// HealthResult is a project at a glance.
type HealthResult struct {
	Reply
	Action     string           `json:"action"`
	Active     string           `json:"active_project" compact:"-"`
	ActiveSlug string           `json:"active_project_slug" compact:"-"`
	Project    Project          `json:"project"`
	Checklist  health.Checklist `json:"checklist"`
	Daily      []int            `json:"entries_per_day" compact:"-"` // Today's last.
	Recent     []Entry          `json:"recent_entries" compact:"-"`
	BugCount   int              `json:"open_bug_count"`
	Bugs       []health.Bug     `json:"open_bugs"`
	Next       Step             `json:"next_step"`
	Readiness  struct {
		Ready      bool     `json:"docs_ready_for_work"`
		Unfinished []string `json:"unfinished_docs"`
	} `json:"readiness_summary" compact:"-"`
	Projects []RecentDocs `json:"recent_projects" compact:"-"`

	Now time.Time `json:"-"`
}

// RecentDocs is a project's documents, the last changed first.
type RecentDocs struct {
	Slug     string      `json:"project_slug"`
	IsActive bool        `json:"is_active_project"`
	Docs     []RecentDoc `json:"recent_docs"`
}

// RecentDoc is a document, and when its file last changed in this checkout.
type RecentDoc struct {
	Slug     string    `json:"project_slug"`
	Path     string    `json:"path"`
	Type     string    `json:"doc_type"`
	Modified time.Time `json:"modified_at"`
}

func projectHealth(c *call, r *DocsRequest) (Result, error) {
	var options struct {
		Limit *int `json:"limit"` // Of each list.
	}
	if err := r.options(c, &options); err != nil {
		return nil, err
	}
	window, err := Paging{}.Window(options.Limit, 20)
	if err != nil {
		return nil, err
	}
	p, err := c.project()
	if err != nil {
		return nil, err
	}
	result, err := c.standing(p)
	if err != nil {
		return nil, err
	}
	result.Action = r.Action
	result.Bugs, _ = pageOf(result.Bugs, window)
	result.Recent, _ = pageOf(result.Recent, window)
	result.Projects, err = c.recentDocs(p, window)
	return result, err
}

// standing gathers what status and prime both show.
func (c *call) standing(p *projects.Project) (result *HealthResult, err error) {
	result = &HealthResult{Active: p.Name, ActiveSlug: p.Slug, Now: c.now}
	if result.Project, err = c.describe(p); err != nil {
		return nil, err
	}
	if result.Recent, _, err = c.latest(p, logs.Filter{}, 5); err != nil {
		return nil, err
	}
	library := c.library(p)
	if result.Checklist, err = health.ReadChecklist(library); err != nil {
		return nil, err
	}
	if result.Checklist.Damage != "" {
		c.warn("%s", result.Checklist.Damage)
	}
	oversized, err := library.Oversized()
	if err != nil {
		return nil, err
	}
	for _, fault := range oversized {
		c.warn("%v", fault)
	}
	if result.Bugs, err = health.OpenBugs(library); err != nil {
		return nil, err
	}
	for i := range result.Bugs {
		result.Bugs[i].Title = oneLine(result.Bugs[i].Title, 300)
	}
	state := result.Project.Meta.Docs
	result.Daily = result.Project.Daily
	result.BugCount = len(result.Bugs)
	result.Readiness.Ready = state.Ready()
	result.Readiness.Unfinished = state.Unfinished
	result.Next = result.nextStep()
	return result, nil
}

func (h *HealthResult) nextStep() Step {
	state := h.Project.Meta.Docs
	urgent := slices.IndexFunc(h.Bugs, func(b health.Bug) bool {
		return strings.EqualFold(b.Severity, "critical") || strings.EqualFold(b.Severity, "high")
	})
	fix := func(b health.Bug) Step {
		return Step{"Fix: " + b.Title, "scribe log append MESSAGE --status success --meta bug_id=" + ShellWord(b.ID)}
	}
	switch {
	case urgent >= 0:
		return fix(h.Bugs[urgent])
	case slices.Contains(state.Unfinished, docs.Architecture) && h.Checklist.Done == 0 && state.Current[docs.Architecture] != "":
		return Step{
			"State the problem in the architecture guide",
			"scribe doc patch architecture --section problem_statement --content TEXT",
		}
	case len(h.Checklist.Open) > 0:
		item := h.Checklist.Open[0]
		return Step{oneLine(item.Text, 300), "scribe doc check " + ShellWord(cmp.Or(item.ID, Clip(item.Text, 300))) + " --proof TEXT"}
	case len(h.Bugs) > 0:
		return fix(h.Bugs[0])
	case state.DriftDays != nil && *state.DriftDays >= 7:
		return Step{"Bring the plans up to date with the log", "scribe doc show phase_plan"}
	case h.Checklist.Total > 0 && h.Project.Status != "complete":
		return Step{"Every item is ticked: close the project", "scribe project set --status complete"}
	}
	return Step{"Plan the next piece of work", "scribe doc checklist --add TEXT"}
}

func (c *call) recentDocs(active *projects.Project, window Window) ([]RecentDocs, error) {
	all, err := c.registry.All()
	others := slices.DeleteFunc(all, func(p *projects.Project) bool { return p.Dir == active.Dir })
	listed, _ := pageOf(append([]*projects.Project{active}, others...), window)
	var rows []RecentDocs
	for _, p := range listed {
		row := RecentDocs{Slug: p.Slug, IsActive: p == active}
		list, err := c.library(p).List()
		if err != nil {
			return nil, err
		}
		for _, d := range list {
			if info, err := c.workspace.Stat(d.Path); err == nil {
				row.Docs = append(row.Docs, RecentDoc{
					Slug:     p.Slug,
					Path:     c.workspace.Abs(d.Path),
					Type:     d.Type,
					Modified: info.ModTime().UTC().Truncate(time.Second),
				})
			}
		}
		slices.SortStableFunc(row.Docs, func(a, b RecentDoc) int { return b.Modified.Compare(a.Modified) })
		row.Docs, _ = pageOf(row.Docs, window)
		rows = append(rows, row)
	}
	return rows, err
}
