package cmd

import (
	"math"
	"strings"

	"scribe/cmd/internal/shell"
	"scribe/cmd/internal/tool"
)

// detailFlags set what is recorded of a project.
func detailFlags(r *tool.SetProjectRequest) []shell.Flag {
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
	return []shell.Flag{
		shell.Optional(&r.Description, "description", "describe the project with `TEXT`"),
		shell.Each(addTags, "tags tag", "replace its tags with `TAGS`, with commas between; repeatable"),
		shell.Text(&r.Author, "author", "name `NAME` as the author of its documents"),
		shell.Pairs(&r.Defaults, "default", "set the default `KEY=VALUE`: agent, emoji or priority; repeatable"),
	}
}

func initCommand(env *shell.Env) *shell.Command {
	r := &tool.SetProjectRequest{Init: true}
	return &shell.Command{
		Name:     "init",
		Args:     "[NAME]",
		Summary:  "Start a project, with its plans and logs",
		Help:     "Without NAME it takes the existing projects, or else the folder's name.\nIt is safe to repeat: it adds what is missing and changes nothing else.",
		Examples: []string{"scribe init billing", `scribe init billing --description "Retries and refunds" --per-branch`},
		Flags: append(detailFlags(r),
			shell.Text(&r.ProgressLog, "progress-log", "keep the progress log in `FILE`"),
			shell.Switch(&r.Here, "here", "keep the record in this folder, not at the top of the repository"),
			shell.Switch(&r.PerBranch, "per-branch", "write entries to small files that merge without git's attributes"),
		),
		Run: func(args []string) error {
			if err := shell.CheckText("the value of --progress-log", r.ProgressLog); err != nil {
				return err
			}

			r.Name = optional(args, 0)
			r.ProgressLog = env.Path(r.ProgressLog)
			if len(args) > 0 && r.Name == "" {
				return shell.Usage("the project's name is empty")
			}
			return env.Run(r)
		},
	}
}

func projectCommand(env *shell.Env) *shell.Command {
	return &shell.Command{
		Name:     "project",
		Summary:  "List, choose, describe, archive and restore projects",
		Default:  "list",
		Examples: []string{"scribe project list", "scribe project use billing"},
		Commands: []*shell.Command{
			projectList(env),
			projectShow(env),
			projectUse(env),
			projectSet(env),
			projectDelete(env),
			projectRestore(env),
		},
	}
}

func projectList(env *shell.Env) *shell.Command {
	r := &tool.ListProjectsRequest{IncludeTest: true, Limit: new(math.MaxInt32)}
	return &shell.Command{
		Name: "list", Args: "[TEXT]", Summary: "List the projects, or those with TEXT in their name",
		Examples: []string{"scribe project list --status in_progress --order-by last_entry_at"},
		Flags: []shell.Flag{
			shell.Words(&r.Status, "status", "only projects with `STATUS`; repeatable"),
			shell.List(&r.Tags, "tag", "only projects with `TAG`; repeatable"),
			shell.Text(
				&r.OrderBy,
				"order-by",
				"order by `KEY`: name, created_at, last_entry_at, last_access_at, total_entries, activity_score or drift_score",
			),
			shell.Text(&r.Direction, "direction", "order in `DIRECTION`: asc or desc"),
			shell.OptionalInt(&r.Limit, "limit n", "show at most `N`"),
			shell.OptionalInt(&r.Page, "page", "show page `N`"),
			shell.Words(&r.Fields, "fields", "print only these `KEYS`, with commas between"),
			shell.Switch(&r.Archived, "archived", "also list the archived projects"),
		},
		Run: func(args []string) error {
			r.Filter = optional(args, 0)
			return env.Run(r)
		},
	}
}

func projectShow(env *shell.Env) *shell.Command {
	return &shell.Command{
		Name: "show", Args: "[NAME]", Summary: "Show a project's files, activity and drift",
		Examples: []string{"scribe project show --json"},
		Run: func(args []string) error {
			return env.Run(&tool.GetProjectRequest{Scoped: tool.Scoped{Project: optional(args, 0)}})
		},
	}
}

func projectUse(env *shell.Env) *shell.Command {
	return &shell.Command{
		Name: "use", Args: "NAME", Summary: "Choose the project for this checkout, and for --agent if given",
		Examples: []string{"scribe project use billing"},
		Run:      func(args []string) error { return env.Run(&tool.SetProjectRequest{Name: args[0], Existing: true}) },
	}
}

func projectSet(env *shell.Env) *shell.Command {
	r := &tool.SetProjectRequest{Existing: true, NoChoice: true}
	return &shell.Command{
		Name: "set", Args: "[NAME]", Summary: "Change a project's status, description, tags or defaults",
		Examples: []string{"scribe project set --status blocked --tags payments,q3"},
		Flags: append(detailFlags(r),
			shell.Text(&r.Status, "status", "set `STATUS`: planning, in_progress, blocked, complete, archived or abandoned"),
		),
		Run: func(args []string) error {
			if r.Status+r.Author == "" && r.Description == nil && r.Tags == nil && r.Defaults == nil {
				return shell.Usage("there is nothing to set").WithHint("scribe project set --help")
			}
			r.Name = optional(args, 0)
			return env.Run(r)
		},
	}
}

func projectDelete(env *shell.Env) *shell.Command {
	r := &tool.DeleteProjectRequest{}
	var permanent bool
	return &shell.Command{
		Name: "delete", Args: "NAME", Summary: "Archive a project, or delete it for good",
		Help:     "Either leaves a tombstone, so that scribe verify accepts it. Nothing happens without --confirm.",
		Examples: []string{"scribe project delete billing --confirm"},
		Flags: []shell.Flag{
			shell.Switch(&r.Confirm, "confirm", "do it"),
			shell.Switch(&permanent, "permanent", "delete the files rather than move them to the archive"),
			shell.Text(&r.ArchivePath, "archive-path", "archive it in `DIR`"),
			shell.Text(&r.Reason, "reason", "note `TEXT` on the tombstone"),
			shell.Switch(&r.Force, "force", "go on even if another project uses its files"),
		},
		Run: func(args []string) error {
			if err := shell.CheckText("the value of --archive-path", r.ArchivePath); err != nil {
				return err
			}

			r.Name = args[0]
			r.ArchivePath = env.Path(r.ArchivePath)
			if permanent {
				r.Mode = "permanent"
			}
			return env.Run(r)
		},
	}
}

func projectRestore(env *shell.Env) *shell.Command {
	return &shell.Command{
		Name: "restore", Args: "NAME", Summary: "Bring an archived project back",
		Examples: []string{"scribe project restore billing"},
		Run:      func(args []string) error { return env.Run(&tool.RestoreProjectRequest{Name: args[0]}) },
	}
}
