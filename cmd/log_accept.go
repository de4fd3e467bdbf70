package cmd

import (
	"github.com/urfave/cli/v2"

	"scribe/cmd/internal/shell"
	"scribe/cmd/internal/tool"
)

func logAccept(env *shell.Env) *cli.Command {
	r := &tool.AcceptRequest{}

	return &cli.Command{
		Name:      "accept",
		ArgsUsage: "ID",
		Usage:     "Keep a damaged entry as it now reads, when its true text is lost",
		Description: "The entry gets a new ID and checksum, and a tombstone stands for the old one. In place of\n" +
			"an ID, give the path of an archive that differs from its recorded hash, as verify prints it.",
		UsageText: shell.Examples(`scribe log accept 3f9a1c07 --reason "rewritten by a formatter"`),
		Flags:     []cli.Flag{shell.Text(&r.Reason, "reason", "how it was damaged, as `TEXT`; required")},
		Action: func(line *cli.Context) error {
			r.Target = line.Args().First()
			return env.Run(r)
		},
	}
}
