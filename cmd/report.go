package cmd

import (
	"github.com/urfave/cli/v2"

	"scribe/cmd/internal/shell"
	"scribe/cmd/internal/tool"
)

func reportCommand(env *shell.Env) *cli.Command {
	r := &tool.ReportRequest{}

	return &cli.Command{
		Name:      "report",
		Usage:     "Write what a branch adds to the record, as markdown for a pull request",
		UsageText: shell.Examples("scribe report --base main"),
		Flags:     []cli.Flag{shell.Func(revision(&r.Base), "base", "compare with the merge base with `REV`; required")},
		Action: func(*cli.Context) error {
			if r.Base == "" {
				return shell.Usage("the report needs a base to compare with").WithHint("scribe report --base main")
			}
			return env.Run(r)
		},
	}
}
