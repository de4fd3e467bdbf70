package cmd

import (
	"io"
	"os"
	"slices"

	"github.com/urfave/cli/v2"

	"scribe/cmd/internal/child"
	"scribe/cmd/internal/shell"
	"scribe/cmd/internal/tool"
	"scribe/cmd/internal/view"
)

func runCommand(env *shell.Env) *cli.Command {
	r := &tool.PrepareRunRequest{}
	return &cli.Command{
		Name:      "run",
		ArgsUsage: "COMMAND...",
		Usage:     "Run a command, and log how it ended and on which code",
		Description: "Put scribe's flags first, then --, then the command, as in \"scribe run -- go test ./...\". Its\n" +
			"streams, signals and exit code pass through, and scribe's own words go to stderr. With --json,\n" +
			"stdout has the reply, and the command prints to stderr.",
		UsageText: shell.Examples("scribe run -- git diff --check", "scribe run --check phase_1_task_2 -- test -s README.md"),
		Flags: []cli.Flag{
			shell.Func(itemToCheck(&r.Check), "check", "if it passes, tick `ITEM` with this run as the proof"),
		},
		Action: func(line *cli.Context) error {
			r.Words = line.Args().Slice()
			if isTakenApart(r.Words, os.Args) {
				return shell.Usage("a flag stands among the command's words, and may be the command's own").
					WithHint("put -- before the command: scribe run [--check ITEM] -- COMMAND...")
			}
			return runAndLog(env, r)
		},
	}
}

// itemToCheck refuses an empty one, or an unset variable would tick nothing in silence.
func itemToCheck(into *string) func(string) error {
	return func(text string) error {
		*into = text
		if text == "" {
			return shell.Usage("it must name an item")
		}
		return nil
	}
}

// isTakenApart reports whether scribe took a word out of the command, as it
// would the last of "scribe run jest --json".
func isTakenApart(words, typed []string) bool {
	if len(typed) < len(words) || !slices.Contains(typed, words[0]) {
		return false // Another program has called Main with words of its own.
	}
	return !slices.Equal(typed[len(typed)-len(words):], words)
}

func runAndLog(env *shell.Env, r *tool.PrepareRunRequest) error {
	result := env.Do(r)
	prepared, ok := result.(*tool.PreparedRun)
	if !ok {
		return env.Print(result)
	}

	command := child.Command{Words: r.Words, Dir: env.Session.Dir, Stdin: env.Stdin, Stdout: env.Stdout, Stderr: env.Stderr}
	if env.WantsJSON() {
		command.Stdout = env.Stderr
	}
	outcome := child.Run(command)

	// Another project may have been chosen in the meantime.
	logging := &tool.LogRunRequest{Scoped: tool.Scoped{Project: prepared.Project}, Prepared: prepared, Outcome: outcome}
	err := printRun(env, env.Do(logging))

	outcome.RaiseSignal()
	if outcome.ExitCode != 0 {
		return shell.Exit(outcome.ExitCode)
	}
	return err
}

// printRun leaves stdout to the command, unless JSON was asked for.
func printRun(env *shell.Env, result tool.Result) error {
	reply := result.Envelope()
	run, isLogged := result.(*tool.RunResult)
	if !isLogged {
		reply.Error = "the command ran, but is not logged: " + reply.Error
	}
	if env.WantsJSON() || !isLogged {
		return env.Print(result)
	}

	_, _ = io.WriteString(env.Stderr, view.Readable(run, env.Style(env.Stderr))) // There is nowhere left to report to.
	if reply.Code == tool.RunFailed {
		return env.Print(&tool.Reply{Warnings: reply.Warnings}) // The line above has said that it failed.
	}
	return env.Print(reply)
}
