// Command scribe-team mirrors the records of many repositories to one
// PostgreSQL database, and answers from it. It is run as "scribe team", or
// through a link that has the name of one of the Python Scribe's commands.
//
// The files stay the truth. This is a program of its own so that nothing else
// in scribe links the driver, needs the database or waits for it.
package main

import (
	"fmt"
	"os"
	"slices"

	"github.com/urfave/cli/v2"

	"scribe/cmd/internal/shell"
	"scribe/cmd/scribe-team/internal/passwords"
)

func main() {
	env := shell.New()
	words := os.Args[1:]
	if old, ok := findOldName(os.Args[0]); ok {
		os.Exit(old.run(env, passwords.Hide(words)))
	}

	if !isQuery(words) {
		words = passwords.Hide(words)
	}
	os.Exit(env.Main(root(env), words))
}

// isQuery reports whether the command is "query", whose text may look like a password.
func isQuery(words []string) bool {
	commands := root(shell.New())
	i := slices.IndexFunc(words, func(word string) bool { return shell.Find(commands, word) != nil })
	return i >= 0 && words[i] == "query"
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
			importCommand(env), backupCommand(env, new("")), metricsCommand(env, new("")), soakCommand(env, new("")),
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
