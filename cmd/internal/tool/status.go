package tool

import (
	"cmp"
	"slices"
	"time"

	"scribe/cmd/internal/args"
	"scribe/store/health"
	"scribe/store/logs"
	"scribe/store/projects"
)

// StatusRequest asks how a project stands.
type StatusRequest struct {
	Scoped
	StatusOptions
}

// StatusOptions bounds the reply.
type StatusOptions struct {
	Limit *int `json:"limit"` // Of each list.
}

func (r *StatusRequest) metadata() any { return &r.StatusOptions }

func (r *StatusRequest) decode(d *args.Decoder, from *DocsRequest) error {
	return from.decodeMetadata(d, r)
}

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

func projectStatus(c *call, r *StatusRequest) (*HealthResult, error) {
	window, err := Paging{}.Window(r.Limit, 20)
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

	result.Action = "project_health"
	result.Bugs, _ = pageOf(result.Bugs, window)
	result.Recent, _ = pageOf(result.Recent, window)
	result.Projects, err = c.recentDocs(p, window)

	return result, err
}

// standing gathers what status and prime both show.
func (c *call) standing(p *projects.Project) (result *HealthResult, err error) {
	library := c.library(p)
	result = &HealthResult{Active: p.Name, ActiveSlug: p.Slug, Now: c.now}
	if result.Project, err = c.describe(p); err != nil {
		return nil, err
	}
	if result.Recent, _, err = c.latest(p, logs.Filter{}, 5); err != nil {
		return nil, err
	}
	if result.Checklist, err = health.ReadChecklist(library); err != nil {
		return nil, err
	}
	if result.Bugs, err = health.OpenBugs(library); err != nil {
		return nil, err
	}

	oversized, err := library.Oversized()
	if err != nil {
		return nil, err
	}
	for _, fault := range oversized {
		c.warn("%v", fault)
	}
	if result.Checklist.Damage != "" {
		c.warn("%s", result.Checklist.Damage)
	}

	for i := range result.Bugs {
		result.Bugs[i].Title = oneLine(result.Bugs[i].Title, 300)
	}
	plans := result.Project.Meta.Docs
	result.Daily = result.Project.Daily
	result.BugCount = len(result.Bugs)
	result.Readiness.Ready = plans.Ready()
	result.Readiness.Unfinished = plans.Unfinished
	result.Next = stepFor(health.NextOf(result.Project.Status, plans, result.Checklist, result.Bugs))

	return result, nil
}

// stepFor words the next thing to do, with its command.
func stepFor(next health.Next) Step {
	switch next.Task {
	case health.FixBug:
		return Step{Text: "Fix: " + next.Bug.Title, Command: "scribe log append MESSAGE --status success --meta bug_id=" + ShellWord(next.Bug.ID)}
	case health.StateProblem:
		return Step{
			Text:    "State the problem in the architecture guide",
			Command: "scribe doc patch architecture --section problem_statement --content TEXT",
		}
	case health.DoItem:
		name := cmp.Or(next.Item.ID, Clip(next.Item.Text, 300))
		return Step{Text: oneLine(next.Item.Text, 300), Command: "scribe doc check " + ShellWord(name) + " --proof TEXT"}
	case health.UpdatePlans:
		return Step{Text: "Bring the plans up to date with the log", Command: "scribe doc show phase_plan"}
	case health.CloseProject:
		return Step{Text: "Every item is ticked: close the project", Command: "scribe project set --status complete"}
	default:
		return Step{Text: "Plan the next piece of work", Command: "scribe doc checklist --add TEXT"}
	}
}

// recentDocs lists the documents of each project, the active one first.
func (c *call) recentDocs(active *projects.Project, window Window) ([]RecentDocs, error) {
	all, err := c.registry.All()
	if err != nil {
		return nil, err
	}
	others := slices.DeleteFunc(all, func(p *projects.Project) bool { return p.Dir == active.Dir })
	listed, _ := pageOf(append([]*projects.Project{active}, others...), window)

	var rows []RecentDocs
	for _, p := range listed {
		list, err := c.library(p).List()
		if err != nil {
			return nil, err
		}

		var recent []RecentDoc
		for _, d := range list {
			if info, err := c.workspace.Stat(d.Path); err == nil {
				modified := info.ModTime().UTC().Truncate(time.Second)
				recent = append(recent, RecentDoc{Slug: p.Slug, Path: c.workspace.Abs(d.Path), Type: d.Type, Modified: modified})
			}
		}
		slices.SortStableFunc(recent, func(a, b RecentDoc) int { return b.Modified.Compare(a.Modified) })

		recent, _ = pageOf(recent, window)
		rows = append(rows, RecentDocs{Slug: p.Slug, IsActive: p == active, Docs: recent})
	}

	return rows, nil
}
