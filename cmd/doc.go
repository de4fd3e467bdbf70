package cmd

import (
	"io"
	"os"
	"slices"
	"strings"

	"scribe/cmd/internal/shell"
	"scribe/cmd/internal/tool"
	"scribe/store"
	"scribe/store/docs"
)

func docCommand(env *shell.Env) *shell.Command {
	return &shell.Command{
		Name:    "doc",
		Summary: "Read, edit and create the project's documents",
		Default: "list",
		Help: "DOC is a key such as architecture, phase_plan or checklist, or a file's name or path.\n" +
			"Line numbers count in the body, below the frontmatter.",
		Examples: []string{
			"scribe doc show architecture",
			`scribe doc patch architecture --section problem_statement --content "Charges fail silently."`,
		},
		Commands: []*shell.Command{
			docList(env), docShow(env), docSections(env), docPatch(env), docAppend(env), docSet(env),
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

func docList(env *shell.Env) *shell.Command {
	return &shell.Command{
		Name:     "list",
		Summary:  "List the project's documents",
		Examples: []string{"scribe doc list"},
		Run:      func([]string) error { return env.Run(&tool.ListDocsRequest{}) },
	}
}

func docShow(env *shell.Env) *shell.Command {
	r := &tool.ShowDocRequest{}
	var raw bool

	return &shell.Command{
		Name:     "show",
		Args:     "DOC",
		Summary:  "Show a document, or a part of it",
		Help:     "With --json it also gives the hash that --if-hash takes.",
		Examples: []string{"scribe doc show architecture --section problem_statement", "scribe doc show checklist --numbers"},
		Flags: []shell.Flag{
			shell.Text(&r.Section, "section", "only the section `ID`"),
			shell.Lines(&r.StartLine, &r.EndLine, "lines", "only the lines `A:B`"),
			shell.Switch(&env.Numbers, "numbers n", "number the lines as --lines counts them"),
			shell.Switch(&raw, "raw", "print the text exactly, with control characters and no styling"),
		},
		Run: func(words []string) error {
			if _, err := oneOf([]string{"--raw", "--numbers or --json"}, raw, env.Numbers || env.WantsJSON()); err != nil {
				return err
			}

			r.Doc = docName(env, words[0])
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

func docSections(env *shell.Env) *shell.Command {
	return &shell.Command{
		Name:     "sections",
		Args:     "DOC",
		Summary:  "List a document's sections, with their IDs and lines",
		Examples: []string{"scribe doc sections architecture"},
		Run:      func(words []string) error { return env.Run(&tool.ListSectionsRequest{Doc: docName(env, words[0])}) },
	}
}

func docLinks(env *shell.Env) *shell.Command {
	r := &tool.CheckLinksRequest{}
	var filesOnly bool

	return &shell.Command{
		Name:     "links",
		Args:     "[DOC]",
		Summary:  "Check the links of a document, or of all; exit 1 if one is broken",
		Examples: []string{"scribe doc links"},
		Flags: []shell.Flag{
			shell.Switch(&filesOnly, "no-anchors", "check only that the files exist"),
			shell.Text(&r.Anchors, "anchors", "also accept anchors in `STYLE`: github or ascii"),
		},
		Run: func(words []string) error {
			if err := checkChoice("--anchors", r.Anchors, "github", "ascii"); err != nil {
				return err
			}

			r.Doc = docName(env, optional(words, 0))
			r.Check = true
			r.CheckAnchors = !filesOnly

			return env.Run(r)
		},
	}
}
