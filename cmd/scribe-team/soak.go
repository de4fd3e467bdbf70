package main

import (
	"time"

	"github.com/urfave/cli/v2"

	"scribe/cmd/internal/shell"
	"scribe/cmd/internal/tool"
	"scribe/cmd/internal/view"
	"scribe/cmd/scribe-team/internal/soak"
)

type soakResult struct {
	tool.Reply
	Database string `json:"database"`
	soak.Outcome
}

func soakCommand(env *shell.Env, dsn *string) *cli.Command {
	seconds := 300.0
	milliseconds := 100

	return &cli.Command{
		Name:  "soak",
		Usage: "Write and read for a while, to show that the database loses nothing",
		Description: "Connect as the database's owner or an administrator. It works in a scratch schema, which\n" +
			"it removes, and fails after any error or lost row.",
		UsageText: shell.Examples("scribe team soak", "scribe team soak --duration-seconds 30 --write-interval-ms 10"),
		Flags: []cli.Flag{
			shell.Float(&seconds, "duration-seconds", "go on for `N` seconds (default 300)"),
			shell.Int(&milliseconds, "write-interval-ms", "write a row every `N` milliseconds (default 100)"),
		},
		Action: func(*cli.Context) error {
			const year = 365 * 24 * 60 * 60
			switch {
			case seconds < 0.1 || seconds > year:
				return shell.Usage("--duration-seconds must be between 0.1 and %d", year)
			case milliseconds < 1:
				return shell.Usage("--write-interval-ms must be at least 1")
			case env.Session.Defaults.Project != "":
				return shell.Usage("a soak touches no project, so it takes no --project")
			}

			options := soak.Options{
				Duration: time.Duration(seconds * float64(time.Second)),
				Interval: time.Duration(milliseconds) * time.Millisecond,
			}
			return env.Print(doAt(env, *dsn, func(c *call) (tool.Result, error) { return c.soak(options) }))
		},
	}
}

func (c *call) soak(options soak.Options) (*soakResult, error) {
	ctx, stop := interruptible()
	defer stop()

	options.Progress = c.env.Session.Progress
	outcome, err := soak.Run(ctx, c.server, options)
	r := &soakResult{Database: c.server.String(), Outcome: outcome}
	for _, schema := range outcome.Others {
		r.Warnings = append(r.Warnings, "another soak is running or was killed; if it was, run in psql: DROP SCHEMA "+schema+" CASCADE")
	}

	switch {
	case outcome.Errors > 0 || outcome.Lost > 0:
		r.Code = "SOAK_FAILED"
		r.Error = "the soak had " + tool.Count(outcome.Errors, "error") + " and lost " + tool.Count(outcome.Lost, "row")
		if outcome.FirstError != "" {
			r.Error += "; the first error: " + outcome.FirstError
		}
	case ctx.Err() != nil:
		r.Code = "INTERRUPTED"
		r.Error = "the soak was interrupted before its time was up"
	}
	return r, err
}

// View implements view.Viewer.
func (r *soakResult) View(p view.Page) {
	line := p.Line
	if r.OK {
		line = p.Done
	}
	line("Soaked %s: %s, %s, %s, %s found", r.Database,
		tool.Count(r.Writes, "write"), tool.Count(r.Reads, "read"), tool.Count(r.Errors, "error"), tool.Count(r.Found, "row"))
	p.Line("The slowest write took %.1f ms. The scratch schema is removed.", r.SlowestMS)
}
