package cmd

import (
	"github.com/urfave/cli/v2"

	"scribe/cmd/internal/shell"
	"scribe/cmd/internal/tool"
)

func templateCommand(env *shell.Env) *cli.Command {
	return &cli.Command{
		Name:      "template",
		Usage:     "List, check, render and refresh the templates",
		UsageText: shell.Examples("scribe template list", "scribe template generate checklist --overwrite"),
		Subcommands: []*cli.Command{
			shell.Default(templateList(env)), templateGenerate(env), templateRefresh(env), templateValidate(env),
		},
	}
}

func templateList(env *shell.Env) *cli.Command {
	return &cli.Command{
		Name:      "list",
		Usage:     "List the templates, and where each comes from",
		UsageText: shell.Examples("scribe template list"),
		Action:    func(*cli.Context) error { return env.Run(&tool.TemplatesRequest{}) },
	}
}

func templateRefresh(env *shell.Env) *cli.Command {
	return &cli.Command{
		Name:      "refresh",
		Usage:     "Renew the seeded files that nobody has changed",
		UsageText: shell.Examples("scribe template refresh"),
		Action:    func(*cli.Context) error { return env.Run(&tool.TemplatesRequest{Refresh: true}) },
	}
}

func templateValidate(env *shell.Env) *cli.Command {
	return &cli.Command{
		Name:      "validate",
		ArgsUsage: "[KEY...]",
		Usage:     "Render the templates without writing; exit 1 on a fault",
		UsageText: shell.Examples("scribe template validate"),
		Action: func(line *cli.Context) error {
			return env.Run(&tool.TemplatesRequest{Validate: true, Keys: line.Args().Slice()})
		},
	}
}

func templateGenerate(env *shell.Env) *cli.Command {
	r := &tool.GenerateRequest{}

	return &cli.Command{
		Name:      "generate",
		ArgsUsage: "[KEY...]",
		Usage:     "Write the project's missing documents",
		UsageText: shell.Examples("scribe template generate", "scribe template generate architecture --overwrite"),
		Flags: []cli.Flag{
			shell.Switch(&r.Overwrite, "overwrite", "replace documents, and keep a backup; a log is never emptied"),
			shell.Text(&r.Author, "author", "name `NAME` as the author"),
			shell.Pairs(&r.Context, "meta", "give the templates `KEY=VALUE`; repeatable"),
			shell.Text(&r.BaseDir, "base-dir", "write a copy of the project's folder in `DIR`"),
		},
		Action: func(line *cli.Context) error {
			r.Documents = line.Args().Slice()
			r.BaseDir = env.Path(r.BaseDir)
			return env.Run(r)
		},
	}
}
