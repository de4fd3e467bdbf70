// Package shell is the command line that scribe's programs share: commands and
// flags, input and output, and exit codes.
//
// A command turns its flags into a request, runs it, and prints the result.
// Only Main turns errors into exit codes.
package shell

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"scribe/cmd/internal/tool"
	"scribe/store"
)

// Command is a command, or a group of them.
type Command struct {
	Name     string
	Args     string // Such as "DOC [SECTION]" or "KEY..."; it decides how many are taken.
	Summary  string
	Help     string
	Examples []string
	Flags    []Flag
	Hidden   bool
	Run      func(args []string) error

	Commands []*Command
	Default  string // The one of Commands that runs if none is named.
	// Other, if set, takes a name that is none of Commands, with all that follows it.
	Other func(name string, args []string) error
}

// Find returns the subcommand of a name, or nil.
func (c *Command) Find(name string) *Command {
	if i := slices.IndexFunc(c.Commands, func(sub *Command) bool { return sub.Name == name }); i >= 0 {
		return c.Commands[i]
	}
	return nil
}

// Unknown returns the error for a name that is none of the subcommands.
func (c *Command) Unknown(name string, others ...string) error {
	for _, sub := range c.Commands {
		if !sub.Hidden {
			others = append(others, sub.Name)
		}
	}
	return Usage("%q is no command of %s", name, c.Name).WithChoices(name, others)
}

// Usage returns the error for a command line that cannot be run as it is.
func Usage(format string, args ...any) *store.Error {
	return store.Errorf("USAGE", format, args...)
}

// Exit is an error that has been reported already, and is only an exit code.
type Exit int

func (e Exit) Error() string { return fmt.Sprint("exit status ", int(e)) }

// Main runs a command line, and returns the exit code: 0 for success, 1 for a
// failed operation or check, and 2 for wrong usage.
func (e *Env) Main(root *Command, args []string) int {
	err := tool.Guard("the command", func() error { return e.dispatch(root, args) })
	var exit Exit
	if err != nil && !errors.As(err, &exit) {
		errors.As(e.Print(tool.Failure(err)), &exit)
		return max(int(exit), 1)
	}
	return int(exit)
}

func exitFor(reply *tool.Reply) error {
	switch reply.Code {
	case "":
		return nil
	case "USAGE", "INVALID_ARGUMENT", "INVALID_REGEX", "UNKNOWN_TOOL":
		return Exit(2)
	}
	return Exit(1)
}

func (e *Env) dispatch(root *Command, args []string) error {
	line, err := arrange(root, e.GlobalFlags(), args)
	if globalErr := e.applyGlobals(); err != nil || globalErr != nil {
		return cmp.Or(err, globalErr)
	}
	command := line.path[len(line.path)-1]
	switch {
	case line.other != "":
		return command.Other(line.other, line.positional)
	case line.help || command.Run == nil:
		return e.ShowHelp(line.path)
	}
	usage := strings.TrimSpace(nameOf(line.path) + " " + command.Args)
	least, most := arity(command.Args)
	if len(line.positional) < least {
		return Usage(
			"%s needs %s",
			nameOf(line.path),
			strings.Fields(command.Args)[len(line.positional)],
		).WithHint("%s", example(command, usage))
	}
	if len(line.positional) > most {
		return Usage("unexpected argument %q", line.positional[most]).WithHint("the form is: %s; put quotes around text with spaces", usage)
	}
	if err := command.checkWords(line.positional); err != nil {
		return err
	}
	return command.Run(line.positional)
}

func nameOf(path []*Command) string {
	names := make([]string, len(path))
	for i, c := range path {
		names[i] = c.Name
	}
	return strings.Join(names, " ")
}

func example(c *Command, usage string) string {
	if len(c.Examples) == 0 {
		return usage
	}
	return "for example: " + c.Examples[0]
}

// arity reads the least and the most arguments from their description.
func arity(description string) (least, most int) {
	for _, word := range strings.Fields(description) {
		most++
		if word[0] != '[' {
			least++
		}
		if strings.Contains(word, "...") {
			return least, 1 << 30
		}
	}
	return least, most
}
