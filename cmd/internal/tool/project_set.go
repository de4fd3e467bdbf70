package tool

import (
	"cmp"
	"encoding/json"
	"path/filepath"
	"slices"
	"strings"

	"scribe/cmd/internal/args"
	"scribe/store"
	"scribe/store/config"
	"scribe/store/docs"
	"scribe/store/git"
	"scribe/store/health"
	"scribe/store/logs"
	"scribe/store/projects"
	"scribe/store/scaffold"
)

// SetProjectRequest creates, changes or chooses a project.
type SetProjectRequest struct {
	Common
	Name          string      `json:"name" arg:"required" alias:"project"`
	Root          string      `json:"root" doc:"The repository or one of its worktrees"`
	ProgressLog   string      `json:"progress_log"`
	Defaults      args.Object `json:"defaults" doc:"agent, emoji, priority"`
	Author        string      `json:"author"`
	Description   *string     `json:"description"`
	Tags          *[]string   `json:"tags"`
	Status        string      `json:"status" doc:"planning, in_progress, blocked, complete, archived or abandoned"`
	OverwriteDocs bool        `json:"overwrite_docs" arg:"hidden"`

	// Without a name, Init takes the existing projects, or else the folder's name.
	Init      bool `json:"-"`
	Here      bool `json:"-"` // The record starts in the session's folder, even inside another workspace.
	PerBranch bool `json:"-"`
	Existing  bool `json:"-"` // Nothing is created; without a name, the active project is meant.
	NoChoice  bool `json:"-"` // The caller's project stays as it is.
}

func (r *SetProjectRequest) root() string { return r.Root }

// Keep implements args.Keeper. A project has no place for an unknown key, so
// one that holds a sentence is refused rather than dropped.
func (*SetProjectRequest) Keep(m args.Member) (place string, err error) {
	if m.Value[0] != '"' || strings.HasPrefix(m.Key, "_") || len(strings.Fields(args.Text(m.Value))) < 2 {
		return "", nil
	}
	return "", store.Invalid("%.100s is no argument of set_project, so its text would be lost; nothing was written", m.Key).
		WithHint("put it in description, or log it with append_entry")
}

// SetProjectResult is the project, and what was written for it.
type SetProjectResult struct {
	Reply
	Project   *Project `json:"project,omitempty"`
	Projects  []string `json:"projects,omitempty"` // In its place, if several exist and none is chosen.
	IsNew     bool     `json:"created"`
	Changed   bool     `json:"changed"`
	Generated []string `json:"generated" compact:"-"`
	Skipped   []string `json:"skipped" compact:"-"`
	Backups   []string `json:"backups,omitempty"`
	LogLayout string   `json:"log_layout" compact:"-"`
}

func setProject(c *call, r *SetProjectRequest) (*SetProjectResult, error) {
	change, err := r.change(c)
	if err != nil {
		return nil, err
	}
	result := &SetProjectResult{LogLayout: c.settings.LogLayout, Generated: []string{}, Skipped: []string{}}
	if r.PerBranch {
		result.LogLayout = config.PerBranch
		c.workspace.UseParts(git.At(c.workspace.Root()))
	}
	var p *projects.Project
	err = c.workspace.Apply(func(plan *store.Plan) (err error) {
		if p, err = r.target(c, result); err != nil {
			return err
		}
		if !r.Existing {
			if err := r.seed(c, plan); err != nil {
				return err
			}
		}
		if p != nil {
			p, err = r.plan(c, plan, p, change, result)
		}
		return err
	})
	if err == nil && r.Init {
		err = c.workspace.Prepare()
	}
	// To choose a project is an agent's first call, also in a read-only checkout.
	if p != nil && !result.IsNew && r.onlyChooses() && store.CodeOf(err) == "PERMISSION_DENIED" {
		c.warn("the project's missing files were not written: %v", err)
		result.Generated = []string{}
		result.Changed = false
		err = nil
	}
	if err != nil || p == nil {
		return result, err
	}
	return result, r.finish(c, p, result)
}

// onlyChooses reports whether the request gives a name and asks for nothing else.
func (r *SetProjectRequest) onlyChooses() bool {
	asksForMore := func(argument string) bool {
		return !slices.Contains([]string{"name", "root", "agent", "format", "repo_root"}, argument)
	}
	return !r.Init && !r.Existing && !slices.ContainsFunc(args.Given(r), asksForMore)
}

func (r *SetProjectRequest) finish(c *call, p *projects.Project, result *SetProjectResult) error {
	c.current = p
	if !r.NoChoice {
		if err := c.choose(p); err != nil && r.Existing {
			return err
		} else if err != nil && !c.session.Server {
			c.warn("the choice is not saved, so name the project in each call: %v", err)
		}
	}
	if c.settings.Project != "" && !r.NoChoice && !c.session.Server && c.settings.Project != p.Name && c.settings.Project != p.Slug {
		c.warn("SCRIBE_PROJECT is set to %q, and outranks this choice", c.settings.Project)
	}
	r.noteRoot(c, result)
	described, err := c.describe(p)
	result.Project = &described
	return err
}

// noteRoot says where the record is, if the caller may have expected it in a subfolder.
func (r *SetProjectRequest) noteRoot(c *call, result *SetProjectResult) {
	dir := c.common.RepoRoot
	if dir == "" && r.Init && result.IsNew {
		dir = c.session.Dir
	}
	if dir == "" {
		return
	}

	if !filepath.IsAbs(dir) {
		own, _, _ := store.FindRoot(c.session.Dir) // The workspace was found from there.
		dir = filepath.Join(own, dir)
	}
	if dir, err := filepath.EvalSymlinks(dir); err == nil && dir != c.workspace.Root() {
		c.warn("the record is in %s, which serves all of that workspace; for a record of its own in %s, run there: scribe init --here",
			c.workspace.Abs(store.Dir), dir)
	}
}

// change checks the arguments that go in the project's record.
func (r *SetProjectRequest) change(c *call) (projects.Change, error) {
	change := projects.Change{
		Time: c.now, Agent: c.common.Agent, Author: r.Author, Description: r.Description, Tags: r.Tags,
		Status: strings.ReplaceAll(strings.ToLower(strings.TrimSpace(r.Status)), "-", "_"),
	}
	if change.Status != "" && !slices.Contains(projects.Statuses(), change.Status) {
		return change, store.Invalid("unknown status %q: it must be one of %s", r.Status, strings.Join(projects.Statuses(), ", ")).
			WithChoices(r.Status, projects.Statuses())
	}
	for _, m := range r.Defaults {
		if err := checkDefault(c, m); err != nil {
			return change, err
		}
		if change.Defaults == nil {
			change.Defaults = map[string]json.RawMessage{}
		}
		change.Defaults[m.Key] = args.Marshal(m.Value)
	}
	if size := len(args.Marshal(change)); size > logs.MaxEntrySize {
		return change, store.Errorf("LIMIT_EXCEEDED", "the project's details have %d bytes, more than the limit of 1 MiB", size)
	}
	if r.ProgressLog == "" {
		return change, nil
	}
	var err error
	if change.ProgressLog, err = c.workspace.Resolve(r.ProgressLog); err != nil {
		return change, err
	}
	return change, logs.Log{Type: logs.Progress, Path: change.ProgressLog}.Check(c.workspace)
}

// checkDefault lets other keys and priorities through, as the Python Scribe did.
func checkDefault(c *call, m args.Member) error {
	switch {
	case string(m.Value) == "null":
	case m.Key == "agent" || m.Key == "emoji":
		if m.Value[0] != '"' {
			return store.Invalid("defaults.%s must be text, not %.60s", m.Key, m.Value)
		}
	case m.Key != "priority":
		c.warn("defaults.%s is stored, but only agent, emoji and priority have an effect", m.Key)
	default:
		if _, ok := health.Priority(m.Value); !ok {
			c.warn("the priority %.60s counts as low; the others are medium, high, critical or a number", m.Value)
		}
	}
	return nil
}

// target returns the project that the request is for, which may be yet to be
// made. It is nil where Init finds several and none is chosen.
func (r *SetProjectRequest) target(c *call, result *SetProjectResult) (*projects.Project, error) {
	name := cmp.Or(r.Name, c.named)
	if r.Existing {
		c.named = name
		return c.project()
	}
	if name == "" && r.Init {
		all, err := c.registry.All()
		if err != nil {
			return nil, err
		}
		if p, err := c.project(); err == nil {
			return p, nil
		}
		result.Projects = projects.Names(all)
		if len(all) > 0 {
			return nil, nil
		}
		name = filepath.Base(c.workspace.Root())
	}
	p, err := c.registry.Find(name)
	result.IsNew = p == nil
	if err != nil || p != nil {
		return p, err
	}
	if p, err = c.registry.Plan(name); err == nil {
		p.Name = strings.TrimSpace(name)
	}
	return p, err
}

func (r *SetProjectRequest) seed(c *call, plan *store.Plan) error {
	if _, err := c.writer(nil).Seed(plan, false); err != nil || !r.PerBranch {
		return err
	}
	plan.Before(func() error { return docs.IgnoreIndexes(c.workspace) })
	return config.Set(c.workspace, plan, "log_layout", config.PerBranch)
}

func (r *SetProjectRequest) plan(
	c *call,
	plan *store.Plan,
	p *projects.Project,
	change projects.Change,
	result *SetProjectResult,
) (*projects.Project, error) {
	if result.IsNew {
		change.Name = p.Name
		// Reading the record makes two names that want one folder take turns.
		if _, err := plan.ReadFile(p.RecordFile()); err != nil && !store.IsMissing(err) {
			return nil, err
		}
	}
	if err := checkLogPlace(c, p, change.ProgressLog); err != nil {
		return nil, err
	}
	if err := c.screenSecrets(descriptionText(p, change)); err != nil {
		return nil, err
	}
	if !r.Existing {
		changed := *p
		changed.Apply(change)
		outcome, err := c.writer(&changed).Generate(plan, scaffold.Options{Overwrite: r.OverwriteDocs})
		if err != nil {
			return nil, err
		}
		if err := c.recordOverwrites(plan, p, outcome); err != nil {
			return nil, err
		}
		change.Baseline = outcome.Hashes
		result.Generated = c.abs(outcome.Written)
		result.Skipped = c.abs(outcome.Skipped)
		result.Backups = c.abs(outcome.Backups)
	}
	changed, err := p.Record(plan, change)
	result.Changed = changed != p || len(result.Generated) > 0
	return changed, err
}

// checkLogPlace refuses for a progress log a file that has another job, and a
// new place for one that has entries, since no query would find those any more.
func checkLogPlace(c *call, p *projects.Project, to string) error {
	if to == "" || to == p.ProgressLog {
		return nil
	}
	all, err := c.registry.All()
	if err != nil {
		return err
	}
	for _, other := range append(all, p) {
		library := c.library(other)
		isTaken := slices.ContainsFunc(
			append(library.Core(), library.LogDocs()...),
			func(d docs.Doc) bool { return strings.EqualFold(d.Path, to) },
		)
		if isTaken || (other.Dir != p.Dir && strings.HasPrefix(to, other.Dir+"/")) {
			return store.Invalid("%s belongs to the project %q, so it cannot be a new progress log", to, other.Name)
		}
	}
	if log := (logs.Log{Path: to}); c.workspace.Exists(to) && !log.Reaches(c.workspace, 1) {
		c.warn("%s has other text; entries go below it, and a rotation moves all that follows the first of them to an archive", to)
	}
	_, total, err := c.latest(p, logs.Filter{}, 0)
	if err == nil && total > 0 {
		return store.Errorf("LOG_IN_USE", "the progress log of %q is %s, which has entries", p.Name, p.ProgressLog).
			WithHint("move that file and its archives to %s first, or leave progress_log out", to)
	}
	return err
}

// descriptionText is what a change says about a project in the caller's words.
func descriptionText(p *projects.Project, change projects.Change) newText {
	changed := *p
	changed.Apply(change)
	words := func(p *projects.Project) string {
		return strings.Join(slices.Concat([]string{p.Description, p.Author, string(args.Marshal(p.Defaults))}, p.Tags), "\n")
	}
	return newText{
		Subject: "the project's record",
		Text:    words(&changed),
		Before:  words(p),
		Remedy:  "delete it from " + p.RecordFile() + ", which keeps every version, and from the plans that quote it",
	}
}
