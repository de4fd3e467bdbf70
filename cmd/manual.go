package cmd

import (
	"fmt"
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
			_, err := io.WriteString(env.Stdout, manualPage(root, env.GlobalFlags()))
			return err
		},
	}
}

func manualPage(root *cli.Command, globalFlags []cli.Flag) string {
	var page strings.Builder
	fmt.Fprintf(&page, ".TH SCRIBE 1 \"\" \"scribe %s\"\n", shell.Version)
	fmt.Fprintf(&page, ".SH NAME\nscribe \\- %s\n", roff(root.Usage))
	page.WriteString(".SH SYNOPSIS\n.B scribe\nCOMMAND [FLAGS]\n")
	fmt.Fprintf(&page, ".SH DESCRIPTION\n%s\n", roff(root.Description))
	fmt.Fprintf(&page, ".SH FLAGS OF EVERY COMMAND\n%s", roffFlags(globalFlags))

	page.WriteString(".SH COMMANDS\n")
	shell.Walk(root, func(name string, c *shell.Command) {
		if c.Command != root {
			page.WriteString(roffCommand(name, c.Command))
		}
	})

	page.WriteString(".SH EXIT STATUS\n0 for success, 1 for a failed operation or check, 2 for wrong usage.\n")

	return page.String()
}

func roffCommand(name string, c *cli.Command) string {
	heading := ".SS " + roff(name+" "+c.ArgsUsage) + "\n"
	about := roff(strings.TrimSpace(c.Usage+".\n"+c.Description)) + "\n"
	examples := ".PP\n.EX\n" + roff(c.UsageText) + "\n.EE\n"

	return heading + about + roffFlags(c.Flags) + examples
}

func roffFlags(flags []cli.Flag) string {
	var text string
	for _, flag := range flags {
		text += ".TP\n.B " + roff(shell.FlagForm(flag)) + "\n" + roff(shell.FlagAbout(flag)) + "\n"
	}
	return text
}

// roff escapes text, so that none of it is read as a request.
func roff(text string) string {
	return `\&` + strings.NewReplacer(`\`, `\e`, "-", `\-`, "'", `\(aq`, `"`, `\(dq`, "\n", "\n\\&").Replace(text)
}
