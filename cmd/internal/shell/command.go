// Package shell is the command line that scribe's programs share: commands and
// flags on urfave/cli, input and output, and exit codes.
//
// A command is a cli.Command whose Action turns its flags into a request, runs
// it, and prints the result. Its ArgsUsage, such as "DOC [SECTION]" or "KEY...",
// decides how many arguments it takes, and its UsageText holds its Examples.
// Only Main turns errors into exit codes.
package shell

import (
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"scribe/store"
)

// The Category of a subcommand says if it has a role in its group.
const (
	defaultRole  = "default"
	fallbackRole = "fallback"
)

// Default marks the subcommand that runs when its group is given none.
func Default(c *cli.Command) *cli.Command {
	c.Category = defaultRole
	return c
}

// Fallback returns a subcommand that takes any name that its group does not
// know. The words after that name reach run untouched.
func Fallback(run func(name string, words []string) error) *cli.Command {
	return &cli.Command{
		Name:            "*",
		Category:        fallbackRole,
		Hidden:          true,
		SkipFlagParsing: true,
		Action:          func(line *cli.Context) error { return run(line.Args().First(), line.Args().Tail()) },
	}
}

func withRole(group *cli.Command, role string) *cli.Command {
	i := slices.IndexFunc(group.Subcommands, func(sub *cli.Command) bool { return sub.Category == role })
	if i < 0 {
		return nil
	}

	return group.Subcommands[i]
}

// Examples returns the UsageText of a command. Each example is one line.
func Examples(lines ...string) string {
	return strings.Join(lines, "\n")
}

// IsGroup reports whether a command has subcommands.
func IsGroup(c *cli.Command) bool {
	return len(c.Subcommands) > 0
}

// Find returns the subcommand that a person means by a name, or nil.
func Find(group *cli.Command, name string) *cli.Command {
	sub := group.Command(name)
	if sub == nil || sub.Category == fallbackRole {
		return nil
	}

	return sub
}

// Unknown returns the error for a name that is none of a group's subcommands.
func Unknown(group *cli.Command, name string, others ...string) error {
	var names, deeper []string
	for _, sub := range group.VisibleCommands() {
		names = append(names, sub.Name)
		if Find(sub, name) != nil {
			deeper = append(deeper, group.Name+" "+sub.Name+" "+name)
		}
	}

	failure := Usage("%q is no command of %s", name, group.Name)
	switch {
	case len(deeper) > 0:
		return failure.WithHint("did you mean %s?", strings.Join(deeper, " or "))
	case strings.Contains(name, " ") && Find(group, "append") != nil:
		return failure.WithHint(`to record it, run scribe %s append "..."`, group.Name)
	}
	return failure.WithChoices(name, append(names, others...))
}

// Usage returns the error for a command line that cannot be run as it is.
func Usage(format string, args ...any) *store.Error {
	return store.Errorf("USAGE", format, args...)
}

func nameOf(path []*cli.Command) string {
	names := make([]string, len(path))
	for i, c := range path {
		names[i] = c.Name
	}

	return strings.Join(names, " ")
}
