package tool

import (
	"cmp"
	"slices"
	"time"

	"scribe/cmd/internal/args"
	"scribe/cmd/internal/checklist"
	"scribe/cmd/internal/evidence"
	"scribe/store/health"
	"scribe/store/logs"
	"scribe/store/projects"
	"scribe/store/text"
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
	IsItem  bool   `json:"-"` // It is the first of the items that are ready.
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

	HandOffs      []HandOff          `json:"hand_offs,omitempty"` // The first is the one to lead with.
	Work          Worklist           `json:"work"`
	Disagreements []OpenDisagreement `json:"disagreements"`
	Evidence      evidence.Summary   `json:"evidence"`
	MoreEvidence  int                `json:"evidence_omitted,omitempty"`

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
	defer c.summarizeLogs()()

	window, err := Paging{}.Window(r.Limit, 20)
	if err != nil {
		return nil, err
	}
	p, err := c.project()
	if err != nil {
		return nil, err
	}

	s, err := c.standing(p, r.Agent)
	if err != nil {
		return nil, err
	}
	result := c.healthOf(p, s)

	recent, _, err := c.opened().Latest(p, logs.Filter{}, 5)
	if err != nil {
		return nil, err
	}
	result.Recent = make([]Entry, len(recent))
	for i, e := range recent {
		result.Recent[i] = c.summarized(e.Masked()).linked(s.graph)
	}
	if result.Disagreements, err = c.openDisagreements(p, s.graph); err != nil {
		return nil, err
	}

	result.cutTo(window)
	result.Projects, err = c.recentDocs(p, window)

	return result, err
}

func (c *call) healthOf(p *projects.Project, s standing) *HealthResult {
	result := &HealthResult{
		Action:     "project_health",
		Active:     p.Name,
		ActiveSlug: p.Slug,
		Project:    s.project,
		Checklist:  s.checklist,
		Daily:      s.project.Daily,
		BugCount:   len(s.bugs),
		Bugs:       s.bugs,
		HandOffs:   handOffsOf(s.handOffs),
		Work:       c.worklist(s.work),
		Evidence:   s.evidence,
		Now:        c.now,
	}
	result.Project.Description = text.MaskSecrets(result.Project.Description)
	for i := range result.Bugs {
		result.Bugs[i].Title = oneLine(result.Bugs[i].Title, 300)
	}

	plans := s.project.Meta.Docs
	result.Readiness.Ready = plans.Ready()
	result.Readiness.Unfinished = plans.Unfinished

	situation := checklist.Situation{
		Status:     s.project.Status,
		Plans:      plans,
		Bugs:       result.Bugs,
		HasHandOff: len(s.handOffs) > 0,
		Total:      s.checklist.Total,
		Done:       s.checklist.Done,
		Open:       len(s.checklist.Open) - result.Work.Template,
		Free:       len(result.Work.Items),
	}
	result.Next = result.stepFor(situation.Next())

	return result
}

// stepFor words the next thing to do, with its command.
func (r *HealthResult) stepFor(next checklist.Step) Step {
	switch next.Task {
	case checklist.FixBug:
		return Step{Text: "Fix: " + next.Bug.Title, Command: "scribe log append MESSAGE --closes " + ShellWord(next.Bug.ID)}
	case checklist.DoItem:
		item := r.Work.Items[0]
		name := cmp.Or(item.ID, Clip(item.Text, 300))
		return Step{Text: oneLine(item.Text, 300), Command: "scribe run --check " + ShellWord(name) + " -- COMMAND", IsItem: true}
	case checklist.FollowHandOff:
		return Step{Text: oneLine(r.HandOffs[0].Text, 300), Command: "scribe log append MESSAGE --next TEXT"}
	case checklist.AwaitOthers:
		return Step{Text: "Each open item is claimed, or waits for one that is", Command: "scribe next"}
	case checklist.StateProblem:
		return Step{
			Text:    "State the problem in the architecture guide",
			Command: "scribe doc patch architecture --section problem_statement --content TEXT",
		}
	case checklist.UpdatePlans:
		return Step{Text: "Bring the plans up to date with the log", Command: "scribe doc show phase_plan"}
	case checklist.CloseProject:
		return Step{Text: "Every item is ticked: close the project", Command: "scribe project set --status complete"}
	default:
		return Step{Text: "Plan the next piece of work", Command: "scribe doc checklist --add TEXT"}
	}
}

// cutTo bounds each list, and the texts of the evidence.
func (r *HealthResult) cutTo(window Window) {
	r.Bugs, _ = pageOf(r.Bugs, window)
	r.Recent, _ = pageOf(r.Recent, window)
	r.Disagreements, _ = pageOf(r.Disagreements, window)

	ready := len(r.Work.Items)
	r.Work.Items, _ = pageOf(r.Work.Items, window)
	r.Work.Omitted += ready - len(r.Work.Items)

	e := &r.Evidence
	facts := len(e.Commands) + len(e.Items)
	e.Commands, _ = pageOf(e.Commands, window)
	e.Items, _ = pageOf(e.Items, window)
	r.MoreEvidence = facts - len(e.Commands) - len(e.Items)

	for i := range e.Commands {
		command := &e.Commands[i]
		command.Name = oneLine(command.Name, 300)
		command.Run.Command = oneLine(command.Run.Command, 300)
	}
	for i := range e.Items {
		item := &e.Items[i]
		item.Text = oneLine(item.Text, 300)
		item.Proof = oneLine(item.Proof, 300)
		item.Command = oneLine(item.Command, 300)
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
