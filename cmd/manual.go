package cmd

import (
	"io"
	"strings"

	"github.com/urfave/cli/v2"

	"scribe/cmd/internal/shell"
)

// manualCommand prints the manual page, for packages to ship.
func manualCommand(env *shell.Env, root *cli.Command) *cli.Command {
	return &cli.Command{
		Name:   "__manual",
		Hidden: true,
		Action: func(*cli.Context) error {
			page := `.TH SCRIBE 1 "" "scribe ` + shell.Version + `"` + "\n.SH NAME\nscribe \\- " + roff(root.Usage) +
				"\n.SH SYNOPSIS\n.B scribe\nCOMMAND [FLAGS]\n.SH DESCRIPTION\n" + roff(root.Description) +
				"\n.SH FLAGS OF EVERY COMMAND\n" + roffFlags(env.GlobalFlags()) + ".SH COMMANDS\n"
			shell.Walk(root, func(name string, c *shell.Command) {
				if c.Command != root {
					page += ".SS " + roff(
						name+" "+c.ArgsUsage,
					) + "\n" + roff(
						strings.TrimSpace(c.Usage+".\n"+c.Description),
					) + "\n" + roffFlags(
						c.Flags,
					) +
						".PP\n.EX\n" + roff(
						strings.Join(c.Examples, "\n"),
					) + "\n.EE\n"
				}
			})
			page += ".SH EXIT STATUS\n0 for success, 1 for a failed operation or check, 2 for wrong usage.\n"
			_, err := io.WriteString(env.Stdout, page)
			return err
		},
	}
}

func roffFlags(flags []cli.Flag) string {
	var text string
	for _, flag := range flags {
		text += ".TP\n.B " + roff(shell.FlagForm(flag)) + "\n" + roff(shell.FlagAbout(flag)) + "\n"
	}
	return text
}

func roff(text string) string {
	return `\&` + strings.NewReplacer(`\`, `\e`, "-", `\-`, "'", `\(aq`, `"`, `\(dq`, "\n", "\n\\&").Replace(text)
}
