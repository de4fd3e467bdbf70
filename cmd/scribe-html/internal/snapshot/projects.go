package snapshot

import (
	"scribe/cmd/internal/links"
	"scribe/cmd/scribe-html/internal/shown"
	"scribe/store/docs"
	"scribe/store/health"
	"scribe/store/projects"
)

// Project is how a project stands.
type Project struct {
	Name        shown.Text `json:"name"`
	Slug        shown.Text `json:"slug"`
	Status      shown.Text `json:"status"`
	Description shown.Text `json:"description,omitempty"`

	Entries    int   `json:"entries"` // In its progress log.
	LastEntry  int64 `json:"lastEntry,omitempty"`
	Daily      []int `json:"daily"` // The entries of each of the last days, today's last.
	IsDrifting bool  `json:"drifting,omitempty"`

	Done     int       `json:"done"`
	Total    int       `json:"total"`
	Phases   []Phase   `json:"phases,omitempty"`
	Items    []Item    `json:"items,omitempty"`
	Bugs     []Bug     `json:"bugs,omitempty"` // The open ones.
	HandOffs []HandOff `json:"handOffs,omitempty"`

	Damage shown.Text `json:"damage,omitempty"` // Why its checklist may have items that are not listed.
}

// Phase is the progress of one section of a checklist.
type Phase struct {
	Title shown.Text `json:"title"`
	Done  int        `json:"done"`
	Total int        `json:"total"`
}

// Bug is a bug that nothing has closed.
type Bug struct {
	ID       shown.Text `json:"id"`
	Title    shown.Text `json:"title"`
	Severity shown.Text `json:"severity,omitempty"`
	Report   shown.Text `json:"report,omitempty"` // The path of its document.
}

// HandOff is what someone said should be done next.
type HandOff struct {
	Text  shown.Text `json:"text"`
	Entry shown.Text `json:"entry"`
}

func (r *reader) readProjects() error {
	for _, p := range r.projects {
		project, err := r.projectOf(p)
		if err != nil {
			return err
		}
		r.snapshot.Projects = append(r.snapshot.Projects, project)

		if err := r.readDocuments(r.Library(p)); err != nil {
			return err
		}
	}
	return nil
}

func (r *reader) projectOf(p *projects.Project) (Project, error) {
	library := r.Library(p)
	h, err := health.Of(library, r.options.Now)
	if err != nil {
		return Project{}, err
	}
	if h.Docs.Shallow {
		r.notice("this clone is shallow, so whether the plans lag behind the log may be wrong; git fetch --unshallow brings the history")
	}

	project := Project{
		Name:        shown.Text(p.Name),
		Slug:        shown.Text(p.Slug),
		Status:      shown.Text(h.Status),
		Description: shown.Text(p.Description),
		Entries:     h.Entries,
		LastEntry:   seconds(h.LastEntry),
		Daily:       h.Daily[:],
		IsDrifting:  h.Docs.Suspected,
	}
	if err := r.addChecklist(&project, library); err != nil {
		return Project{}, err
	}
	if project.Bugs, err = openBugs(library); err != nil {
		return Project{}, err
	}

	handOffs, err := links.HandOffs(r.Workspace, library.Logs, r.Registry.Branch())
	for _, handOff := range handOffs {
		project.HandOffs = append(project.HandOffs, HandOff{Text: shown.Text(handOff.Text), Entry: r.cite(handOff.Entry)})
	}
	return project, err
}

func openBugs(library docs.Library) (bugs []Bug, err error) {
	open, err := health.OpenBugs(library)
	for _, bug := range open {
		bugs = append(bugs, Bug{
			ID:       shown.Text(bug.ID),
			Title:    shown.Text(bug.Title),
			Severity: shown.Text(bug.Severity),
			Report:   shown.Text(bug.Report),
		})
	}
	return bugs, err
}
