package main

import (
	"context"
	"strings"

	"github.com/urfave/cli/v2"

	"scribe/cmd/internal/shell"
	"scribe/cmd/internal/tool"
	"scribe/cmd/internal/view"
	"scribe/cmd/scribe-team/internal/database"
)

type bootstrapResult struct {
	tool.Reply
	database.Setup
	Committed bool `json:"committed"`

	toCommit string // What turns a preview into the real thing.
}

func bootstrapCommand(env *shell.Env) *cli.Command {
	var commit bool

	return &cli.Command{
		Name:        "bootstrap",
		Usage:       "Create or upgrade the database, its schema and its two roles",
		Description: "Connect as an administrator, or as the database's owner.\nIt only previews, unless given --commit, and is safe to repeat.",
		UsageText: shell.Examples(
			"SCRIBE_DB_URL=postgres://postgres@db.example.com/scribe scribe team bootstrap",
			"scribe team bootstrap --commit",
		),
		Flags: []cli.Flag{shell.Switch(&commit, "commit", "make the changes")},
		Action: func(*cli.Context) error {
			return env.Print(do(env, func(c *call) (tool.Result, error) { return c.bootstrap(commit) }))
		},
	}
}

func (c *call) bootstrap(commit bool) (*bootstrapResult, error) {
	setup, err := c.server.Bootstrap(context.Background(), commit)
	result := &bootstrapResult{Setup: setup, Committed: commit, toCommit: "add --commit"}
	if setup.Unbound {
		result.Warnings = []string{"the role " + setup.Writer + " can change or delete entries, by rights that bootstrap did not give it"}
	}

	if len(setup.MissingRoles) > 0 {
		var statements []string
		for _, role := range setup.MissingRoles {
			statements = append(statements, database.CreateRole(role))
		}
		result.Warnings = append(result.Warnings, "this user may not create roles. It can push and query, but also change or delete entries. "+
			"For limited roles, have an administrator run "+strings.Join(statements, " ")+" and then run bootstrap --commit again")
	}
	return result, err
}

// View implements view.Viewer.
func (r *bootstrapResult) View(p view.Page) {
	if len(r.Steps) == 0 {
		p.Done("%s is up to date, at schema version %d", r.Database, r.Version)
		return
	}

	if r.Committed {
		p.Done("Set up %s", r.Database)
	} else {
		p.Line("To set up %s, bootstrap would:", r.Database)
	}
	for _, step := range r.Steps {
		p.Line("  %s", step)
	}

	if len(r.MissingRoles) == 0 {
		p.Line("%s can add entries, and not change or delete them. %s can read.", r.Writer, r.Reader)
	}
	if !r.Committed {
		p.Line("This was a preview. To do it, %s.", r.toCommit)
		return
	}
	for _, role := range r.NewRoles {
		p.Line(`Next, in psql: \password %s`, role)
	}
}
