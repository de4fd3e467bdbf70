package cmd

import (
	"github.com/urfave/cli/v2"

	"scribe/cmd/internal/shell"
	"scribe/cmd/internal/tool"
)

func whyCommand(env *shell.Env) *cli.Command {
	r := &tool.WhyRequest{}

	return &cli.Command{
		Name:      "why",
		ArgsUsage: "PATH[:LINE|:A-B|:SYMBOL]",
		Usage:     "Show the entries and commits that explain a file or a part of it",
		UsageText: shell.Examples("scribe why README.md", "scribe why README.md:1", "scribe why README.md:1-20"),
		Flags: []cli.Flag{
			shell.OptionalInt(&r.Limit, "limit n", "read the latest `N` commits (default 50)"),
			shell.Switch(&r.All, "all", "show the folded entries, and long messages whole"),
		},
		Action: func(line *cli.Context) error {
			r.Path = env.Path(line.Args().First())
			return env.Run(r)
		},
	}
}
