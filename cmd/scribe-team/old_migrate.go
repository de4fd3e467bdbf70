package main

import (
	"context"
	"os"

	"github.com/urfave/cli/v2"

	"scribe/cmd/internal/shell"
	"scribe/cmd/internal/tool"
	"scribe/cmd/internal/view"
	"scribe/cmd/scribe-team/internal/database"
	"scribe/cmd/scribe-team/internal/identity"
	"scribe/cmd/scribe-team/internal/push"
	"scribe/store"
)

// migration is one run of scribe-migrate or scribe-migrate-postgres.
type migration struct {
	file, dsn  string
	toPostgres bool // The server is the destination, as long as there is a SQLite file.
}

func oldMigrate(toPostgres bool) func(*shell.Env, *string) *cli.Command {
	return func(env *shell.Env, dsn *string) *cli.Command {
		m := migration{toPostgres: toPostgres}

		return &cli.Command{
			Usage: importCommand(env).Usage,
			Description: "It makes the changes at once. With no SQLite file, it reads the PostgreSQL database.\n" +
				"With a SQLite file and --postgres-dsn, it then pushes the files to that database.",
			Flags: []cli.Flag{shell.Text(&m.file, "sqlite-path", "read `FILE` (default SCRIBE_DB_PATH, else .scribe/scribe.db)")},
			Action: func(*cli.Context) error {
				if err := refuseProject(env, "an import"); err != nil {
					return err
				}
				m.dsn = *dsn
				return env.Print(doLocally(env, m.run))
			},
		}
	}
}

func (m migration) run(c *call) (tool.Result, error) {
	request := importRequest{file: m.sqliteFile(c), commit: true}
	hasServer := false
	if request.file == "" || m.dsn != "" || m.toPostgres {
		err := c.findServer(m.dsn)
		if err != nil && store.CodeOf(err) != "DB_NOT_CONFIGURED" {
			return nil, err
		}
		hasServer = err == nil
		request.server = c.server
	}
	if request.file == "" && !hasServer {
		return nil, store.Errorf("SOURCE_NOT_FOUND", "there is no .scribe/scribe.db, and no database is named").
			WithHint("give --sqlite-path FILE or --postgres-dsn URL")
	}

	result, err := c.importFrom(request)
	if err == nil && request.file != "" && hasServer {
		m.pushAfter(c.env, result)
	}
	return result, err
}

// sqliteFile returns the file to read, or "" if the source is PostgreSQL.
func (m migration) sqliteFile(c *call) string {
	switch {
	case m.file != "":
		return c.env.Path(m.file)
	case m.dsn != "" && !m.toPostgres:
		return ""
	case os.Getenv("SCRIBE_DB_PATH") != "":
		return c.env.Path(os.Getenv("SCRIBE_DB_PATH"))
	}

	for _, file := range []string{store.Dir + "/scribe.db", store.StateDir + "/scribe.db"} {
		if c.workspace.Exists(file) {
			return c.workspace.Abs(file)
		}
	}
	return ""
}

// pushAfter mirrors the files once they are whole. A database that is not set up
// is no failure, since the files are the store.
func (m migration) pushAfter(env *shell.Env, result *importResult) {
	env.Hush()
	clone := &mirror{dsn: m.dsn}
	defer clone.disconnect()
	pushed := clone.push(context.Background(), env)

	reply := pushed.Envelope()
	result.Warnings = append(result.Warnings, reply.Warnings...)
	result.Push, _ = pushed.(*pushResult) // It is nil after a failure.
	switch {
	case reply.Code == database.NotBootstrapped:
		result.Warnings = append(result.Warnings, "the record is in the files, and was not pushed: "+reply.Error+
			"; run scribe team bootstrap --commit, and then scribe team push")
	case reply.Code != "" && result.Code == "":
		result.Code = reply.Code
		result.Error = "the import is done, but the push failed: " + reply.Error
		result.Suggestion = reply.Suggestion
	}
}

type unsentResult struct {
	tool.Reply
	Database  string   `json:"database"`
	Documents []string `json:"documents"`
}

func oldMigrateObjects(env *shell.Env, dsn *string) *cli.Command {
	var confirm bool

	return &cli.Command{
		Usage:       pushCommand(env).Usage,
		Description: "It only lists the documents that the database lacks, unless given --confirm.",
		Flags:       []cli.Flag{shell.Switch(&confirm, "confirm", "push")},
		Action: func(*cli.Context) error {
			if err := refuseProject(env, "a push"); err != nil {
				return err
			}
			if !confirm {
				return env.Print(doAt(env, *dsn, unsent))
			}

			clone := &mirror{dsn: *dsn}
			defer clone.disconnect()
			return env.Print(clone.push(context.Background(), env))
		},
	}
}

func unsent(c *call) (tool.Result, error) {
	if err := c.checkPushable(); err != nil {
		return nil, err
	}

	ctx := context.Background()
	conn, err := c.server.Connect(ctx)
	if err != nil {
		return nil, err
	}
	defer database.Close(conn)

	id, err := identity.Of(ctx, conn, c.workspace, c.registry)
	if err != nil {
		return nil, err
	}
	files, skipped, err := push.Clone{Workspace: c.workspace, Settings: c.settings, ID: id}.Unsent(ctx, conn)

	result := &unsentResult{Database: c.server.String(), Documents: files}
	for _, err := range skipped {
		result.Warnings = append(result.Warnings, "would not be pushed: "+err.Error())
	}
	return result, err
}

// View implements view.Viewer.
func (r *unsentResult) View(p view.Page) {
	p.Line("A push to %s would send any new entries, and %s.", r.Database, tool.Count(len(r.Documents), "document"))
	for _, file := range r.Documents {
		p.Line("  %s", file)
	}
	p.Line("This was a preview. To do it, add --confirm.")
}
