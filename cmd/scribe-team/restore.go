package main

import (
	"context"

	"github.com/jackc/pgx/v5"
	"github.com/urfave/cli/v2"

	"scribe/cmd/internal/shell"
	"scribe/cmd/internal/tool"
	"scribe/cmd/internal/view"
	"scribe/cmd/scribe-team/internal/restore"
)

type restoreResult struct {
	tool.Reply
	Repo string `json:"repo"`
	Dir  string `json:"dir"`
	restore.Outcome
}

func restoreCommand(env *shell.Env) *cli.Command {
	var repo string
	var options restore.Options

	return &cli.Command{
		Name:      "restore",
		ArgsUsage: "DIR",
		Usage:     "Rebuild a repository's logs and documents from the database",
		Description: "It restores every project, with the entries of every branch that was pushed. If a file in\n" +
			"DIR has other content, it writes nothing, unless given --keep or --overwrite.",
		UsageText: shell.Examples("scribe team restore ../recovered --repo billing-api", "scribe team restore . --keep"),
		Flags: []cli.Flag{
			shell.Text(&repo, "repo", "restore the repository `NAME` (default this one)"),
			shell.Switch(&options.Keep, "keep", "leave alone the files that are there, and add the missing ones"),
			shell.Switch(&options.Overwrite, "overwrite", "replace the files that differ, and keep backups"),
		},
		Action: func(line *cli.Context) error {
			switch {
			case line.Args().First() == "":
				return shell.Usage("DIR is empty")
			case options.Keep && options.Overwrite:
				return shell.Usage("give --keep or --overwrite, not both")
			case env.Session.Defaults.Project != "":
				return refuseProject(env, "a restore")
			}

			return env.Print(read(env, func(ctx context.Context, c *call, tx pgx.Tx) (tool.Result, error) {
				chosen, err := c.chooseOne(ctx, tx, repo)
				if err != nil {
					return nil, err
				}

				options.Dir = env.Path(line.Args().First())
				options.Progress = env.Session.Progress
				outcome, err := restore.Repository(ctx, tx, chosen.repositories[0], options)
				return &restoreResult{
					Reply:   tool.Reply{Warnings: outcome.Problems},
					Repo:    chosen.repositories[0].Name,
					Dir:     line.Args().First(),
					Outcome: outcome,
				}, err
			}))
		},
	}
}

// View implements view.Viewer.
func (r *restoreResult) View(p view.Page) {
	p.Done("Restored %s to %s: %s written, %d unchanged", r.Repo, r.Dir, tool.Count(len(r.Written), "file"), len(r.Unchanged))
	for _, file := range r.Kept {
		p.Line("  kept %s", file)
	}
	if r.Backups != "" {
		p.Line("  the files that were replaced are in %s", r.Backups)
	}
}
