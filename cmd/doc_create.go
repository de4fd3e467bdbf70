package cmd

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"scribe/cmd/internal/args"
	"scribe/cmd/internal/shell"
	"scribe/cmd/internal/tool"
)

// createFlags are the flags of "doc create". Most of them outrank a --meta of the same meaning.
type createFlags struct {
	docType, title, category, template, dir, key string
	overwrite, register, dryRun                  bool
	values                                       args.Object
	frontmatter                                  []string
	text                                         textFlags
}

func docCreate(env *shell.Env) *cli.Command {
	f := &createFlags{}

	return &cli.Command{
		Name:        "create",
		ArgsUsage:   "[NAME]",
		Usage:       "Create a document or a report, or register a file",
		Description: "A report gets its template, its place and a row in its index. Nothing is overwritten unasked.",
		UsageText: shell.Examples(
			`scribe doc create RELEASE_NOTES --content "# Release notes"`,
			`scribe doc create double_refund --type bug --category logic --title "Refunds are paid twice" --meta severity=high`,
			"scribe doc create README.md --register",
		),
		Flags: slices.Concat([]cli.Flag{
			shell.Text(&f.docType, "type", "its `TYPE`: research, bug, security, review, agent_card, or a word of yours"),
			shell.Text(&f.title, "title", "its title, as `TEXT`"),
			shell.Text(&f.category, "category", "its `CATEGORY`, which a bug or security report needs"),
			shell.Pairs(&f.values, "meta", "give the template `KEY=VALUE`; repeatable"),
			shell.List(&f.frontmatter, "set", "set the frontmatter's `KEY=VALUE`; repeatable"),
		}, f.text.flags(), []cli.Flag{
			shell.Text(&f.template, "template", "render the template `NAME`"),
			shell.Text(&f.dir, "dir", "put it in `DIR`"),
			shell.Switch(&f.overwrite, "overwrite", "replace a file that is there, and keep a backup"),
			shell.Switch(&f.register, "register", "make the existing markdown file NAME a document of the project"),
			shell.Text(&f.key, "as", "register it under `KEY`"),
			shell.Switch(&f.dryRun, "dry-run", "print it as a diff, and write nothing"),
		}),
		Action: func(line *cli.Context) error {
			r, err := f.request(env, line.Args().First())
			if err != nil {
				return err
			}

			return env.Run(r)
		},
	}
}

func (f *createFlags) request(env *shell.Env, name string) (r *tool.CreateDocRequest, err error) {
	if f.register && (name == "" || f.shapesText()) {
		return nil, shell.Usage("--register takes a file's name, and leaves that file as it is").
			WithHint("scribe doc create README.md --register")
	}

	dir := env.Path(f.dir)
	if f.register {
		name = docName(env, name)
	} else if dir == "" && strings.Contains(name, "/") && strings.HasSuffix(name, ".md") {
		dir, name = filepath.Split(env.Path(name))
	}

	r = &tool.CreateDocRequest{Template: f.template}
	if err := r.TakeValues(&args.Decoder{}, "--meta ", f.values); err != nil {
		return nil, err
	}
	if f.text.isGiven() {
		if r.Text, err = f.text.read(env); err != nil {
			return nil, err
		}
	}
	if f.frontmatter != nil {
		if r.Frontmatter, err = parseFrontmatter(f.frontmatter); err != nil {
			return nil, err
		}
	}

	r.Name = cmp.Or(name, r.Name)
	r.TargetDir = cmp.Or(dir, r.TargetDir)
	r.Type = cmp.Or(f.docType, r.Type)
	r.Title = cmp.Or(f.title, r.Title)
	r.Category = cmp.Or(r.Category, f.category)
	r.Key = cmp.Or(f.key, r.Key)
	r.Overwrite = r.Overwrite || f.overwrite
	r.Existing = r.Existing || f.register
	r.DryRun = f.dryRun

	return r, nil
}

// shapesText reports whether a flag says what the file is to hold.
func (f *createFlags) shapesText() bool {
	return f.text.isGiven() || f.docType != "" || f.title != "" || f.template != "" || f.overwrite || f.frontmatter != nil
}
