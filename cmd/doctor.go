package cmd

import (
	"github.com/urfave/cli/v2"

	"scribe/cmd/internal/shell"
	"scribe/cmd/internal/tool"
)

func doctorCommand(env *shell.Env) *cli.Command {
	r := &tool.DoctorRequest{}

	return &cli.Command{
		Name:        "doctor",
		Usage:       "Diagnose the set-up, and say how to mend it",
		Description: "It exits 1 on a problem. Advice about what is optional does not count as one.",
		UsageText:   shell.Examples("scribe doctor", "scribe doctor --fix"),
		Flags:       []cli.Flag{shell.Switch(&r.Fix, "fix", "apply the remedies that are safe")},
		Action:      func(*cli.Context) error { return env.Run(r) },
	}
}
