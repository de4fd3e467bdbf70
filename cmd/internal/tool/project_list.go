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
	Tags        []string `json:"tags"`
	OrderBy     string   `json:"order_by" enum:"name,created_at,last_entry_at,last_access_at,total_entries,activity_score,drift_score"`
	Direction   string   `json:"direction" enum:"asc,desc"`
	IncludeTest bool     `json:"include_test" doc:"Also list names like demo_x, sample_x or test_<hex>"`
	Compact     bool     `json:"compact"`
	Fields      []string `json:"fields"`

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
	if err := cmp.Or(err, r.check()); err != nil {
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
	keys := r.Fields
	if len(keys) == 0 {
		keys = nil
		if r.Compact || c.common.Format == Compact {
			keys = []string{"name", "status", "total_entries", "last_entry_at"}
		}
	}
	var rows []Picked[Project]
	for _, p := range slices.DeleteFunc(all, func(p *projects.Project) bool { return !r.mayList(p) }) {
		if !r.IncludeTest && p.Name != result.Active && isTestName(p.Name) {
			result.HiddenTests++
			continue
		}
		described, err := c.describe(p)
		if err != nil {
			c.warn("%s: %v", p.Name, err)
			described = Project{Name: p.Name, Slug: p.Slug, Status: p.Status, DocsDir: c.workspace.Abs(p.Dir)}
		}
		if len(r.Status) == 0 || slices.Contains(r.Status, described.Status) {
			rows = append(rows, Picked[Project]{described, keys})
		}
	}
	slices.SortStableFunc(rows, func(a, b Picked[Project]) int { return r.compare(a.Value, b.Value) })
	result.Projects, result.Pagination = pageOf(rows, window)
	result.Count = len(result.Projects)
	if r.Archived || slices.Contains(r.Status, "archived") {
		result.Archived, err = c.registry.Archived()
	}
	return result, err
}

func (r *ListProjectsRequest) check() error {
	for _, status := range r.Status {
		if !slices.Contains(projects.Statuses(), status) {
			return store.Invalid("unknown status %q", status).WithChoices(status, projects.Statuses())
		}
	}
	return checkFields(r.Fields, args.Names(reflect.TypeFor[Project]()))
}

func (r *ListProjectsRequest) mayList(p *projects.Project) bool {
	filter := strings.ToLower(r.Filter)
	hasTag := func(tag string) bool {
		return slices.ContainsFunc(p.Tags, func(own string) bool { return strings.EqualFold(own, tag) })
	}
	return (strings.Contains(strings.ToLower(p.Name), filter) || strings.Contains(p.Slug, filter)) &&
		(len(r.Tags) == 0 || slices.ContainsFunc(r.Tags, hasTag))
}

// isTestName follows the Python Scribe, but only whole words count.
func isTestName(name string) bool {
	words := strings.FieldsFunc(strings.ToLower(name), func(r rune) bool { return strings.ContainsRune(" -_.", r) })
	if len(words) == 0 {
		return false
	}
	last := words[len(words)-1]
	return slices.Contains([]string{"demo", "example", "mock", "sample"}, strings.TrimRight(words[0], "0123456789")) ||
		((words[0] == "test" || words[0] == "temp") && len(last) >= 8 && strings.Trim(last, "0123456789abcdef") == "")
}

// compare puts names in ascending order and all else in descending, unless
// the request has a direction.
func (r *ListProjectsRequest) compare(a, b Project) int {
	times := func(a, b *time.Time) int { return cmp.Or(a, &time.Time{}).Compare(*cmp.Or(b, &time.Time{})) }
	var order int
	direction := cmp.Or(r.Direction, "desc")
	switch r.OrderBy {
	case "created_at":
		order = times(a.Created, b.Created)
	case "last_entry_at":
		order = times(a.LastEntry, b.LastEntry)
	case "last_access_at":
		order = times(a.LastAccess, b.LastAccess)
	case "total_entries":
		order = a.Entries - b.Entries
	case "activity_score":
		order = cmp.Compare(a.ActivityScore, b.ActivityScore)
	case "drift_score":
		order = cmp.Compare(a.DriftScore, b.DriftScore)
	default:
		order = cmp.Compare(strings.ToLower(a.Name), strings.ToLower(b.Name))
		direction = cmp.Or(r.Direction, "asc")
	}
	if direction == "desc" {
		return -order
	}
	return order
}
