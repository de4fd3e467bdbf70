package cmd

import (
	"io"

	"github.com/urfave/cli/v2"

	"scribe/cmd/internal/edits"
	"scribe/cmd/internal/shell"
	"scribe/store"
)

func hookCommand(env *shell.Env) *cli.Command {
	return &cli.Command{
		Name:        "hook",
		Usage:       "Take the events of an agent's client",
		UsageText:   shell.Examples("scribe hook edit --agent claude"),
		Subcommands: []*cli.Command{hookEdit(env)},
	}
}

func hookEdit(env *shell.Env) *cli.Command {
	return &cli.Command{
		Name:  "edit",
		Usage: "Note the files that an agent has edited, for its next entry",
		Description: "It reads the client's JSON from the standard input, and keeps only the paths and the\n" +
			"model's name. It prints nothing and always exits 0. scribe install sets it up.",
		UsageText: shell.Examples(`echo '{"tool_input": {"file_path": "README.md"}}' | scribe hook edit --agent claude`),
		Action: func(*cli.Context) error {
			if shell.IsTerminal(env.Stdin) {
				return nil
			}

			// The event holds the file's text, and may hold it twice.
			input, _ := io.ReadAll(io.LimitReader(env.Stdin, 2*store.MaxFileSize)) // What is cut short is no event.
			event := edits.ParseEvent(input, env.Session.Dir)
			if env.Session.Pinned {
				event.Folders = []string{env.Session.Dir}
			}

			event.NoteFor(env.Session.Defaults.Agent, env.Session.Now())
			return nil
		},
	}
}

// isEditHook reports whether a command line is that of the after-edit hook. Even
// wrong usage must not fail it, since a client takes exit code 2 for a veto.
func isEditHook(words []string) bool {
	return len(words) >= 2 && words[0] == "hook" && words[1] == "edit"
}
