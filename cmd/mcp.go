package cmd

import (
	"os"

	"github.com/urfave/cli/v2"

	"scribe/cmd/internal/mcp"
	"scribe/cmd/internal/shell"
	"scribe/store"
)

func mcpCommand(env *shell.Env) *cli.Command {
	session := &env.Session

	return &cli.Command{
		Name:  "mcp",
		Usage: "Serve the tools to an MCP client, on the standard input and output",
		Description: "A request may name this repository or one of its worktrees, and no other folder unless\n" +
			"--allow-root says so.",
		UsageText: shell.Examples("scribe mcp", "scribe mcp --read-only"),
		Flags: []cli.Flag{
			shell.Switch(&session.ReadOnly, "read-only", "offer only the tools that do not write"),
			shell.List(&session.AllowRoots, "allow-root", "also allow repositories in `DIR`; repeatable"),
		},
		Action: func(*cli.Context) error {
			session.Server = true
			for i, dir := range session.AllowRoots {
				session.AllowRoots[i] = env.Path(dir)
				if _, err := os.Stat(env.Path(dir)); err != nil {
					return store.FileError("open", dir, err)
				}
			}

			server := &mcp.Server{Session: session, Version: shell.Version}
			return server.Serve(env.Stdin, env.Stdout)
		},
	}
}
