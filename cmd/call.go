package cmd

import (
	"bytes"
	"cmp"
	"encoding/json"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"scribe/cmd/internal/args"
	"scribe/cmd/internal/shell"
	"scribe/cmd/internal/tool"
)

// toolNames is written out, so that no other command pays for building the table of tools.
const toolNames = "The tools are set_project, get_project, list_projects, delete_project, append_entry, read_recent,\n" +
	"query_entries, read_doc, manage_docs, generate_doc_templates, rotate_log, get_rotation_history,\n" +
	"verify_rotation_integrity, get_codebase_structure, read_file, search, edit_file, next, prime, why,\n" +
	"where and scribe_doctor."

func callCommand(env *shell.Env) *cli.Command {
	var pairs []string
	var source string
	var pretty bool

	return &cli.Command{
		Name:        "call",
		ArgsUsage:   "TOOL",
		Usage:       "Run an MCP tool from the shell, and print its JSON",
		Description: "A value of --arg is read by the argument's declared type, and outranks --args-json.\n\n" + toolNames,
		UsageText: shell.Examples(
			"scribe call append_entry --arg message=Deployed --arg status=success",
			`scribe call query_entries --args-json '{"status": ["error"], "limit": 5}' --pretty`,
		),
		Flags: []cli.Flag{
			shell.List(&pairs, "arg", "pass the argument `KEY=VALUE`; repeatable"),
			shell.Text(&source, "args-json", "pass the arguments in `JSON`: an object, @FILE, or - for the standard input"),
			shell.Switch(&pretty, "pretty", "indent the JSON"),
		},
		Action: func(line *cli.Context) error {
			env.Session.Defaults.Format = cmp.Or(env.Session.Defaults.Format, tool.Structured)
			result := callTool(env, line.Args().First(), source, pairs)
			if !pretty {
				return env.Print(result)
			}
			return printIndented(env, result)
		},
	}
}

func callTool(env *shell.Env, name, source string, pairs []string) tool.Result {
	t, err := env.Session.Lookup(name)
	if err != nil {
		return tool.Failure(err)
	}

	arguments, err := readArguments(env, source)
	if err != nil {
		return tool.Failure(err)
	}
	for _, pair := range pairs {
		key, value, err := shell.CutPair(pair)
		if err != nil {
			return tool.Failure(shell.Usage("cannot read --arg %.100q: %v", pair, err))
		}
		arguments = slices.DeleteFunc(arguments, func(m args.Member) bool { return m.Key == key })
		arguments = append(arguments, t.Argument(key, value))
	}

	raw, _ := arguments.MarshalJSON()
	return env.Call(t, raw)
}

func readArguments(env *shell.Env, source string) (args.Object, error) {
	raw := []byte(cmp.Or(source, "{}"))
	if source == "-" || strings.HasPrefix(source, "@") {
		var err error
		if raw, err = env.Read(strings.TrimPrefix(source, "@"), args.MaxSize, "a request"); err != nil {
			return nil, err
		}
	}

	if err := args.Check("--args-json", raw); err != nil {
		return nil, err
	}
	object, err := args.ParseObject(raw)
	if err != nil {
		return nil, shell.Usage("--args-json must be a JSON object")
	}

	return object, nil
}

func printIndented(env *shell.Env, result tool.Result) error {
	var plain, indented bytes.Buffer
	stdout := env.Stdout
	env.Stdout = &plain
	exit := env.Print(result)
	env.Stdout = stdout

	if json.Indent(&indented, plain.Bytes(), "", "  ") != nil {
		indented = plain // It was asked for as text.
	}
	if _, err := indented.WriteTo(stdout); err != nil {
		return err
	}

	return exit
}
