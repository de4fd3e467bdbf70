package cmd

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"scribe/cmd/internal/shell"
	"scribe/cmd/internal/tool"
	"scribe/store/logs"
)

func logCommand(env *shell.Env) *cli.Command {
	return &cli.Command{
		Name:      "log",
		Usage:     "Add to the log, and read it",
		UsageText: shell.Examples("scribe log -n 5", `scribe log append "Retry failed charges" --status success`),
		Subcommands: []*cli.Command{
			logAppend(env), shell.Default(logRecent(env)), logQuery(env), logDecisions(env), logShow(env),
			logRedact(env), logAccept(env),
		},
	}
}

func logAppend(env *shell.Env) *cli.Command {
	r := &tool.AppendRequest{}
	var file, items string

	return &cli.Command{
		Name:      "append",
		ArgsUsage: "[MESSAGE]",
		Usage:     "Log what was done, and why",
		Description: "MESSAGE may be - for the standard input. With --items, the other flags are the\n" +
			"defaults of each item, and all are written or none.",
		UsageText: shell.Examples(
			`scribe log append "Retry failed charges" --status success --meta component=api`,
			`scribe log append "Use a queue" --status decision --why "Retries must outlive a deploy"`,
			`scribe log append "Retries work" --next "Add the dead-letter queue"`,
			`echo '{"message": "Deployed", "status": "success"}' | scribe log append --items -`,
		),
		Flags: append(entryFlags(r),
			shell.Text(&file, "file", "read the message from `FILE`"),
			shell.Text(&items, "items", "read entries from `FILE`: a JSON array or JSONL; - is the standard input"),
			shell.Switch(&r.AutoSplit, "split", "make an entry of each line"),
		),
		Action: func(line *cli.Context) error {
			source, err := oneOf([]string{"a message", "--file", "--items"}, line.NArg() > 0, file != "", items != "")
			switch {
			case err != nil:
				return err
			case source == "":
				return shell.Usage("there is no message to log").WithHint(`scribe log append "what you did, and why"`)
			case items != "":
				r.Items, r.ItemNames, err = env.ReadObjects(items)
			case file != "" || line.Args().First() == "-":
				r.Message, err = readMessage(env, cmp.Or(file, "-"))
			default:
				r.Message = line.Args().First()
			}
			if err != nil {
				return err
			}

			hasReasoning := r.Why != "" || r.What != "" || r.How != ""
			if hasReasoning && r.Meta.Get(logs.ReasoningKey) != nil {
				return shell.Usage("give --meta reasoning=... or --why, --what and --how, not both")
			}
			for i, path := range r.About {
				r.About[i] = env.Path(path)
			}
			return env.Run(r)
		},
	}
}

// entryFlags returns the flags that say what an entry has besides its message.
func entryFlags(r *tool.AppendRequest) []cli.Flag {
	return []cli.Flag{
		shell.Text(&r.Status, "status", "the `STATUS`: info, success, warn, error or failure, bug, plan or decision"),
		shell.Text(&r.Emoji, "emoji", "show `EMOJI` in place of the status's own"),
		shell.Pairs(&r.Meta, "meta", "add the metadata `KEY=VALUE`; repeatable"),
		shell.Text(&r.Why, "why", "the reason for it, as `TEXT`"),
		shell.Text(&r.What, "what", "the constraints and alternatives, as `TEXT`"),
		shell.Text(&r.How, "how", "the method, as `TEXT`"),
		shell.Text(&r.LogType, "type", "write to the log `TYPE` (default progress)"),
		shell.Text(&r.Time, "time", "date it `TIME`, which is local unless it names a zone"),
		shell.List(&r.Supersedes, "supersedes", "replace the entry `ID`, or one with those first digits; repeatable"),
		shell.Func(notEmpty(&r.Closes), "closes", "close the bug `ID`"),
		shell.List(&r.About, "about", "it is about the file or folder `PATH`; repeatable"),
		shell.Func(notEmpty(&r.Next), "next", "leave `TEXT` as this branch's hand-off"),
	}
}

// notEmpty keeps a variable that is not set from passing for a flag that is not given.
func notEmpty(into *string) func(string) error {
	return func(text string) error {
		if text == "" {
			return errors.New("it must not be empty")
		}
		*into = text
		return nil
	}
}

// readMessage drops the line end that closes a file or a command's output.
func readMessage(env *shell.Env, name string) (string, error) {
	content, err := env.Read(name, logs.MaxEntrySize, "an entry")
	if message, ok := strings.CutSuffix(string(content), "\n"); ok {
		return strings.TrimSuffix(message, "\r"), err
	}
	return string(content), err
}

func runQuery(env *shell.Env, q *shell.Query) cli.ActionFunc {
	return func(line *cli.Context) error {
		return q.Run(env, line.Args().Slice(), func(r *tool.QueryRequest) tool.Result { return env.Do(r) })
	}
}

func logRecent(env *shell.Env) *cli.Command {
	q := &shell.Query{}

	return &cli.Command{
		Name:      "recent",
		Usage:     "Show the latest entries, the newest first",
		UsageText: shell.Examples("scribe log recent -n 10 --status error,warn"),
		Flags:     q.Flags(),
		Action:    runQuery(env, q),
	}
}

func logQuery(env *shell.Env) *cli.Command {
	q := &shell.Query{}

	return &cli.Command{
		Name:        "query",
		ArgsUsage:   "[TEXT]",
		Usage:       "Find entries, archived ones too",
		Description: "An entry must pass every filter. TEXT is looked for in the message, in any letter case.",
		UsageText: shell.Examples(
			"scribe log query retry --since 7d --by ana",
			"scribe log query --status error --all-projects --jsonl",
			"scribe log query --range main..HEAD",
		),
		Flags:  slices.Concat(q.TextFlags(), q.Flags(), q.ScopeFlags()),
		Action: runQuery(env, q),
	}
}

func logRedact(env *shell.Env) *cli.Command {
	r := &tool.RedactRequest{}

	return &cli.Command{
		Name:        "redact",
		ArgsUsage:   "ID",
		Usage:       "Remove an entry that holds a secret, and leave a tombstone",
		Description: "ID may be its first digits. Commits that had the entry still have it, so revoke the secret too.",
		UsageText:   shell.Examples(`scribe log redact 3f9a1c07 --reason "held an API key"`),
		Flags:       []cli.Flag{shell.Text(&r.Reason, "reason", "why it must go, as `TEXT`; required")},
		Action: func(line *cli.Context) error {
			r.ID = line.Args().First()
			return env.Run(r)
		},
	}
}
