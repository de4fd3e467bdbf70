package shell

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"scribe/cmd/internal/tool"
)

// Exit is an error that has been reported already, and is only an exit code.
type Exit int

func (e Exit) Error() string { return fmt.Sprint("exit status ", int(e)) }

// Main runs a command line, and returns the exit code: 0 for success, 1 for a
// failed operation or check, and 2 for wrong usage. A root serves for one run.
func (e *Env) Main(root *cli.Command, words []string) int {
	err := tool.Guard("the command", func() error { return e.runApp(root, words) })

	var exit Exit
	if err == nil || errors.As(err, &exit) {
		return int(exit)
	}

	if errors.As(e.Print(tool.Failure(err)), &exit) {
		return int(exit)
	}

	return 1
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

// runApp has urfave/cli parse the arranged words and run the command that they name.
func (e *Env) runApp(root *cli.Command, words []string) error {
	line := arrange(root, e.GlobalFlags(), words)
	e.prepare(line)

	app := &cli.App{
		Name:         root.Name,
		Flags:        slices.Concat(root.Flags, line.globalFlags),
		Commands:     root.Subcommands,
		Before:       root.Before,
		Action:       root.Action,
		OnUsageError: root.OnUsageError,
		HideHelp:     true,

		// Only Main reports an error, and only the program exits.
		Writer:         io.Discard,
		ErrWriter:      io.Discard,
		ExitErrHandler: func(*cli.Context, error) {},
	}

	return app.Run(append([]string{root.Name}, line.words()...))
}

// prepare gives the commands of a line the hooks that all commands share.
func (e *Env) prepare(line *commandLine) {
	name := nameOf(line.path)
	for _, c := range line.path {
		c.HideHelp = true // Or urfave/cli would take the arguments "help" and "h" for commands.
		c.OnUsageError = func(_ *cli.Context, err error, _ bool) error {
			return Usage("%v", err).WithHint("%s --help", name)
		}
	}

	command := line.command()
	showsHelp := line.wantsHelp || command.Action == nil
	command.Before = func(parsed *cli.Context) error {
		globalErr := e.applyGlobals() // It comes first, since it says how an error is printed.
		if err := line.firstError(); err != nil {
			return err
		}
		if globalErr != nil {
			return globalErr
		}
		if showsHelp || command.SkipFlagParsing {
			return nil
		}

		return checkArguments(name, command, parsed.Args().Slice())
	}

	if showsHelp {
		line.positional = nil // In a group, one of them could name a subcommand.
		command.Action = func(*cli.Context) error { return e.ShowHelp(line.path...) }
	}
}

// checkArguments holds a command's arguments to its ArgsUsage.
func checkArguments(name string, c *cli.Command, words []string) error {
	form := strings.TrimSpace(name + " " + c.ArgsUsage)
	least, most := arity(c.ArgsUsage)

	if len(words) < least {
		hint := form
		if examples := examplesOf(c); len(examples) > 0 {
			hint = "for example: " + examples[0]
		}
		return Usage("%s needs %s", name, strings.Fields(c.ArgsUsage)[len(words)]).WithHint("%s", hint)
	}
	if len(words) > most {
		return Usage("unexpected argument %q", words[most]).WithHint("the form is: %s; put quotes around text with spaces", form)
	}

	return checkWords(c, words)
}

// arity reads the least and the most arguments from their description.
func arity(description string) (least, most int) {
	for _, word := range strings.Fields(description) {
		most++
		if word[0] != '[' {
			least++
		}
		if strings.Contains(word, "...") {
			return least, math.MaxInt
		}
	}

	return least, most
}
