package tool

import (
	"reflect"
	"slices"
	"time"

	"scribe/cmd/internal/args"
	"scribe/store"
	"scribe/store/health"
	"scribe/store/projects"
)

// Session is where and for whom tools run: one command, or one MCP server. It
// is not safe for concurrent use.
type Session struct {
	Dir        string   // The folder to find the workspace from.
	Pinned     bool     // A person named Dir.
	AllowRoots []string // Further folders that a request may name as its root.
	Defaults   Scoped   // For requests that name no agent, project or format.
	Server     bool     // Replies go to a client, so they are bounded.
	ReadOnly   bool
	Core       bool // Only the tools of the daily loop are offered.
	Now        func() time.Time
	Progress   func(task string, done, total int) // May be nil.
	Measure    func(Result) int                   // The characters of a reply as a client gets it; may be nil.

	choices map[string]choice // By agent.
	last    choice
	colors  *bool
	id      string

	toldOfBackend bool
}

// choice is the project that a caller chose, and the workspace it is in.
type choice struct {
	root, slug string
}

// Colors returns the setting use_ansi_colors as the last tool saw it, or nil
// if nothing sets it.
func (s *Session) Colors() *bool {
	return s.colors
}

// Run runs the tool whose request type it is given.
func (s *Session) Run(request Request) Result {
	i := slices.IndexFunc(table(), func(t Tool) bool { return t.request == reflect.TypeOf(request).Elem() })
	return s.run(&call{session: s, tool: table()[i], allowance: allowance{scale: 1}}, request, args.CheckChoices(request))
}

// Call runs a tool with arguments in JSON, and records that in the tool log.
func (s *Session) Call(t Tool, arguments []byte) Result {
	return s.CallUntil(nil, t, arguments)
}

// CallUntil is Call for a caller that may give up, by closing a channel. A call
// that has written nothing by then writes nothing.
func (s *Session) CallUntil(cancelled <-chan struct{}, t Tool, arguments []byte) Result {
	c := &call{
		session:   s,
		tool:      t,
		recorded:  true,
		fromJSON:  true,
		cancelled: cancelled,
		allowance: allowance{chars: replyChars, scale: 1},
		decoder:   args.Decoder{Writing: t.Writes()},
	}
	request := reflect.New(t.request).Interface().(Request)
	return s.run(c, request, c.decode(arguments, request))
}

func (c *call) decode(arguments []byte, request Request) error {
	if len(arguments) == 0 || string(arguments) == "null" {
		arguments = []byte("{}")
	}
	if err := args.Check("the arguments", arguments); err != nil {
		return err
	}

	object, err := args.ParseObject(arguments)
	if err != nil {
		return store.Invalid("the arguments must be a JSON object, not %.60s", arguments)
	}

	// The common arguments come first, so that even a failure has its format.
	common, _ := request.Scope()
	if _, err := c.decoder.Take("", object, common); err != nil {
		return err
	}
	if err := c.allow(object, common.MaxChars); err != nil {
		return err
	}
	return c.decoder.Decode("", object, request)
}

// run takes the error of reading the request, since even that is answered in
// the workspace's colours and recorded in its tool log.
func (s *Session) run(c *call, request Request, err error) Result {
	c.begin(request)
	defer c.close()

	c.openErr = c.open()
	if err == nil && c.tool.traits&selfOpening == 0 {
		err = c.openErr
	}

	var result Result
	if err == nil {
		err = Guard(c.tool.Name, func() (err error) {
			result, err = c.handle(request)
			return err
		})
	}
	if err != nil {
		result = Failure(err)
	}

	if _, project := request.Scope(); project == nil && c.named != "" && c.current == nil && err == nil {
		c.warn("this does not work on one project, so --project has no effect")
	}
	c.finish(result.Envelope())
	return result
}

// finish fills in what every reply has.
func (c *call) finish(reply *Reply) {
	if c.workspace != nil {
		reply.Workspace = c.workspace.Root()
		c.noteElsewhere(reply)
		c.warnOfJournals()
		c.warnOfBackend()
	}
	if c.current != nil {
		reply.Project = c.current.Name
	}

	reply.OK = reply.Code == ""
	reply.Format = c.common.Format
	reply.Healing = c.decoder.Healed
	reply.Warnings = append(reply.Warnings, c.warnings...)

	if c.session.ReadOnly {
		return
	}
	if c.current != nil && reply.OK && c.tool.traits&reminds != 0 {
		c.remind(reply)
	}
	if c.recorded {
		c.record(reply)
	}
}

// warnOfJournals names a journal that was left alone. The doctor has its own words for it.
func (c *call) warnOfJournals() {
	if c.tool.traits&selfOpening != 0 {
		return
	}
	if strange := c.workspace.StrangeJournals(); len(strange) > 0 {
		c.warn("%s asks for changes to files, but is not known to come from this checkout, so it was not run; see scribe doctor",
			strange[0].File)
	}
}

func (c *call) remind(reply *Reply) {
	if c.logged.IsZero() { // An entry is its own record of access.
		health.Touch(c.workspace, c.current, c.now)
	}

	settings, err := c.settings.Reminders()
	if err != nil {
		reply.Warnings = append(reply.Warnings, err.Error())
		return
	}

	occasion := health.Occasion{
		Library:  c.library(c.current),
		Settings: settings,
		RotateAt: c.settings.RotateAt,
		Now:      c.now,
		Logged:   c.logged,
		Rewrote:  c.rewrote,
	}
	if reminder := health.Remind(occasion); reminder != nil {
		reply.Reminders = []health.Reminder{*reminder}
	}
}

// UseColors sets what Colors returns, for a program that runs no tool.
func (s *Session) UseColors(setting *bool) {
	s.colors = setting
}

// ActiveProject returns the project that a request which names none is about.
func (s *Session) ActiveProject() (*projects.Project, error) {
	c := &call{session: s}
	c.begin(&Scoped{})
	defer c.close()

	if err := c.open(); err != nil {
		return nil, err
	}
	return c.project()
}
