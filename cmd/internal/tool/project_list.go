package tool

import (
	"cmp"
	"reflect"
	"slices"
	"strings"
	"time"

	"scribe/cmd/internal/args"
	"scribe/store"
	"scribe/store/projects"
)

// ListProjectsRequest asks for the projects.
type ListProjectsRequest struct {
	Common
	Paging
	Root        string   `json:"root" arg:"hidden"`
	Limit       *int     `json:"limit" doc:"Default 5"`
	Filter      string   `json:"filter" doc:"Part of the name"`
	Status      []string `json:"status"`
	Tags        []string `json:"tags" doc:"Any of them"`
	OrderBy     string   `json:"order_by" enum:"name,created_at,last_entry_at,last_access_at,total_entries,activity_score,drift_score"`
	Direction   string   `json:"direction" enum:"asc,desc"`
	IncludeTest bool     `json:"include_test" doc:"Also list names like demo_x, sample_x or test_<hex>"`
	Compact     bool     `json:"compact" doc:"Fewer keys"`
	Fields      []string `json:"fields" doc:"Keys to return"`

	Archived bool `json:"-"` // Lists the archived ones as well.
}

func (r *ListProjectsRequest) root() string { return r.Root }

// ListProjectsResult is a page of projects.
type ListProjectsResult struct {
	Reply
	Projects    []Picked[Project] `json:"projects"`
	Count       int               `json:"count"`
	Pagination  Pagination        `json:"pagination"`
	Active      string            `json:"active_project"`
	HiddenTests int               `json:"hidden_test_projects"`
	Archived    []store.Tombstone `json:"archived,omitempty"`
	Now         time.Time         `json:"-"`
}

func listProjects(c *call, r *ListProjectsRequest) (*ListProjectsResult, error) {
	window, err := r.Window(r.Limit, 5)
	if err != nil {
		return nil, err
	}
	if err := r.check(); err != nil {
		return nil, err
	}
	all, err := c.registry.All()
	if err != nil {
		return nil, err
	}

	result := &ListProjectsResult{Now: c.now}
	if active, err := c.project(); err == nil {
		result.Active = active.Name
	}
	rows := r.rows(c, all, result)
	slices.SortStableFunc(rows, func(a, b Picked[Project]) int { return r.compare(a.Value, b.Value) })
	result.Projects, result.Pagination = pageOf(rows, window)
	result.Count = len(result.Projects)

	if r.Archived || slices.Contains(r.Status, "archived") {
		result.Archived, err = c.registry.Archived()
	}
	return result, err
}

// rows describes the projects that pass the filters, and counts the hidden ones in the result.
func (r *ListProjectsRequest) rows(c *call, all []*projects.Project, result *ListProjectsResult) []Picked[Project] {
	var rows []Picked[Project]
	for _, p := range all {
		if !p.Matches(r.Filter, r.Tags) {
			continue
		}
		if p.IsTest() && !r.IncludeTest && p.Name != result.Active {
			result.HiddenTests++
			continue
		}

		described, err := c.describe(p)
		if err != nil {
			c.warn("%s: %v", p.Name, err)
			described = Project{Name: p.Name, Slug: p.Slug, Status: p.Status, DocsDir: c.workspace.Abs(p.Dir)}
		}
		if len(r.Status) == 0 || slices.Contains(r.Status, described.Status) {
			rows = append(rows, Picked[Project]{Value: described, Keys: r.keys(c.common.Format)})
		}
	}
	return rows
}

// keys returns those that each project is to have, or nil for all.
func (r *ListProjectsRequest) keys(format string) []string {
	switch {
	case len(r.Fields) > 0:
		return r.Fields
	case r.Compact || format == Compact:
		return []string{"name", "status", "total_entries", "last_entry_at"}
	}
	return nil
}

func (r *ListProjectsRequest) check() error {
	for _, status := range r.Status {
		if !slices.Contains(projects.Statuses(), status) {
			return store.Invalid("unknown status %q", status).WithChoices(status, projects.Statuses())
		}
	}
	return checkFields(r.Fields, args.Names(reflect.TypeFor[Project]()))
}

// compare puts names in ascending order and all else in descending, unless
// the request has a direction.
func (r *ListProjectsRequest) compare(a, b Project) int {
	usual := "desc"
	if r.OrderBy == "" || r.OrderBy == "name" {
		usual = "asc"
	}

	if cmp.Or(r.Direction, usual) == "desc" {
		return compareProjects(r.OrderBy, b, a)
	}
	return compareProjects(r.OrderBy, a, b)
}

func compareProjects(key string, a, b Project) int {
	switch key {
	case "created_at":
		return compareTimes(a.Created, b.Created)
	case "last_entry_at":
		return compareTimes(a.LastEntry, b.LastEntry)
	case "last_access_at":
		return compareTimes(a.LastAccess, b.LastAccess)
	case "total_entries":
		return cmp.Compare(a.Entries, b.Entries)
	case "activity_score":
		return cmp.Compare(a.ActivityScore, b.ActivityScore)
	case "drift_score":
		return cmp.Compare(a.DriftScore, b.DriftScore)
	}
	return cmp.Compare(strings.ToLower(a.Name), strings.ToLower(b.Name))
}

// compareTimes puts an unknown time first.
func compareTimes(a, b *time.Time) int {
	unknown := &time.Time{}
	return cmp.Or(a, unknown).Compare(*cmp.Or(b, unknown))
}
