// Package snapshot reads from a record all that the page shows.
//
// It has no rules of its own: what is ready, what stands, what has passed and
// what a branch adds come from the packages that the other commands ask. Every
// text in a Snapshot is a shown.Text, so none can be encoded with a secret in it.
// Times are in seconds since 1970, and the page shows them in its reader's zone.
package snapshot

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"scribe/cmd/internal/evidence"
	"scribe/cmd/internal/links"
	"scribe/cmd/internal/record"
	"scribe/cmd/scribe-html/internal/shown"
	"scribe/store/logs"
	"scribe/store/projects"
)

// The size past which the timeline keeps only its newest entries.
const (
	DefaultLimit    = 100_000
	DefaultMaxBytes = 40_000_000
)

// Options say what a Snapshot holds.
type Options struct {
	Project  string // All of them if empty.
	Base     string // The revision to compare with, if any.
	Limit    int    // The most entries in the timeline.
	MaxBytes int    // The most bytes of their lines together.
	Now      time.Time
}

// Snapshot is a record at one moment.
type Snapshot struct {
	Repository shown.Text   `json:"repository"`
	Branch     shown.Text   `json:"branch,omitempty"`
	Taken      int64        `json:"taken"`
	Notices    []shown.Text `json:"notices,omitempty"` // What is left out, or in doubt.

	Projects      []Project      `json:"projects"`
	Commands      []Command      `json:"commands,omitempty"` // The most urgent first.
	Decisions     []Chain        `json:"decisions,omitempty"`
	Disagreements []Disagreement `json:"disagreements,omitempty"`
	Documents     []Document     `json:"documents,omitempty"`
	Adds          *Branch        `json:"adds,omitempty"`

	Timeline []Entry `json:"timeline,omitempty"` // The newest first.
	Omitted  int     `json:"omitted"`
	Cited    []Entry `json:"cited,omitempty"` // Those outside the timeline that the rest refers to.
}

// reader fills a Snapshot.
type reader struct {
	record.Record
	options  Options
	snapshot *Snapshot

	catalog  *logs.Catalog
	projects []*projects.Project
	graph    *links.Graph
	ledger   *evidence.Ledger

	slugs     map[string]shown.Text // By the name that an entry gives its project.
	held      map[string]bool       // The IDs of the entries that the snapshot has.
	added     map[string]bool       // The IDs of the entries that the branch adds.
	runs      map[string]bool       // The IDs of the runs that evidence names.
	documents map[string]bool       // The paths of those that were read.
	planBytes int
}

// Take reads a record.
func Take(opened record.Record, options Options) (*Snapshot, error) {
	r := &reader{
		Record:    opened,
		options:   options,
		snapshot:  &Snapshot{Repository: shown.Text(filepath.Base(opened.Workspace.Root())), Taken: options.Now.Unix()},
		slugs:     map[string]shown.Text{},
		held:      map[string]bool{},
		added:     map[string]bool{},
		runs:      map[string]bool{},
		documents: map[string]bool{},
	}
	if branch := opened.Registry.Branch(); branch != links.NoBranch {
		r.snapshot.Branch = shown.Text(branch)
	}

	// The timeline marks what the branch adds, and the later steps cite what the timeline lacks.
	steps := []func() error{
		r.chooseProjects, r.readRules, r.readBranch, r.readTimeline, r.readProjects, r.readCommands, r.readDecisions, r.citeRuns,
	}
	for _, step := range steps {
		if err := step(); err != nil {
			return nil, err
		}
	}
	return r.snapshot, nil
}

func (r *reader) chooseProjects() (err error) {
	if r.options.Project == "" {
		if r.projects, err = r.Registry.All(); err != nil || len(r.projects) > 0 {
			return err
		}
	}

	// With no project at all, this gives the error that every command gives.
	p, err := r.Registry.Active(r.options.Project)
	r.projects = []*projects.Project{p}
	return err
}

func (r *reader) readRules() (err error) {
	if r.catalog, err = logs.NewCatalog(r.Workspace, r.Settings); err != nil {
		return err
	}
	if r.graph, err = links.Read(r.Workspace, r.Settings); err != nil {
		return err
	}
	if r.ledger, err = evidence.Read(r.Record); err != nil {
		return err
	}

	if r.ledger.Problem != nil {
		r.notice("no run can be held against this code: %v", r.ledger.Problem)
	}
	return nil
}

// slugOf returns the slug of the project with a name, or else the name itself.
func (r *reader) slugOf(name string) shown.Text {
	if slug, ok := r.slugs[name]; ok {
		return slug
	}

	slug := shown.Text(name)
	for _, p := range r.projects {
		if projects.SameName(name, p.Name) || projects.SameName(name, p.Slug) {
			slug = shown.Text(p.Slug)
			break
		}
	}
	r.slugs[name] = slug
	return slug
}

// covers reports whether the snapshot is about the project with a name.
func (r *reader) covers(name string) bool {
	return r.options.Project == "" || projects.SameName(name, r.projects[0].Name) || projects.SameName(name, r.projects[0].Slug)
}

// notice leaves out the workspace's own path, since the page is for others.
func (r *reader) notice(format string, values ...any) {
	message := strings.ReplaceAll(fmt.Sprintf(format, values...), r.Workspace.Root()+string(filepath.Separator), "")
	notice := shown.Text(strings.ReplaceAll(message, r.Workspace.Root(), "."))
	if !slices.Contains(r.snapshot.Notices, notice) {
		r.snapshot.Notices = append(r.snapshot.Notices, notice)
	}
}

func seconds(t time.Time) int64 {
	if t.IsZero() {
		return 0
	}
	return t.Unix()
}
