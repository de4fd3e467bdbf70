package cmd

import (
	"cmp"
	"slices"

	"github.com/urfave/cli/v2"

	"scribe/cmd/internal/shell"
	"scribe/cmd/internal/tool"
)

// patchFlags are the flags of "doc patch", which choose one of four requests.
type patchFlags struct {
	edit                       tool.DocEdit
	section, block, find, diff string
	startLine, endLine         int
	regex, all, create, inFile bool
	frontmatter                []string
	text                       textFlags
}

func docPatch(env *shell.Env) *cli.Command {
	f := &patchFlags{}

	return &cli.Command{
		Name:        "patch",
		ArgsUsage:   "DOC",
		Usage:       "Replace a section, lines, a block or found text, or apply a diff",
		Description: "Every other byte stays as it is. The new text comes from --content, --file or a pipe.",
		UsageText: shell.Examples(
			`scribe doc patch architecture --section problem_statement --content "Charges fail silently."`,
			`scribe doc patch architecture --block "**Solution Summary:**" --content "**Solution Summary:** Retry from a queue."`,
			`scribe doc patch phase_plan --find Groundwork --content Discovery --dry-run`,
		),
		Flags: slices.Concat([]cli.Flag{
			shell.Text(&f.section, "section", "replace the text of the section `ID`; with --find, look only there"),
			shell.Lines(&f.startLine, &f.endLine, "lines", "replace the lines `A:B`"),
			shell.Text(&f.block, "block", "replace from the one line that has `TEXT` to the next blank line"),
			shell.Text(&f.find, "find", "replace `TEXT`, which must occur once"),
			shell.Text(&f.diff, "diff", "apply the unified diff in `FILE`; - is the standard input"),
		}, f.text.flags(), []cli.Flag{
			shell.Switch(&f.regex, "regex", "--find is a regular expression, and $1 in the new text is a group"),
			shell.Switch(&f.all, "all", "replace every match of --find"),
			shell.Switch(&f.inFile, "file-lines", "count --lines in the file rather than the body"),
			shell.Switch(&f.create, "create", "add the section if it is missing"),
			shell.List(&f.frontmatter, "set", "also set the frontmatter's `KEY=VALUE`; repeatable"),
		}, guardFlags(&f.edit)),
		Action: func(line *cli.Context) error {
			way, err := f.way()
			if err != nil {
				return err
			}
			frontmatter, err := parseFrontmatter(f.frontmatter)
			if err != nil {
				return err
			}

			f.text.file = cmp.Or(f.diff, f.text.file)
			text, err := f.text.read(env)
			if err != nil {
				return err
			}
			f.edit.Doc = docName(env, line.Args().First())

			return env.Run(f.request(way, text, tool.FrontmatterOptions{Frontmatter: frontmatter}))
		},
	}
}

// way returns the flag that says what to replace, and refuses those that do not go with it.
func (f *patchFlags) way() (string, error) {
	way, err := oneOf([]string{"--section", "--lines", "--block", "--find", "--diff"},
		f.section != "" && f.find == "", f.startLine != 0, f.block != "", f.find != "", f.diff != "")

	switch {
	case err != nil:
		return "", err
	case way == "":
		return "", shell.Usage("say what to replace").
			WithHint("give --section ID, --lines A:B, --block TEXT, --find TEXT or --diff FILE")
	case f.hasOptionOfAnotherWay(way):
		return "", shell.Usage("--regex and --all go with --find, --file-lines with --lines, and --create with --section")
	case way == "--diff" && f.text.isGiven():
		return "", shell.Usage("a diff has its own text, so it takes no --content or --file")
	}

	return way, nil
}

func (f *patchFlags) hasOptionOfAnotherWay(way string) bool {
	if (f.regex || f.all) && way != "--find" {
		return true
	}
	if f.inFile && way != "--lines" {
		return true
	}

	return f.create && way != "--section"
}

func (f *patchFlags) request(way, text string, front tool.FrontmatterOptions) tool.Request {
	switch way {
	case "--section":
		options := tool.SectionOptions{FrontmatterOptions: front, AllowAppend: f.create}
		return &tool.ReplaceSectionRequest{DocEdit: f.edit, Section: f.section, Content: text, SectionOptions: options}

	case "--lines":
		options := tool.ReplaceLinesOptions{FrontmatterOptions: front, StartLine: f.startLine, EndLine: f.endLine}
		if f.inFile {
			options.LineReference = "file"
		}
		return &tool.ReplaceLinesRequest{DocEdit: f.edit, Content: text, ReplaceLinesOptions: options}

	case "--find":
		options := tool.ReplaceTextOptions{FrontmatterOptions: front, Find: f.find, Replace: &text, All: f.all}
		if f.regex {
			options.Mode = "regex"
		}
		return &tool.ReplaceTextRequest{DocEdit: f.edit, Section: f.section, ReplaceTextOptions: options}
	}

	r := &tool.ApplyPatchRequest{DocEdit: f.edit}
	r.FrontmatterOptions = front
	if way == "--block" {
		r.Edit = &tool.StructuredEdit{Type: "replace_block", Anchor: f.block, Content: &text}
	} else {
		r.Diff = text
	}

	return r
}
