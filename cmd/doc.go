package cmd

import (
	"io"
	"os"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"scribe/cmd/internal/shell"
	"scribe/cmd/internal/tool"
	"scribe/store"
	"scribe/store/docs"
)

func docCommand(env *shell.Env) *cli.Command {
	return &cli.Command{
		Name:  "doc",
		Usage: "Read, edit and create the project's documents",
		Description: "DOC is a key such as architecture, phase_plan or checklist, or a file's name or path.\n" +
			"Line numbers count in the body, below the frontmatter.",
		UsageText: shell.Examples(
			"scribe doc show architecture",
			`scribe doc patch architecture --section problem_statement --content "Charges fail silently."`,
		),
		Subcommands: []*cli.Command{
			shell.Default(docList(env)), docShow(env), docSections(env), docPatch(env), docAppend(env), docSet(env),
			docChecklist(env), docCheck(env, "check"), docCheck(env, "uncheck"),
			docTidy(env, "toc"), docTidy(env, "normalize"), docLinks(env), docCreate(env), docBatch(env),
		},
	}
}

// docName takes a markdown file that is at hand for itself, wherever in the
// repository the shell stands.
func docName(env *shell.Env, typed string) string {
	if _, err := os.Stat(env.Path(typed)); err == nil && docs.IsMarkdown(typed) {
		return env.Path(typed)
	}

	return typed
}

// checkChoice refuses a flag's value that is none of its choices, in any letter case.
func checkChoice(flag, value string, choices ...string) error {
	if value == "" || slices.Contains(choices, strings.ToLower(strings.TrimSpace(value))) {
		return nil
	}

	return store.Invalid("unknown %s %.100q: it must be one of %s", flag, value, strings.Join(choices, ", ")).
		WithChoices(value, choices)
}

func docList(env *shell.Env) *cli.Command {
	return &cli.Command{
		Name:      "list",
		Usage:     "List the project's documents",
		UsageText: shell.Examples("scribe doc list"),
		Action:    func(*cli.Context) error { return env.Run(&tool.ListDocsRequest{}) },
	}
}

func docShow(env *shell.Env) *cli.Command {
	r := &tool.ShowDocRequest{}
	var raw bool

	return &cli.Command{
		Name:        "show",
		ArgsUsage:   "DOC",
		Usage:       "Show a document, or a part of it",
		Description: "With --json it also gives the hash that --if-hash takes.",
		UsageText: shell.Examples(
			"scribe doc show architecture --section problem_statement",
			"scribe doc show checklist --numbers",
		),
		Flags: []cli.Flag{
			shell.Text(&r.Section, "section", "only the section `ID`"),
			shell.Lines(&r.StartLine, &r.EndLine, "lines", "only the lines `A:B`"),
			shell.Switch(&env.Numbers, "numbers n", "number the lines as --lines counts them"),
			shell.Switch(&raw, "raw", "print the text exactly, with control characters and no styling"),
		},
		Action: func(line *cli.Context) error {
			if _, err := oneOf([]string{"--raw", "--numbers or --json"}, raw, env.Numbers || env.WantsJSON()); err != nil {
				return err
			}

			r.Doc = docName(env, line.Args().First())
			result := env.Do(r)
			if shown, ok := result.(*tool.ShowResult); ok && raw {
				if _, err := io.WriteString(env.Stdout, shown.Head+shown.Content); err != nil {
					return err
				}
				result = result.Envelope()
			}

			return env.Print(result)
		},
	}
}

func docSections(env *shell.Env) *cli.Command {
	return &cli.Command{
		Name:      "sections",
		ArgsUsage: "DOC",
		Usage:     "List a document's sections, with their IDs and lines",
		UsageText: shell.Examples("scribe doc sections architecture"),
		Action: func(line *cli.Context) error {
			return env.Run(&tool.ListSectionsRequest{Doc: docName(env, line.Args().First())})
		},
	}
}

func docLinks(env *shell.Env) *cli.Command {
	r := &tool.CheckLinksRequest{}
	var filesOnly bool

	return &cli.Command{
		Name:      "links",
		ArgsUsage: "[DOC]",
		Usage:     "Check the links of a document, or of all; exit 1 if one is broken",
		UsageText: shell.Examples("scribe doc links"),
		Flags: []cli.Flag{
			shell.Switch(&filesOnly, "no-anchors", "check only that the files exist"),
			shell.Text(&r.Anchors, "anchors", "also accept anchors in `STYLE`: github or ascii"),
		},
		Action: func(line *cli.Context) error {
			if err := checkChoice("--anchors", r.Anchors, "github", "ascii"); err != nil {
				return err
			}

			r.Doc = docName(env, line.Args().First())
			r.Check = true
			r.CheckAnchors = !filesOnly

			return env.Run(r)
		},
	}
}
