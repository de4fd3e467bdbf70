package cmd

import (
	"cmp"
	"io"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"scribe/cmd/internal/shell"
	"scribe/cmd/internal/tool"
	"scribe/store/logs"
)

// Each script passes the words so far to "scribe __complete", and falls back to
// file names if that offers nothing.
const (
	bashCompletion = `_scribe() {
	local IFS=$'\n'
	COMPREPLY=($(scribe __complete -- "${COMP_WORDS[@]:1:COMP_CWORD}" 2>/dev/null))
}
complete -o default -F _scribe scribe
`
	zshCompletion = `#compdef scribe
_scribe() {
	local -a found
	found=(${(f)"$(scribe __complete -- "${(@)words[2,CURRENT]}" 2>/dev/null)"})
	if (( $#found )); then compadd -a found; else _files; fi
}
if [ "$funcstack[1]" = _scribe ]; then _scribe "$@"; else compdef _scribe scribe; fi
`
	fishCompletion = `function __scribe_complete
	set -l current (commandline -ct)
	set -l words (commandline -opc)
	set -l found (scribe __complete -- $words[2..] "$current" 2>/dev/null)
	if set -q found[1]
		printf '%s\n' $found
	else
		__fish_complete_path "$current"
	end
end
complete -c scribe -f -a '(__scribe_complete)'
`
)

func completionCommand(env *shell.Env) *cli.Command {
	return &cli.Command{
		Name:      "completion",
		ArgsUsage: "SHELL",
		Usage:     "Print the completion script for bash, zsh or fish",
		UsageText: shell.Examples("scribe completion bash"),
		Action: func(line *cli.Context) error {
			name := line.Args().First()
			scripts := map[string]string{"bash": bashCompletion, "zsh": zshCompletion, "fish": fishCompletion}
			script, ok := scripts[name]
			if !ok {
				return shell.Usage("there is no completion for %q", name).WithChoices(name, []string{"bash", "zsh", "fish"})
			}

			_, err := io.WriteString(env.Stdout, script)
			return err
		},
	}
}

// completeCommand prints what the last of its words may become. It offers only
// plain words, since a shell puts them on the command line unquoted.
func completeCommand(env *shell.Env, root *cli.Command) *cli.Command {
	return &cli.Command{
		Name:      "__complete",
		ArgsUsage: "WORD...",
		Hidden:    true,
		Action: func(line *cli.Context) error {
			words := line.Args().Slice()
			typed := words[len(words)-1]

			var out strings.Builder
			for _, candidate := range candidates(env, root, words) {
				isPlain := candidate != "" && tool.ShellWord(candidate) == candidate
				if isPlain && strings.HasPrefix(candidate, typed) {
					out.WriteString(candidate + "\n")
				}
			}

			_, err := io.WriteString(env.Stdout, out.String())
			return err
		},
	}
}

func candidates(env *shell.Env, c *cli.Command, words []string) []string {
	var positional []string
	var valueOf string // The flag whose value comes next.
	for _, word := range words[:len(words)-1] {
		flag := shell.FindFlag(slices.Concat(c.Flags, env.GlobalFlags()), strings.TrimLeft(word, "-"))
		switch {
		case valueOf != "":
			valueOf = ""
		case strings.HasPrefix(word, "-") && flag != nil && shell.TakesValue(flag):
			valueOf = flag.Names()[0]
		case shell.Find(c, word) != nil:
			c = shell.Find(c, word)
		case !strings.HasPrefix(word, "-"):
			positional = append(positional, word)
		}
	}

	var names []string
	switch {
	case valueOf != "":
		return values(env, c, valueOf, optional(positional, 0))
	case strings.HasPrefix(words[len(words)-1], "-"):
		return shell.LongForms(slices.Concat(c.Flags, env.GlobalFlags()))
	case shell.IsGroup(c):
		for _, sub := range c.VisibleCommands() {
			names = append(names, sub.Name)
		}
	case len(positional) == 0:
		first, _, _ := strings.Cut(c.ArgsUsage, " ")
		return values(env, c, strings.Trim(first, "[]"), "")
	}
	return names
}

// values returns what a flag, or a kind of argument, takes.
func values(env *shell.Env, c *cli.Command, of, doc string) (names []string) {
	var request tool.Request
	switch {
	case of == "status" && c.Name != "set" && c.Name != "list":
		return logs.Statuses()
	case of == "SHELL":
		return []string{"bash", "zsh", "fish"}
	case of == "TOOL":
		for _, t := range env.Session.Tools() {
			names = append(names, t.Name)
		}
		return names
	case of == "DOC" && strings.HasSuffix(c.Name, "check"):
		request = &tool.DocsRequest{Action: "list_checklist_items"}
	case of == "DOC" || of == "doc":
		request = &tool.DocsRequest{Action: "list_docs"}
	case of == "section":
		request = &tool.DocsRequest{Action: "list_sections", Doc: cmp.Or(doc, "checklist")}
	case of == "project" || (of == "NAME" && c.Name != "create"):
		request = &tool.ListProjectsRequest{IncludeTest: true, Limit: new(1000)}
	default:
		return nil
	}

	env.Session.ReadOnly = true // A press of Tab must use up no reminder.
	return namesIn(env.Session.Run(request))
}

func namesIn(result tool.Result) (names []string) {
	switch r := result.(type) {
	case *tool.ItemsResult:
		for _, item := range r.Items {
			names = append(names, item.ID)
		}
	case *tool.DocsResult:
		for _, d := range r.Docs {
			names = append(names, d.Key)
		}
	case *tool.SectionsResult:
		for _, section := range r.Sections {
			names = append(names, section.ID)
		}
	case *tool.ListProjectsResult:
		for _, p := range r.Projects {
			names = append(names, p.Value.Slug)
		}
	}
	return names
}
