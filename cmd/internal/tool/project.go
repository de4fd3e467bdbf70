package tool

import (
	"cmp"
	"encoding/json"
	"maps"
	"slices"
	"time"

	"scribe/cmd/internal/args"
	"scribe/store/health"
	"scribe/store/logs"
	"scribe/store/projects"
)

// Project is a project in a reply.
type Project struct {
	Name        string                     `json:"name"`
	Slug        string                     `json:"slug"`
	Root        string                     `json:"root" compact:"-"`
	ProgressLog string                     `json:"progress_log" compact:"-"`
	DocsDir     string                     `json:"docs_dir" compact:"-"`
	Docs        map[string]string          `json:"docs" compact:"-"`
	Defaults    map[string]json.RawMessage `json:"defaults" compact:"-"`
	Author      string                     `json:"author" compact:"-"`
	Description string                     `json:"description"`
	Tags        []string                   `json:"tags"`
	Status      string                     `json:"status"`

	Created      *time.Time `json:"created_at" compact:"-"`
	LastEntry    *time.Time `json:"last_entry_at"`
	LastAccess   *time.Time `json:"last_access_at" compact:"-"`
	StatusChange *time.Time `json:"last_status_change" compact:"-"`
	Entries      int        `json:"total_entries"`
	EntryCount   int        `json:"entry_count" compact:"-"` // The Python Scribe's other name for it.
	Files        int        `json:"total_files" compact:"-"`

	Staleness      string      `json:"staleness_level"`
	ActivityScore  float64     `json:"activity_score" compact:"-"`
	DriftDays      *float64    `json:"doc_drift_days_since_update" compact:"-"`
	DriftScore     float64     `json:"drift_score" compact:"-"`
	DriftSuspected bool        `json:"doc_drift_suspected"`
	Meta           ProjectMeta `json:"meta" compact:"-"`

	Daily []int `json:"-"` // Entries on each of the last days.
}

// ProjectMeta is a project's health in full.
type ProjectMeta struct {
	Activity health.Activity `json:"activity"`
	Docs     health.Docs     `json:"docs"`

	EntryCounts map[string]int `json:"log_entry_counts,omitempty"` // By the log's type; only get_project counts them.
}

func (c *call) describe(p *projects.Project) (Project, error) {
	library := c.library(p)
	h, err := health.Of(library, c.now)
	if err != nil {
		return Project{}, err
	}
	if h.Docs.Shallow {
		c.warn("this clone is shallow, so the date of edits by hand, and with it drift, may be wrong; " +
			"git fetch --unshallow brings the history")
	}
	list, err := library.List()
	if err != nil {
		return Project{}, err
	}

	list = slices.DeleteFunc(list, library.IsUnregistered)

	w := c.workspace
	described := Project{
		Name:         p.Name,
		Slug:         p.Slug,
		Root:         w.Root(),
		ProgressLog:  w.Abs(library.Logs[0].Path),
		DocsDir:      w.Abs(p.Dir),
		Docs:         map[string]string{},
		Defaults:     map[string]json.RawMessage{"agent": args.Marshal(c.defaultAgent())},
		Author:       cmp.Or(p.Author, "Scribe"),
		Description:  p.Description,
		Tags:         append([]string{}, p.Tags...),
		StatusChange: knownTime(p.StatusSince),
		Files:        len(list),
	}
	described.addHealth(h)

	maps.Copy(described.Defaults, p.Defaults)
	for _, d := range append(list, library.LogDocs()...) {
		if w.Exists(d.Path) {
			described.Docs[d.Key] = w.Abs(d.Path)
		}
	}
	return described, nil
}

func (p *Project) addHealth(h *health.Health) {
	p.Status = h.Status
	p.Created = knownTime(h.Created)
	p.LastEntry = knownTime(h.LastEntry)
	p.LastAccess = knownTime(h.LastAccess)
	p.Entries = h.Entries
	p.EntryCount = h.Entries
	p.Daily = h.Daily[:]

	p.Staleness = h.Activity.Staleness
	p.ActivityScore = h.Activity.Score
	p.DriftDays = h.Docs.DriftDays
	p.DriftScore = h.Docs.DriftScore
	p.DriftSuspected = h.Docs.Suspected
	p.Meta = ProjectMeta{Activity: h.Activity, Docs: h.Docs}
}

// knownTime is nil for the zero time.
func knownTime(t time.Time) *time.Time {
	if t.IsZero() {
		return nil
	}
	return new(t.UTC().Truncate(time.Second))
}

// GetProjectRequest asks for a project.
type GetProjectRequest struct {
	Scoped
}

// ProjectResult is a project and its latest entries.
type ProjectResult struct {
	Reply
	Project Project `json:"project"`
	Recent  []Entry `json:"recent_entries" compact:"-"`

	RecentProjects []string `json:"recent_projects" compact:"-"` // This one, then the others whose files changed last.
}

func getProject(c *call, _ *GetProjectRequest) (*ProjectResult, error) {
	p, err := c.project()
	if err != nil {
		return nil, err
	}

	result := &ProjectResult{}
	if result.Project, err = c.describe(p); err != nil {
		return nil, err
	}
	if c.showsDetail() {
		result.RecentProjects = c.recentProjects(p)
		if result.Project.Meta.EntryCounts, err = c.countEntries(p, result.Project.Entries); err != nil {
			return nil, err
		}
	}

	result.Recent, _, err = c.latest(p, logs.Filter{}, 5)
	return result, err
}
