package cmd

import (
	"slices"

	"scribe/cmd/internal/shell"
	"scribe/cmd/internal/tool"
)

func docAppend(env *shell.Env) *shell.Command {
	r := &tool.AppendTextRequest{}
	var text textFlags

	return &shell.Command{
		Name:     "append",
		Args:     "DOC [TEXT]",
		Summary:  "Add text to a section, or to the end",
		Examples: []string{`scribe doc append architecture --section open_questions --content "- Who owns refunds?"`},
		Flags: slices.Concat([]shell.Flag{
			shell.Text(&r.Section, "section", "add it at the section `ID`"),
			shell.Text(&r.Position, "position", "put it at `PLACE`: before the section, inside it at the top, or after its text (default)"),
			shell.Switch(&r.AllowAppend, "create", "add the section if it is missing"),
		}, text.flags(), guardFlags(&r.DocEdit)),
		Run: func(words []string) (err error) {
			if _, err := oneOf([]string{"TEXT", "--content"}, len(words) > 1, text.content != nil); err != nil {
				return err
			}
			if err := checkChoice("--position", r.Position, "before", "inside", "after", "within", "start"); err != nil {
				return err
			}

			if len(words) > 1 && words[1] != "-" {
				text.content = &words[1]
			}
			if r.Content, err = text.read(env); err != nil {
				return err
			}
			r.Doc = docName(env, words[0])

			return env.Run(r)
		},
	}
}

func docSet(env *shell.Env) *shell.Command {
	r := &tool.SetFrontmatterRequest{}

	return &shell.Command{
		Name:    "set",
		Args:    "DOC [KEY=VALUE...]",
		Summary: "Set or remove keys of the frontmatter",
		Help: "Comments, order and quoting stay. A value is text unless it is true, false, a whole\n" +
			"number, or a JSON list or object.",
		Examples: []string{`scribe doc set architecture status=ready 'tags=["api"]'`},
		Flags:    append([]shell.Flag{shell.List(&r.Delete, "unset", "remove `KEY`; repeatable")}, guardFlags(&r.DocEdit)...),
		Run: func(words []string) (err error) {
			if len(words) == 1 && len(r.Delete) == 0 {
				return shell.Usage("there is nothing to set").WithHint("scribe doc set %s status=ready", words[0])
			}

			if r.Frontmatter, err = parseFrontmatter(words[1:]); err != nil {
				return err
			}
			r.Doc = docName(env, words[0])

			return env.Run(r)
		},
	}
}

// docTidy returns "toc" or "normalize", which take the same flags.
func docTidy(env *shell.Env, name string) *shell.Command {
	r := &tool.TidyRequest{Normalize: name == "normalize"}
	summary := "Write or renew the table of contents"
	if r.Normalize {
		summary = "Number the headings, and keep the links to them true"
	}

	return &shell.Command{
		Name:     name,
		Args:     "DOC",
		Summary:  summary,
		Examples: []string{"scribe doc " + name + " architecture", "scribe doc " + name + " architecture --check"},
		Flags: append([]shell.Flag{
			shell.Switch(&r.Check, "check", "write nothing, and exit 1 if it would change something"),
			shell.Text(&r.Anchors, "anchors", "write anchors in `STYLE`: github or ascii"),
		}, guardFlags(&r.DocEdit)...),
		Run: func(words []string) error {
			if err := checkChoice("--anchors", r.Anchors, "github", "ascii"); err != nil {
				return err
			}

			r.Doc = docName(env, words[0])
			r.DryRun = r.DryRun || r.Check

			return env.Run(r)
		},
	}
}

func docBatch(env *shell.Env) *shell.Command {
	r := &tool.BatchRequest{}
	file := "-"

	return &shell.Command{
		Name:    "batch",
		Args:    "[DOC]",
		Summary: "Make several edits, all of them or none",
		Help:    "The steps are arguments of manage_docs, as a JSON array or JSONL. A step that names\nno document edits DOC.",
		Examples: []string{
			`echo '[{"action": "append", "content": "Reviewed."}, {"action": "generate_toc"}]' | scribe doc batch architecture`,
		},
		Flags: append([]shell.Flag{
			shell.Text(&file, "file items", "read the steps from `FILE` rather than a pipe"),
		}, guardFlags(&r.DocEdit)...),
		Run: func(words []string) (err error) {
			if file == "-" && shell.IsTerminal(env.Stdin) {
				return shell.Usage("there are no steps").WithHint("give --file FILE, or pipe them in")
			}

			if r.Steps, _, err = env.ReadObjects(file); err != nil {
				return err
			}
			r.Doc = docName(env, optional(words, 0))

			return env.Run(r)
		},
	}
}
