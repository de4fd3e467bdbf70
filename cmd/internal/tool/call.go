package tool

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"scribe/cmd/internal/args"
	"scribe/store"
	"scribe/store/audit"
	"scribe/store/config"
	"scribe/store/docs"
	"scribe/store/git"
	"scribe/store/logs"
	"scribe/store/projects"
	"scribe/store/scaffold"
)

// call is one run of one tool: what its handler works with.
type call struct {
	session *Session
	tool    Tool
	common  Common
	named   string // The project that the request names, if any.
	now     time.Time
	decoder args.Decoder

	leftOut   func(name string) error // Refuses what a sparse checkout leaves out.
	openErr   error
	workspace *store.Workspace
	settings  *config.Settings
	registry  projects.Registry
	current   *projects.Project // The project that the reply is about.

	warnings   []string
	logged     time.Time // See health.Occasion.
	rewrote    bool      // Likewise.
	recorded   bool      // It goes in the tool log.
	provenance *provenance
}

func (c *call) begin(request Request) {
	common, project := request.Scope()
	defaults := c.session.Defaults
	c.now = c.session.Now()
	c.common = *common
	c.common.Agent = cmp.Or(common.Agent, defaults.Agent)
	c.common.Format = cmp.Or(common.Format, defaults.Format)
	if project != nil {
		c.named = *project
	}
	if rooted, ok := request.(interface{ root() string }); ok {
		c.common.RepoRoot = cmp.Or(rooted.root(), common.RepoRoot)
	}
	if !c.session.Server {
		c.named = cmp.Or(c.named, defaults.Project)
	}
}

// open opens the workspace afresh, so that a server sees every change to it.
func (c *call) open() error {
	dir, err := c.session.dirFor(c.common)
	if err != nil {
		return err
	}
	if c.workspace, err = store.Open(dir); err != nil {
		return err
	}
	if c.settings, err = config.Load(c.workspace); err != nil {
		return err
	}
	c.session.colors = c.settings.Colors
	c.common.Agent = cmp.Or(c.common.Agent, c.settings.Agent)
	c.registry = projects.NewRegistry(c.workspace, c.settings)
	c.leftOut = git.At(c.workspace.Root()).GuardSparse()
	c.workspace.GuardCreation(c.leftOut)
	if c.settings.LogLayout == config.PerBranch {
		c.workspace.UseParts(git.At(c.workspace.Root()))
	}
	return nil
}

func (c *call) close() {
	if c.workspace != nil {
		_ = c.workspace.Close() // It holds no unwritten data.
	}
}

func (c *call) warn(format string, values ...any) {
	if warning := fmt.Sprintf(format, values...); !slices.Contains(c.warnings, warning) {
		c.warnings = append(c.warnings, warning)
	}
}

// project returns the project that the call is about.
func (c *call) project() (p *projects.Project, err error) {
	if c.named != "" {
		p, err = c.registry.Get(c.named)
	} else {
		p, err = c.registry.Active(c.chosen())
	}
	c.current = p
	if err != nil {
		err = cmp.Or(c.leftOut(store.Dir), err)
	}
	return p, err
}

// chosen returns the name of the project that the caller or the checkout chose.
func (c *call) chosen() string {
	s := c.session
	agent := c.common.Agent
	here := func(made choice) string {
		if made.root != c.workspace.Root() {
			return ""
		}
		return made.slug
	}
	if name := cmp.Or(here(s.choices[agent]), here(s.choices[""]), s.Defaults.Project, c.settings.Project); name != "" {
		return name
	}
	if agent != "" {
		if slug := c.registry.Chosen(agent); slug != "" {
			return slug
		}
	}
	return cmp.Or(here(s.last), c.registry.Chosen(""), c.settings.DefaultProject)
}

// choose makes p the caller's project.
func (c *call) choose(p *projects.Project) error {
	s := c.session
	if s.choices == nil {
		s.choices = map[string]choice{}
	}
	s.last = choice{c.workspace.Root(), p.Slug}
	s.choices[c.common.Agent] = s.last
	return c.registry.Choose(p, c.common.Agent)
}

// agent returns the name that the call's work is recorded under.
func (c *call) agent(p *projects.Project) string {
	if p == nil {
		return cmp.Or(c.common.Agent, c.settings.DefaultAgent)
	}
	return cmp.Or(c.common.Agent, p.Default("agent"), c.settings.DefaultAgent)
}

func (c *call) library(p *projects.Project) docs.Library {
	return docs.Library{Workspace: c.workspace, Project: p, Logs: logs.Of(c.workspace, c.settings, p)}
}

func (c *call) writer(p *projects.Project) scaffold.Writer {
	return scaffold.Writer{Workspace: c.workspace, Settings: c.settings, Project: p, Agent: c.agent(p), Time: c.now}
}

// apply makes the change that build plans, or with dryRun only plans it.
func (c *call) apply(dryRun bool, build func(*store.Plan) error) error {
	if dryRun {
		return c.workspace.Preview(build)
	}
	return c.workspace.Apply(build)
}

// abs returns the absolute forms of paths in the workspace. It is never nil.
func (c *call) abs(paths []string) []string {
	list := make([]string, len(paths))
	for i, path := range paths {
		list[i] = c.workspace.Abs(path)
	}
	return list
}

// maxReplyBytes bounds the text in a reply to a client.
const maxReplyBytes = 100_000

// audited opens the workspace's history for the length of one question.
func audited[T any](c *call, ask func(*audit.Auditor) (T, error)) (answer T, err error) {
	auditor, err := audit.New(c.workspace, c.settings)
	if err != nil {
		return answer, err
	}
	defer auditor.Close()
	return ask(auditor)
}
