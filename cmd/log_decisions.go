package cmd

import (
	"github.com/urfave/cli/v2"

	"scribe/cmd/internal/args"
	"scribe/cmd/internal/shell"
	"scribe/cmd/internal/tool"
	"scribe/cmd/internal/view"
	"scribe/store"
)

func logDecisions(env *shell.Env) *cli.Command {
	r := &tool.QueryRequest{Decisions: tool.StandingDecisions}
	var all, allProjects, jsonl bool
	return &cli.Command{
		Name:        "decisions",
		Usage:       "List the decisions that stand, with their reasons",
		Description: "A decision stands until an entry supersedes it. Two that supersede the same one are\nshown as an open disagreement.",
		UsageText:   shell.Examples("scribe log decisions", "scribe log decisions --all --jsonl"),
		Flags: []cli.Flag{
			shell.Switch(&all, "all", "follow each with those that it replaced"),
			shell.Switch(&allProjects, "all-projects", "read every project"),
			shell.Switch(&jsonl, "jsonl", "print one JSON object a line"),
		},
		Action: func(*cli.Context) error {
			if jsonl && env.WantsJSON() {
				return shell.Usage("give --jsonl or --json, not both")
			}
			if allProjects && env.Session.Defaults.Project != "" {
				return shell.Usage("--all-projects cannot go with --project")
			}

			if all {
				r.Decisions = tool.AllDecisions
			}
			if allProjects {
				r.SearchScope = "all_projects"
			}

			result := env.Do(r)
			if listed, ok := result.(*tool.DecisionsResult); ok && jsonl {
				return printDecisionLines(env, listed)
			}
			return env.Print(result)
		},
	}
}

func printDecisionLines(env *shell.Env, r *tool.DecisionsResult) error {
	var lines []byte
	for _, decision := range r.Decisions {
		lines = append(lines, view.InertJSON(args.Marshal(decision))...)
		lines = append(lines, '\n')
	}

	if _, err := env.Stdout.Write(lines); err != nil {
		return store.FileError("write", "the output", err)
	}
	return env.Print(r.Envelope())
}

func logShow(env *shell.Env) *cli.Command {
	return &cli.Command{
		Name:        "show",
		ArgsUsage:   "ID",
		Usage:       "Show one entry, its links in both directions, and its commit",
		Description: "ID may be its first digits. The entry may be in any log of any project.",
		UsageText:   shell.Examples("scribe log show 3f9a1c07"),
		Action: func(line *cli.Context) error {
			if line.Args().First() == "" {
				return shell.Usage("the ID is empty")
			}
			return env.Run(&tool.QueryRequest{ID: line.Args().First()})
		},
	}
}
