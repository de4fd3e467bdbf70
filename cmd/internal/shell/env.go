package shell

import (
	"bytes"
	"cmp"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/urfave/cli/v2"
	"golang.org/x/term"

	"scribe/cmd/internal/args"
	"scribe/cmd/internal/tool"
	"scribe/cmd/internal/view"
	"scribe/store"
)

// Version is the version of scribe's programs.
const Version = "1.1.0"

// Env is the streams of one run of a program, and its global flags.
type Env struct {
	Stdin          io.Reader
	Stdout, Stderr io.Writer
	Session        tool.Session
	Numbers        bool // Lines of text are shown with their numbers.

	json       bool
	inUTC      bool
	progress   *progress
	unfinished bytes.Buffer // The start of a line that Streaming holds back.
}

// New returns the Env of this process.
func New() *Env {
	return &Env{Stdin: os.Stdin, Stdout: os.Stdout, Stderr: os.Stderr, Session: tool.Session{Now: time.Now}}
}

// GlobalFlags returns the flags that every command takes.
func (e *Env) GlobalFlags() []cli.Flag {
	defaults := &e.Session.Defaults
	return []cli.Flag{
		Text(&e.Session.Dir, "repo-root C", "run as if started in `DIR`"),
		Text(&defaults.Project, "project", "work on the project `NAME`"),
		Text(&defaults.Agent, "agent", "record the work under `NAME`"),
		Text(&defaults.Format, "format", "print as `FORMAT`: readable, structured, compact or both"),
		Switch(&e.json, "json", "the same as --format structured"),
	}
}

func (e *Env) applyGlobals() (err error) {
	s := &e.Session
	s.Pinned = s.Dir != ""
	if e.json && s.Defaults.Format != tool.Compact {
		s.Defaults.Format = tool.Structured
	}
	if s.Dir, err = filepath.Abs(s.Dir); err != nil {
		return store.FileError("open", "the current folder", err)
	}
	return args.CheckChoices(&s.Defaults)
}

// WantsJSON reports whether the global flags ask for anything but text.
func (e *Env) WantsJSON() bool {
	return !slices.Contains([]string{"", tool.Readable}, e.Session.Defaults.Format)
}

// Do runs a request, and shows progress if that takes long.
func (e *Env) Do(request tool.Request) tool.Result {
	defer e.Watch()()
	return e.Session.Run(request)
}

// Call runs a tool with arguments in JSON. Its times are in UTC, as a client's are.
func (e *Env) Call(t tool.Tool, arguments []byte) tool.Result {
	e.inUTC = true
	defer e.Watch()()
	return e.Session.Call(t, arguments)
}

// Run runs a request and prints its result.
func (e *Env) Run(request tool.Request) error {
	return e.Print(e.Do(request))
}

// Print prints a result in the format asked for. For a failure it returns an Exit.
func (e *Env) Print(result tool.Result) error {
	reply := result.Envelope()
	format := cmp.Or(reply.Format, e.Session.Defaults.Format)
	var out string
	err := tool.GuardRendering(result, func() { out = e.render(result, format) })
	if err != nil {
		return err
	}

	if !slices.Contains([]string{tool.Structured, tool.Compact, tool.Both}, format) {
		defer e.Note(result)
	}
	out = e.takeUnfinished() + out
	if _, err := io.WriteString(e.Stdout, out); err != nil && out != "" {
		_, _ = io.WriteString(e.Stderr, view.Notes(tool.Failure(store.FileError("write", "the output", err)), view.Style{}))
		return Exit(1)
	}
	return exitFor(reply)
}

func (e *Env) render(result tool.Result, format string) string {
	var encoded []byte
	switch format {
	case tool.Structured, tool.Compact:
		encoded = view.JSON(result, format == tool.Compact)
	case tool.Both:
		object, _ := args.ParseObject(view.JSON(result, false))
		encoded = args.Marshal(object.With("readable", view.Readable(result, view.Style{})+view.Notes(result, view.Style{})))
	default:
		return view.Readable(result, e.Style(e.Stdout))
	}
	return string(view.InertJSON(encoded)) + "\n"
}

// Note prints what stands beside a result's body, on stderr.
func (e *Env) Note(result tool.Result) {
	if notes := view.Notes(result, e.Style(e.Stderr)); notes != "" {
		_, _ = io.WriteString(e.Stderr, notes) // There is nowhere left to report to.
	}
}

// Style says how to write to a stream.
func (e *Env) Style(stream io.Writer) view.Style {
	style := view.Style{Numbers: e.Numbers, Dir: e.Session.Dir, Runner: ReachesRunner(stream)}
	if !e.inUTC {
		style.Zone = time.Local
	}
	if os.Getenv("GITHUB_ACTIONS") == "true" {
		style.Actions = cmp.Or(os.Getenv("GITHUB_WORKSPACE"), e.Session.Dir)
	}
	if !IsTerminal(stream) {
		return style
	}

	file := stream.(*os.File)
	width, _, _ := term.GetSize(int(file.Fd())) // A terminal may not know.
	style.Width = cmp.Or(max(width, 0), 80)
	style.Color = e.wantsColors() && enableColors(file)

	return style
}

func (e *Env) wantsColors() bool {
	if os.Getenv("NO_COLOR") != "" || os.Getenv("TERM") == "dumb" {
		return false
	}

	setting := e.Session.Colors()
	return setting == nil || *setting
}

// ReachesRunner reports whether a stream may end in the log of a CI runner that
// obeys commands there. A file on disk does not, and gets exact text.
func ReachesRunner(stream io.Writer) bool {
	if cmp.Or(os.Getenv("GITHUB_ACTIONS"), os.Getenv("TF_BUILD"), os.Getenv("TEAMCITY_VERSION")) == "" {
		return false
	}

	file, ok := stream.(*os.File)
	if !ok {
		return true
	}
	info, err := file.Stat()
	return err != nil || !info.Mode().IsRegular()
}

// IsTerminal reports whether a stream is a terminal.
func IsTerminal(stream any) bool {
	file, ok := stream.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

// Path returns the absolute form of a path that was typed in the shell.
func (e *Env) Path(typed string) string {
	if typed == "" || filepath.IsAbs(typed) {
		return typed
	}
	// Join would clean away a ".." that follows a link.
	return strings.TrimSuffix(e.Session.Dir, string(filepath.Separator)) + string(filepath.Separator) + typed
}
