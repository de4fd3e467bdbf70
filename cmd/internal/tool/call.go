package tool

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"scribe/cmd/internal/args"
	"scribe/cmd/internal/record"
	"scribe/store"
	"scribe/store/audit"
	"scribe/store/config"
	"scribe/store/docs"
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

	fromJSON  bool            // A client or "scribe call" made it.
	cancelled <-chan struct{} // Closed when its caller gives up; may be nil.
	given     args.Object     // Its arguments, if they came as JSON.
	allowance allowance
	onlyRead  bool // Its tool can write, but this action does not.

	startsHere bool   // The workspace is the session's folder, even inside another.
	undoStart  func() // Nil unless startsHere.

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

// begin takes from the session what the request leaves out.
func (c *call) begin(request Request) {
	// A time carries its zone to whatever reads or words one. A command has the
	// shell's; arguments in JSON are in UTC, wherever the server runs.
	c.now = c.session.Now()
	if c.recorded {
		c.now = c.now.UTC()
	}

	common, project := request.Scope()
	defaults := c.session.Defaults
	c.common = *common
	c.common.Agent = cmp.Or(common.Agent, defaults.Agent)
	c.common.Format = cmp.Or(common.Format, defaults.Format)
	if rooted, ok := request.(interface{ root() string }); ok {
		c.common.RepoRoot = cmp.Or(rooted.root(), common.RepoRoot)
	}
	if starting, ok := request.(*SetProjectRequest); ok {
		c.startsHere = starting.Here
	}

	if project != nil {
		c.named = *project
	}
	if !c.session.Server {
		c.named = cmp.Or(c.named, defaults.Project)
	}
}

// open opens the record afresh, so that a server sees every change to it.
func (c *call) open() error {
	dir, err := c.session.dirFor(c.common)
	if err != nil {
		return err
	}
	if c.startsHere {
		if c.undoStart, err = record.StartIn(dir); err != nil {
			return err
		}
	}

	open := record.Open
	if c.session.ReadOnly || c.tool.traits&onlyReads != 0 {
		open = record.OpenReadOnly
	}
	opened, err := open(dir)
	c.workspace = opened.Workspace
	if err != nil {
		return err
	}

	c.workspace.SetWatch(store.Watch{Cancelled: c.cancelled, Waiting: c.reportWait})
	c.settings = opened.Settings
	c.registry = opened.Registry
	c.leftOut = opened.LeftOut
	c.session.colors = c.settings.Colors
	c.common.Agent = cmp.Or(c.common.Agent, c.settings.Agent)
	return nil
}

func (c *call) close() {
	if c.workspace != nil {
		_ = c.workspace.Close() // It holds no unwritten data.
	}
	if c.undoStart != nil {
		c.undoStart()
	}
}

func (c *call) warn(format string, values ...any) {
	if warning := fmt.Sprintf(format, values...); !slices.Contains(c.warnings, warning) {
		c.warnings = append(c.warnings, warning)
	}
}

// zone returns the zone of a time that the reply has in words. JSON is in UTC.
func (c *call) zone() *time.Location {
	if c.common.Format != "" && c.common.Format != Readable {
		return time.UTC
	}
	return c.now.Location()
}

// showsDetail reports whether the reply has every key, so that a costly one is worth finding.
func (c *call) showsDetail() bool {
	return c.common.Format == Structured || c.common.Format == Both
}

// agent returns the name that the call's work is recorded under.
func (c *call) agent(p *projects.Project) string {
	if c.common.Agent != "" {
		return c.common.Agent
	}
	if p != nil && p.Default("agent") != "" {
		return p.Default("agent")
	}
	return c.defaultAgent()
}

// opened returns the call's record, for the rules that work on one.
func (c *call) opened() record.Record {
	return record.Record{Workspace: c.workspace, Settings: c.settings, Registry: c.registry, LeftOut: c.leftOut}
}

func (c *call) library(p *projects.Project) docs.Library {
	return c.opened().Library(p)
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

// audited opens the workspace's history for the length of one question.
func audited[T any](c *call, ask func(*audit.Auditor) (T, error)) (answer T, err error) {
	auditor, err := audit.New(c.workspace, c.settings)
	if err != nil {
		return answer, err
	}
	defer auditor.Close()
	return ask(auditor)
}
