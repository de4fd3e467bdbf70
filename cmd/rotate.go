package cmd

import (
	"github.com/urfave/cli/v2"

	"scribe/cmd/internal/shell"
	"scribe/cmd/internal/tool"
)

func rotateCommand(env *shell.Env) *cli.Command {
	r := &tool.RotateRequest{}

	return &cli.Command{
		Name:        "rotate",
		Usage:       "Move a log's entries to an archive",
		Description: "Queries still find archived entries. With no command it rotates, or without --confirm previews.",
		UsageText:   shell.Examples("scribe rotate --confirm", "scribe rotate --all --threshold 1000 --confirm"),
		Subcommands: []*cli.Command{rotateHistory(env), rotateVerify(env)},
		Flags: []cli.Flag{
			shell.Switch(&r.Confirm, "confirm", "do it"),
			shell.Switch(&r.DryRun, "dry-run", "only preview, even with --confirm"),
			shell.Words(&r.LogTypes, "type", "rotate the log `TYPE` (default progress); repeatable"),
			shell.Switch(&r.All, "all", "rotate every log of the project"),
			shell.Switch(&r.AutoThreshold, "auto", "only a log that has reached the setting rotation_threshold"),
			shell.OptionalInt(&r.Threshold, "threshold", "only a log that has `N` entries or more"),
			shell.Text(&r.Suffix, "suffix", "put `WORD` in the archive's name"),
			shell.Pairs(&r.Metadata, "meta", "record `KEY=VALUE` in the history; repeatable"),
		},
		Action: func(*cli.Context) error { return env.Run(r) },
	}
}

func rotateHistory(env *shell.Env) *cli.Command {
	r := &tool.HistoryRequest{}

	return &cli.Command{
		Name:      "history",
		Usage:     "List the project's rotations, the newest first",
		UsageText: shell.Examples("scribe rotate history -n 3"),
		Flags: []cli.Flag{
			shell.OptionalInt(&r.Limit, "limit n", "show at most `N` (default 50)"),
			shell.Text(&r.LogType, "type", "only those of the log `TYPE`"),
		},
		Action: func(*cli.Context) error { return env.Run(r) },
	}
}

func rotateVerify(env *shell.Env) *cli.Command {
	r := &tool.VerifyRotationRequest{}

	return &cli.Command{
		Name:      "verify",
		ArgsUsage: "[ARCHIVE]",
		Usage:     "Check one archive, or all, against the hash-chained history",
		UsageText: shell.Examples("scribe rotate verify"),
		Flags:     []cli.Flag{shell.Text(&r.ID, "id", "only the rotation whose ID starts with `ID`")},
		Action: func(line *cli.Context) error {
			r.Archive = env.Path(line.Args().First())
			return env.Run(r)
		},
	}
}
