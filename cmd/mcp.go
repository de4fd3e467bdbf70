package cmd

import (
	"os"

	"github.com/urfave/cli/v2"

	"scribe/cmd/internal/mcp"
	"scribe/cmd/internal/roots"
	"scribe/cmd/internal/shell"
	"scribe/store"
)

func mcpCommand(env *shell.Env) *cli.Command {
	session := &env.Session
	var tools string

	return &cli.Command{
		Name:  "mcp",
		Usage: "Serve the tools to an MCP client, on the standard input and output",
		Description: "A request may name this repository or one of its worktrees, and no other folder unless\n" +
			"--allow-root says so.",
		UsageText: shell.Examples("scribe mcp", "scribe mcp --tools core", "scribe mcp --read-only"),
		Flags: []cli.Flag{
			shell.Text(&tools, "tools", "offer the tools of `SET`: all (the default), or core for those of the daily loop"),
			shell.Switch(&session.ReadOnly, "read-only", "offer only the tools that do not write"),
			shell.List(&session.AllowRoots, "allow-root", "also allow repositories in `DIR`; repeatable"),
		},
		Action: func(*cli.Context) error {
			if tools != "" && tools != "all" && tools != "core" {
				return shell.Usage("unknown --tools %.100q: it must be all or core", tools)
			}
			session.Server = true
			session.Core = tools == "core"

			for i, dir := range session.AllowRoots {
				session.AllowRoots[i] = env.Path(dir)
				if _, err := os.Stat(env.Path(dir)); err != nil {
					return store.FileError("open", dir, err)
				}
			}

			if err := followClient(env); err != nil {
				return err
			}

			server := &mcp.Server{Session: session, Version: shell.Version}
			return server.Serve(env.Stdin, env.Stdout)
		},
	}
}

// followClient moves a server that was started in an unrelated folder to the
// project that Claude Code names.
func followClient(env *shell.Env) error {
	project := env.Path(os.Getenv("CLAUDE_PROJECT_DIR"))
	if project == "" || env.Session.Pinned || !roots.IsUnrelated(env.Session.Dir, project) {
		return nil
	}

	env.Session.Dir = project
	_, err := os.Stat(project)
	return store.FileError("open", "CLAUDE_PROJECT_DIR, which is "+project, err)
}
