package cmd

import (
	"math"
	"strings"

	"github.com/urfave/cli/v2"

	"scribe/cmd/internal/shell"
	"scribe/cmd/internal/tool"
)

// detailFlags set what is recorded of a project.
func detailFlags(r *tool.SetProjectRequest) []cli.Flag {
	addTags := func(text string) error {
		if r.Tags == nil {
			r.Tags = &[]string{}
		}
		for tag := range strings.SplitSeq(text, ",") {
			tag = strings.TrimSpace(tag)
			if tag != "" {
				*r.Tags = append(*r.Tags, tag)
			}
		}
		return nil
	}
	return []cli.Flag{
		shell.Optional(&r.Description, "description", "describe the project with `TEXT`"),
		shell.Each(addTags, "tags tag", "replace its tags with `TAGS`, with commas between; repeatable"),
		shell.Text(&r.Author, "author", "name `NAME` as the author of its documents"),
		shell.Pairs(&r.Defaults, "default", "set the default `KEY=VALUE`: agent, emoji or priority; repeatable"),
	}
}

func initCommand(env *shell.Env) *cli.Command {
	r := &tool.SetProjectRequest{Init: true}

	return &cli.Command{
		Name:      "init",
		ArgsUsage: "[NAME]",
		Usage:     "Start a project, with its plans and logs",
		Description: "Without NAME it takes the existing projects, or else the folder's name.\n" +
			"It is safe to repeat: it adds what is missing and changes nothing else.",
		UsageText: shell.Examples(
			"scribe init billing",
			`scribe init billing --description "Retries and refunds" --per-branch`,
		),
		Flags: append(detailFlags(r),
			shell.Text(&r.ProgressLog, "progress-log", "keep the progress log in `FILE`"),
			shell.Switch(&r.Here, "here", "keep the record in this folder, not at the top of the repository"),
			shell.Switch(&r.PerBranch, "per-branch", "write entries to small files that merge without git's attributes"),
		),
		Action: func(line *cli.Context) error {
			if err := shell.CheckText("the value of --progress-log", r.ProgressLog); err != nil {
				return err
			}

			r.Name = line.Args().First()
			r.ProgressLog = env.Path(r.ProgressLog)
			if line.NArg() > 0 && r.Name == "" {
				return shell.Usage("the project's name is empty")
			}
			return env.Run(r)
		},
	}
}

func projectCommand(env *shell.Env) *cli.Command {
	return &cli.Command{
		Name:      "project",
		Usage:     "List, choose, describe, archive and restore projects",
		UsageText: shell.Examples("scribe project list", "scribe project use billing"),
		Subcommands: []*cli.Command{
			shell.Default(projectList(env)),
			projectShow(env),
			projectUse(env),
			projectSet(env),
			projectDelete(env),
			projectRestore(env),
		},
	}
}

func projectList(env *shell.Env) *cli.Command {
	r := &tool.ListProjectsRequest{IncludeTest: true, Limit: new(math.MaxInt32)}

	return &cli.Command{
		Name:      "list",
		ArgsUsage: "[TEXT]",
		Usage:     "List the projects, or those with TEXT in their name",
		UsageText: shell.Examples("scribe project list --status in_progress --order-by last_entry_at"),
		Flags: []cli.Flag{
			shell.Words(&r.Status, "status", "only projects with `STATUS`; repeatable"),
			shell.List(&r.Tags, "tag", "only projects with `TAG`; repeatable"),
			shell.Text(&r.OrderBy, "order-by",
				"order by `KEY`: name, created_at, last_entry_at, last_access_at, total_entries, activity_score or drift_score"),
			shell.Text(&r.Direction, "direction", "order in `DIRECTION`: asc or desc"),
			shell.OptionalInt(&r.Limit, "limit n", "show at most `N`"),
			shell.OptionalInt(&r.Page, "page", "show page `N`"),
			shell.Words(&r.Fields, "fields", "print only these `KEYS`, with commas between"),
			shell.Switch(&r.Archived, "archived", "also list the archived projects"),
		},
		Action: func(line *cli.Context) error {
			r.Filter = line.Args().First()
			return env.Run(r)
		},
	}
}

func projectShow(env *shell.Env) *cli.Command {
	return &cli.Command{
		Name:      "show",
		ArgsUsage: "[NAME]",
		Usage:     "Show a project's files, activity and drift",
		UsageText: shell.Examples("scribe project show --json"),
		Action: func(line *cli.Context) error {
			return env.Run(&tool.GetProjectRequest{Scoped: tool.Scoped{Project: line.Args().First()}})
		},
	}
}

func projectUse(env *shell.Env) *cli.Command {
	return &cli.Command{
		Name:      "use",
		ArgsUsage: "NAME",
		Usage:     "Choose the project for this checkout, and for --agent if given",
		UsageText: shell.Examples("scribe project use billing"),
		Action: func(line *cli.Context) error {
			return env.Run(&tool.SetProjectRequest{Name: line.Args().First(), Existing: true})
		},
	}
}

func projectSet(env *shell.Env) *cli.Command {
	r := &tool.SetProjectRequest{Existing: true, NoChoice: true}

	return &cli.Command{
		Name:      "set",
		ArgsUsage: "[NAME]",
		Usage:     "Change a project's status, description, tags or defaults",
		UsageText: shell.Examples("scribe project set --status blocked --tags payments,q3"),
		Flags: append(detailFlags(r),
			shell.Text(&r.Status, "status", "set `STATUS`: planning, in_progress, blocked, complete, archived or abandoned"),
		),
		Action: func(line *cli.Context) error {
			hasDetail := r.Author != "" || r.Description != nil || r.Tags != nil || r.Defaults != nil
			if r.Status == "" && !hasDetail {
				return shell.Usage("there is nothing to set").WithHint("scribe project set --help")
			}
			r.Name = line.Args().First()
			return env.Run(r)
		},
	}
}

func projectDelete(env *shell.Env) *cli.Command {
	r := &tool.DeleteProjectRequest{}
	var permanent bool

	return &cli.Command{
		Name:        "delete",
		ArgsUsage:   "NAME",
		Usage:       "Archive a project, or delete it for good",
		Description: "Either leaves a tombstone, so that scribe verify accepts it. Nothing happens without --confirm.",
		UsageText:   shell.Examples("scribe project delete billing --confirm"),
		Flags: []cli.Flag{
			shell.Switch(&r.Confirm, "confirm", "do it"),
			shell.Switch(&permanent, "permanent", "delete the files rather than move them to the archive"),
			shell.Text(&r.ArchivePath, "archive-path", "archive it in `DIR`"),
			shell.Text(&r.Reason, "reason", "note `TEXT` on the tombstone"),
			shell.Switch(&r.Force, "force", "go on even if another project uses its files"),
		},
		Action: func(line *cli.Context) error {
			if err := shell.CheckText("the value of --archive-path", r.ArchivePath); err != nil {
				return err
			}

			r.Name = line.Args().First()
			r.ArchivePath = env.Path(r.ArchivePath)
			if permanent {
				r.Mode = "permanent"
			}
			return env.Run(r)
		},
	}
}

func projectRestore(env *shell.Env) *cli.Command {
	return &cli.Command{
		Name:      "restore",
		ArgsUsage: "NAME",
		Usage:     "Bring an archived project back",
		UsageText: shell.Examples("scribe project restore billing"),
		Action:    func(line *cli.Context) error { return env.Run(&tool.RestoreProjectRequest{Name: line.Args().First()}) },
	}
}
