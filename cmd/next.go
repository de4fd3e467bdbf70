package cmd

import (
	"github.com/urfave/cli/v2"

	"scribe/cmd/internal/shell"
	"scribe/cmd/internal/tool"
)

func nextCommand(env *shell.Env) *cli.Command {
	r := &tool.NextRequest{}

	return &cli.Command{
		Name:  "next",
		Usage: "List the checklist's items that are ready, or claim one",
		Description: "A claim holds in every worktree of the clone, and changes no file of the repository. It ends\n" +
			"with the item's tick, or when its agent has logged nothing for claim_idle_minutes.",
		UsageText: shell.Examples("scribe next", "scribe next --claim --agent ana"),
		Flags: []cli.Flag{
			shell.Switch(&r.Claim, "claim", "take the first free item, or show the one that you hold"),
			shell.Switch(&r.Release, "release", "give back the item that you hold"),
		},
		Action: func(*cli.Context) error { return env.Run(r) },
	}
}
