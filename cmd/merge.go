package cmd

import (
	"strconv"

	"github.com/urfave/cli/v2"

	"scribe/cmd/internal/shell"
	"scribe/store/docs"
)

func mergeDriverCommand(env *shell.Env) *cli.Command {
	return &cli.Command{
		Name:      "merge-driver",
		ArgsUsage: "BASE OURS THEIRS [MARKER_SIZE] [PATH]",
		Hidden:    true,
		Usage:     "Merge two versions of a document into OURS, as git's merge driver; exit 1 on a conflict",
		UsageText: shell.Examples(`git config merge.scribe.driver "scribe merge-driver %O %A %B %L %P"`),
		Action: func(line *cli.Context) error {
			words := line.Args()
			base := env.Path(words.Get(0))
			ours := env.Path(words.Get(1))
			theirs := env.Path(words.Get(2))
			markerSize, _ := strconv.Atoi(words.Get(3)) // Without one, git's usual size applies.

			conflicts, err := docs.MergeFiles(base, ours, theirs, markerSize, words.Get(4))
			if err == nil && conflicts > 0 {
				return shell.Exit(1)
			}
			return err
		},
	}
}
