package logs

import (
	"path"
	"slices"
	"strings"

	"scribe/store"
	"scribe/store/config"
	"scribe/store/internal/layout"
	"scribe/store/projects"
)

// Catalog is every log of a workspace: those of its projects, archived ones
// too, and those that the projects share.
type Catalog struct {
	Projects []ProjectLogs // Those in use come first.
	Shared   Set           // Those that all projects write to.
	Logs     Set           // Each log once.

	byDir map[string]Set // By the folder of the live file.
}

// ProjectLogs is a project and its logs.
type ProjectLogs struct {
	Project  *projects.Project
	Logs     Set
	Archived bool
}

// NewCatalog finds the logs of a workspace.
func NewCatalog(w *store.Workspace, settings *config.Settings) (*Catalog, error) {
	registry := projects.NewRegistry(w, settings)
	inUse, err := registry.All()
	if err != nil {
		return nil, err
	}
	archived, err := registry.Archived()
	if err != nil {
		return nil, err
	}

	c := &Catalog{byDir: map[string]Set{}}
	known := map[string]bool{}
	for _, p := range inUse {
		known[p.Dir] = true
		c.addProject(ProjectLogs{Project: p, Logs: Of(w, settings, p)})
	}

	for _, tombstone := range archived {
		p, err := registry.At(tombstone.To)
		if err != nil {
			return nil, err
		}
		if p != nil && !known[p.Dir] {
			known[p.Dir] = true
			c.addProject(ProjectLogs{Project: p, Logs: ofArchived(w, settings, *p, tombstone.From), Archived: true})
		}
	}

	// A log that all projects share outlives the last of them.
	for _, log := range Of(w, settings, &projects.Project{Dir: "none", Slug: "none", ProgressLog: "none"}) {
		if log.isShared() {
			c.Shared = append(c.Shared, log)
			c.addLog(log)
		}
	}
	return c, nil
}

// ofArchived returns the logs that a project had in its former folder, at the
// places where they are since the folder moved.
func ofArchived(w *store.Workspace, settings *config.Settings, p projects.Project, former string) Set {
	present := p.Dir
	p.Dir = former
	p.Slug = path.Base(former)

	set := Of(w, settings, &p)
	for i := range set {
		for _, file := range []*string{&set[i].Path, &set[i].History} {
			if layout.Within(*file, former) {
				*file = present + strings.TrimPrefix(*file, former)
			}
		}
	}
	return set
}

func (c *Catalog) addProject(p ProjectLogs) {
	c.Projects = append(c.Projects, p)
	for _, log := range p.Logs {
		c.addLog(log)
	}
}

func (c *Catalog) addLog(log Log) {
	dir := path.Dir(log.Path)
	if !slices.ContainsFunc(c.byDir[dir], func(known Log) bool { return known.Path == log.Path }) {
		c.byDir[dir] = append(c.byDir[dir], log)
		c.Logs = append(c.Logs, log)
	}
}

// Partition parts the logs into those in use and those that only archived projects have.
func (c *Catalog) Partition() (inUse, archived Set) {
	isArchived := map[string]bool{}
	for _, p := range slices.Backward(c.Projects) {
		for _, log := range p.Logs {
			isArchived[log.Path] = p.Archived && !log.isShared()
		}
	}

	for _, log := range c.Logs {
		if isArchived[log.Path] {
			archived = append(archived, log)
		} else {
			inUse = append(inUse, log)
		}
	}
	return inUse, archived
}

// Owner returns the log whose live file, archive or part a file is.
func (c *Catalog) Owner(file string) (Log, bool) {
	whole, _ := layout.WholeOf(file)
	for _, dir := range []string{path.Dir(file), path.Dir(whole)} {
		if i := slices.IndexFunc(c.byDir[dir], func(log Log) bool { return log.Owns(file) }); i >= 0 {
			return c.byDir[dir][i], true
		}
	}
	return Log{}, false
}

// Holds reports whether a file is part of one of the logs, or has the name of
// a built-in log wherever it lies.
func (s Set) Holds(file string) bool {
	_, isUsual := layout.UsualLog(file)
	return isUsual || slices.ContainsFunc(s, func(log Log) bool { return log.Owns(file) })
}

// OnlyGrows reports whether a file of the record may only be added to, and
// never edited: a log, or one of the JSONL files.
func (s Set) OnlyGrows(file string) bool {
	_, isList := layout.ListOf(file)
	isList = isList || strings.HasPrefix(path.Base(file), layout.ToolLog)
	inRecord := layout.InRecord(file) || layout.OlderProjectFolder(file) != ""
	return s.Holds(file) || (isList && inRecord)
}
