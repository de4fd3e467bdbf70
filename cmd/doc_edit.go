package cmd

import (
	"slices"

	"github.com/urfave/cli/v2"

	"scribe/cmd/internal/shell"
	"scribe/cmd/internal/tool"
)

func docAppend(env *shell.Env) *cli.Command {
	r := &tool.AppendTextRequest{}
	var text textFlags

	return &cli.Command{
		Name:      "append",
		ArgsUsage: "DOC [TEXT]",
		Usage:     "Add text to a section, or to the end",
		UsageText: shell.Examples(
			`scribe doc append architecture --section open_questions --content "- Who owns refunds?"`,
		),
		Flags: slices.Concat([]cli.Flag{
			shell.Text(&r.Section, "section", "add it at the section `ID`"),
			shell.Text(&r.Position, "position", "put it at `PLACE`: before the section, inside it at the top, or after its text (default)"),
			shell.Switch(&r.AllowAppend, "create", "add the section if it is missing"),
		}, text.flags(), guardFlags(&r.DocEdit)),
		Action: func(line *cli.Context) (err error) {
			if _, err := oneOf([]string{"TEXT", "--content"}, line.NArg() > 1, text.content != nil); err != nil {
				return err
			}
			if err := checkChoice("--position", r.Position, "before", "inside", "after", "within", "start"); err != nil {
				return err
			}

			if line.NArg() > 1 && line.Args().Get(1) != "-" {
				text.content = new(line.Args().Get(1))
			}
			if r.Content, err = text.read(env); err != nil {
				return err
			}
			r.Doc = docName(env, line.Args().First())

			return env.Run(r)
		},
	}
}

func docSet(env *shell.Env) *cli.Command {
	r := &tool.SetFrontmatterRequest{}

	return &cli.Command{
		Name:      "set",
		ArgsUsage: "DOC [KEY=VALUE...]",
		Usage:     "Set or remove keys of the frontmatter",
		Description: "Comments, order and quoting stay. A value is text unless it is true, false, a whole\n" +
			"number, or a JSON list or object.",
		UsageText: shell.Examples(`scribe doc set architecture status=ready 'tags=["api"]'`),
		Flags:     append([]cli.Flag{shell.List(&r.Delete, "unset", "remove `KEY`; repeatable")}, guardFlags(&r.DocEdit)...),
		Action: func(line *cli.Context) (err error) {
			if line.NArg() == 1 && len(r.Delete) == 0 {
				return shell.Usage("there is nothing to set").WithHint("scribe doc set %s status=ready", line.Args().First())
			}

			if r.Frontmatter, err = parseFrontmatter(line.Args().Tail()); err != nil {
				return err
			}
			r.Doc = docName(env, line.Args().First())

			return env.Run(r)
		},
	}
}

// docTidy returns "toc" or "normalize", which take the same flags.
func docTidy(env *shell.Env, name string) *cli.Command {
	r := &tool.TidyRequest{Normalize: name == "normalize"}
	summary := "Write or renew the table of contents"
	if r.Normalize {
		summary = "Number the headings, and keep the links to them true"
	}

	return &cli.Command{
		Name:      name,
		ArgsUsage: "DOC",
		Usage:     summary,
		UsageText: shell.Examples("scribe doc "+name+" architecture", "scribe doc "+name+" architecture --check"),
		Flags: append([]cli.Flag{
			shell.Switch(&r.Check, "check", "write nothing, and exit 1 if it would change something"),
			shell.Text(&r.Anchors, "anchors", "write anchors in `STYLE`: github or ascii"),
		}, guardFlags(&r.DocEdit)...),
		Action: func(line *cli.Context) error {
			if err := checkChoice("--anchors", r.Anchors, "github", "ascii"); err != nil {
				return err
			}

			r.Doc = docName(env, line.Args().First())
			r.DryRun = r.DryRun || r.Check

			return env.Run(r)
		},
	}
}

func docBatch(env *shell.Env) *cli.Command {
	r := &tool.BatchRequest{}
	file := "-"

	return &cli.Command{
		Name:      "batch",
		ArgsUsage: "[DOC]",
		Usage:     "Make several edits, all of them or none",
		Description: "The steps are arguments of manage_docs, as a JSON array or JSONL. A step that names\n" +
			"no document edits DOC.",
		UsageText: shell.Examples(
			`echo '[{"action": "append", "content": "Reviewed."}, {"action": "generate_toc"}]' | scribe doc batch architecture`,
		),
		Flags: append([]cli.Flag{
			shell.Text(&file, "file items", "read the steps from `FILE` rather than a pipe"),
		}, guardFlags(&r.DocEdit)...),
		Action: func(line *cli.Context) (err error) {
			if file == "-" && shell.IsTerminal(env.Stdin) {
				return shell.Usage("there are no steps").WithHint("give --file FILE, or pipe them in")
			}

			if r.Steps, _, err = env.ReadObjects(file); err != nil {
				return err
			}
			r.Doc = docName(env, line.Args().First())

			return env.Run(r)
		},
	}
}
