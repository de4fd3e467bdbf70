package main

import (
	"cmp"
	"context"
	"fmt"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/urfave/cli/v2"

	"scribe/cmd/internal/shell"
	"scribe/cmd/internal/tool"
	"scribe/cmd/internal/view"
	"scribe/cmd/scribe-team/internal/database"
	"scribe/cmd/scribe-team/internal/identity"
	"scribe/cmd/scribe-team/internal/push"
	"scribe/store"
	"scribe/store/logs"
)

type pushResult struct {
	tool.Reply
	Repo      string         `json:"repo"`
	RepoID    string         `json:"repo_id"`
	Added     push.Counts    `json:"added"`
	Conflicts []push.Finding `json:"conflicts"`
}

func pushCommand(env *shell.Env) *cli.Command {
	m := &mirror{}
	var watch bool
	var interval *string

	return &cli.Command{
		Name:        "push",
		Usage:       "Mirror this repository's entries, documents, rotations and health",
		Description: "It sends what the database lacks, of every project, and is safe to repeat or to interrupt.",
		UsageText:   shell.Examples("scribe team push", "scribe team push --watch", "scribe team push --name billing-api"),
		Flags: []cli.Flag{
			shell.Switch(&watch, "watch", "keep pushing until interrupted, and wait out a database that is down"),
			shell.Optional(&interval, "interval", "with --watch, look for changes every `DURATION` (default 2s)"),
			shell.Text(&m.rename, "name", "call this repository `NAME` in the team's record"),
		},
		Action: func(*cli.Context) error {
			defer m.disconnect()

			pause, err := time.ParseDuration(*cmp.Or(interval, new("2s")))
			switch {
			case interval != nil && !watch:
				return shell.Usage("--interval goes only with --watch")
			case err != nil || pause <= 0:
				return shell.Usage("cannot read the interval %q", *interval).WithHint("give a duration such as 500ms, 10s or 5m")
			case !isRepositoryName(m.rename):
				return shell.Usage("a repository cannot be named %.40q", m.rename).
					WithHint(`give up to 200 bytes of UTF-8, other than "all"`)
			case env.Session.Defaults.Project != "":
				return refuseProject(env, "a push")
			case watch:
				return m.watch(env, pause)
			}
			return env.Print(m.push(context.Background(), env))
		},
	}
}

func isRepositoryName(name string) bool {
	isPlainText := database.Text(name) == strings.TrimSpace(name)
	return isPlainText && len(name) <= 200 && name != database.Everything
}

// mirror pushes one workspace, once or again and again.
type mirror struct {
	dsn    string // Of --postgres-dsn, or empty.
	rename string
	id     string
	conn   *pgx.Conn
}

func (m *mirror) disconnect() {
	if m.conn != nil {
		database.Close(m.conn)
		m.conn = nil
	}
}

// push reads the settings and the projects afresh.
func (m *mirror) push(ctx context.Context, env *shell.Env) tool.Result {
	return doAt(env, m.dsn, func(c *call) (tool.Result, error) {
		result := &pushResult{Conflicts: []push.Finding{}}
		if err := m.prepare(ctx, c, result); err != nil {
			m.disconnect()
			return nil, err
		}

		clone := push.Clone{Workspace: c.workspace, Settings: c.settings, ID: m.id, Rename: m.rename, Progress: env.Session.Progress}
		outcome, err := clone.Push(ctx, m.conn)
		if err != nil {
			m.disconnect()
			return nil, err
		}

		m.rename = ""
		result.RepoID = m.id
		result.take(outcome)
		return result, nil
	})
}

// prepare connects, and finds the identity, unless an earlier push did.
func (m *mirror) prepare(ctx context.Context, c *call, result *pushResult) (err error) {
	if m.id == "" {
		if err := c.checkPushable(); err != nil {
			return err
		}
	}

	if m.conn == nil {
		m.conn, err = c.server.Connect(ctx)
	} else {
		err = c.server.Check(ctx, m.conn)
	}
	if err != nil {
		return err
	}

	return m.identify(ctx, c, result)
}

func (c *call) checkPushable() error {
	hasRecord, err := c.hasRecord()
	if err != nil || hasRecord || c.workspace.Prepared() {
		return err
	}
	return store.Errorf("NO_PROJECT", "%s has no record to push", c.workspace.Root()).WithHint("scribe init")
}

// identify finds the repository's identity, or makes one.
func (m *mirror) identify(ctx context.Context, c *call, result *pushResult) (err error) {
	// A watch must notice new digits in the file, which is cheap to read.
	if pinned, err := identity.Pinned(c.workspace); err != nil || pinned != "" || m.id != "" {
		m.id = cmp.Or(pinned, m.id)
		return err
	}
	if m.id, err = identity.Of(ctx, m.conn, c.workspace, c.registry); err != nil || m.id != "" {
		return err
	}

	result.Warnings = []string{
		"there is no commit to know this repository by, so " + identity.File + " now names it; keep that file with the record",
	}
	m.id, err = identity.Create(c.workspace)
	return err
}

func (r *pushResult) take(outcome push.Outcome) {
	r.Repo = outcome.Repository
	r.Added = outcome.Added
	for _, f := range outcome.Findings {
		if f.Fault == "" {
			r.Conflicts = append(r.Conflicts, f)
		} else {
			r.Warnings = append(r.Warnings, fmt.Sprint("not pushed: ", logs.Problem{File: f.File, Line: f.Line, Fault: f.Fault}))
		}
	}

	if outcome.Twin != "" {
		r.Warnings = append(r.Warnings, fmt.Sprintf("this is now the repository %s, though %s has the same projects; "+
			"if history was rewritten, put that one's identity from scribe team status in %s", r.Repo, outcome.Twin, identity.File))
	}
	for _, err := range outcome.Skipped {
		r.Warnings = append(r.Warnings, "not pushed: "+err.Error())
	}

	if len(r.Conflicts) > 0 {
		r.Code = "ENTRY_CONFLICT"
		r.Error = "the database has other content for " + tool.Count(len(r.Conflicts), "entry") + ", and keeps it; all else was pushed"
		r.Suggestion = "put each line back as scribe team query --fields raw_line shows it; a correction is a new entry"
	}
}

// View implements view.Viewer.
func (r *pushResult) View(p view.Page) {
	var parts []string
	for _, added := range []struct {
		count int
		noun  string
	}{
		{r.Added.Entries, "entry"}, {r.Added.Documents, "document version"}, {r.Added.Rotations, "rotation"},
		{r.Added.Redactions, "redaction"}, {r.Added.Projects, "project update"},
	} {
		if added.count > 0 {
			parts = append(parts, tool.Count(added.count, added.noun))
		}
	}

	if parts != nil {
		p.Done("Pushed %s: %s", r.Repo, strings.Join(parts, ", "))
	} else if len(r.Conflicts) == 0 {
		p.Done("%s is up to date", r.Repo)
	}
	for _, f := range r.Conflicts {
		p.Line("%s:%d: the entry %s differs from the database's", f.File, f.Line, f.ID)
	}
}
