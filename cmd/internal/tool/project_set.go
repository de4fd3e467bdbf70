package tool

import (
	"path/filepath"
	"slices"
	"strings"

	"scribe/cmd/internal/args"
	"scribe/store"
	"scribe/store/audit"
	"scribe/store/config"
	"scribe/store/git"
	"scribe/store/projects"
)

// SetProjectRequest creates, changes or chooses a project.
type SetProjectRequest struct {
	Common
	Name          string      `json:"name" arg:"required" alias:"project"`
	Root          string      `json:"root" doc:"The repository or one of its worktrees"`
	ProgressLog   string      `json:"progress_log" doc:"Its path"`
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

	setup := projectSetup{call: c, request: r, change: change, result: result}
	err = c.workspace.Apply(setup.plan)
	if err == nil && r.Init {
		err = c.workspace.Prepare()
	}

	// To choose a project is an agent's first call, also in a read-only checkout.
	if store.CodeOf(err) == "PERMISSION_DENIED" && setup.target != nil && !result.IsNew && r.onlyChooses() {
		c.warn("the project's missing files were not written: %v", err)
		result.Generated = []string{}
		result.Changed = false
		err = nil
	}
	if err != nil || setup.target == nil {
		return result, err
	}
	return result, r.finish(c, setup.target, result)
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
		if err := r.choose(c, p); err != nil {
			return err
		}
	}

	if r.Init || result.IsNew {
		c.admitRecord()
	}

	r.noteRoot(c, result)
	described, err := c.describe(p)
	result.Project = &described
	return err
}

// admitRecord sees that git takes in the record, and warns where it cannot.
func (c *call) admitRecord() {
	settings, err := config.Load(c.workspace) // The call may have changed them.
	var exclusions []audit.Exclusion
	if err == nil {
		exclusions, err = audit.Admit(c.workspace, settings)
	}
	if err != nil {
		c.warn("cannot tell whether git ignores the record: %v", err)
	}

	for _, e := range exclusions {
		finding := e.Finding()
		c.warn("%s; %s", finding.Message, finding.Hint)
	}
}

// choose fails only if choosing is all that was asked for. A server remembers
// the choice without a file.
func (r *SetProjectRequest) choose(c *call, p *projects.Project) error {
	err := c.choose(p)
	if err != nil && r.Existing {
		return err
	}
	if c.session.Server {
		return nil
	}

	if err != nil {
		c.warn("the choice is not saved, so name the project in each call: %v", err)
	}
	if !slices.Contains([]string{"", p.Name, p.Slug}, c.settings.Project) {
		c.warn("SCRIBE_PROJECT is set to %q, and outranks this choice", c.settings.Project)
	}
	return nil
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
