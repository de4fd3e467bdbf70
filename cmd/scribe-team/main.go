// Command scribe-team mirrors the records of many repositories to one
// PostgreSQL database, and answers from it. It is run as "scribe team".
//
// The files stay the truth. This is a program of its own so that nothing else
// in scribe links the driver, needs the database or waits for it.
package main

import (
	"fmt"
	"os"

	"github.com/urfave/cli/v2"

	"scribe/cmd/internal/shell"
)

func main() {
	env := shell.New()
	os.Exit(env.Main(root(env), os.Args[1:]))
}

func root(env *shell.Env) *cli.Command {
	var showVersion bool
	c := &cli.Command{
		Name:        "scribe team",
		Usage:       "Keep one record across repositories and machines, in PostgreSQL.",
		Description: "SCRIBE_DB_URL and the standard PG* variables say how to connect.",
		UsageText: shell.Examples(
			"scribe team bootstrap --commit",
			"scribe team push",
			"scribe team query timeout --repo all --since 7d",
		),
		Flags: []cli.Flag{shell.Switch(&showVersion, "version", "print the version")},
		Subcommands: []*cli.Command{
			bootstrapCommand(env), pushCommand(env), queryCommand(env), statusCommand(env), showCommand(env), restoreCommand(env),
		},
	}

	c.Action = func(*cli.Context) error {
		if !showVersion {
			return env.ShowHelp(c)
		}
		_, err := fmt.Fprintln(env.Stdout, "scribe-team", shell.Version)
		return err
	}
	return c
}
