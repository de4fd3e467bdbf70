package cmd

import (
	"fmt"
	"slices"
	"time"

	"github.com/urfave/cli/v2"

	"scribe/cmd/internal/args"
	"scribe/cmd/internal/shell"
	"scribe/cmd/internal/tool"
	"scribe/cmd/internal/view"
	"scribe/store/install"
)

func primeCommand(env *shell.Env) *cli.Command {
	var hookJSON bool
	var client string

	return &cli.Command{
		Name:        "prime",
		Usage:       "Print what an agent or a colleague needs to resume",
		Description: "It stays under 10,000 characters. Where there is no project it prints nothing and exits 0.",
		UsageText:   shell.Examples("scribe prime", "scribe prime --hook-json"),
		Flags: []cli.Flag{
			shell.Switch(&hookJSON, "hook-json", "wrap it in the JSON of a SessionStart hook"),
			shell.Text(&client, "client", "wrap it as the client `NAME` expects"),
		},
		Action: func(*cli.Context) error {
			if client != "" && (!hookJSON || !slices.Contains(install.ClientNames(), client)) {
				return shell.Usage("--client goes with --hook-json, and names a known client").WithChoices(client, install.ClientNames())
			}

			result := env.Do(&tool.PrimeRequest{})
			reply := result.Envelope()
			if reply.Code == "NO_PROJECT" || reply.Code == "SPARSE_CHECKOUT" {
				return nil
			}
			if !hookJSON || !reply.OK {
				return env.Print(result)
			}

			text := view.Readable(result, view.Style{Zone: time.Local})
			_, err := fmt.Fprintf(env.Stdout, "%s\n", args.Marshal(envelope(client, text)))
			return err
		},
	}
}

// envelope has no other key, since Codex refuses any.
func envelope(client, context string) args.Object {
	var empty args.Object
	switch client {
	case "cursor":
		return empty.With("additional_context", context)
	case "copilot":
		return empty.With("additionalContext", context)
	}
	return empty.With("hookSpecificOutput", empty.With("hookEventName", "SessionStart").With("additionalContext", context))
}
