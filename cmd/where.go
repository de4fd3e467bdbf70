package cmd

import (
	"strings"

	"github.com/urfave/cli/v2"

	"scribe/cmd/internal/shell"
	"scribe/cmd/internal/tool"
)

func whereCommand(env *shell.Env) *cli.Command {
	r := &tool.WhereRequest{}
	return &cli.Command{
		Name:        "where",
		ArgsUsage:   "TASK...",
		Usage:       "Find the files that a task will touch",
		Description: "It ranks by content, paths, defined names and history, and needs no \"scribe init\".",
		UsageText:   shell.Examples(`scribe where "retry failed charges"`, `scribe where "refunds are paid twice" -n 3 --budget 500`),
		Flags: []cli.Flag{
			shell.OptionalInt(&r.Limit, "limit n", "show the best `N` files (default 10)"),
			shell.Int(&r.Budget, "budget", "print at most `TOKENS`, at four bytes each"),
		},
		Action: func(line *cli.Context) error {
			r.Task = strings.Join(line.Args().Slice(), " ")
			return env.Run(r)
		},
	}
}
