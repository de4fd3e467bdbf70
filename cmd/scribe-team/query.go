package main

import (
	"context"
	"slices"

	"github.com/jackc/pgx/v5"
	"github.com/urfave/cli/v2"

	"scribe/cmd/internal/args"
	"scribe/cmd/internal/links"
	"scribe/cmd/internal/logquery"
	"scribe/cmd/internal/shell"
	"scribe/cmd/internal/tool"
	"scribe/cmd/scribe-team/internal/database"
	"scribe/cmd/scribe-team/internal/query"
	"scribe/store"
	"scribe/store/logs"
)

func queryCommand(env *shell.Env) *cli.Command {
	flags := &shell.Query{}
	var repos []string

	return &cli.Command{
		Name:      "query",
		ArgsUsage: "[TEXT]",
		Usage:     "Find entries of any repository, merged or not",
		Description: "It reads the project that scribe log query would, from every branch that was pushed. With\n" +
			"--repo, or outside a repository, it reads every project unless --project names one.",
		UsageText: shell.Examples(
			"scribe team query retry --since 7d --by ana",
			"scribe team query --repo all --status error --jsonl",
			"scribe team query --repo billing-api --project refunds",
		),
		Flags: slices.Concat(
			[]cli.Flag{shell.List(&repos, "repo", "read the repository `NAME`, or all; repeatable")},
			flags.TextFlags(), flags.Flags(), flags.ScopeFlags()),
		Action: func(line *cli.Context) error {
			return flags.Run(env, line.Args().Slice(), func(r *tool.QueryRequest) tool.Result {
				r.Format = env.Session.Defaults.Format
				q, compileErr := r.Compile(env.Session.Now())
				if err := args.CheckChoices(r); err != nil {
					return tool.Failure(err)
				}
				if compileErr != nil {
					return tool.Failure(compileErr)
				}

				return read(env, func(ctx context.Context, c *call, tx pgx.Tx) (tool.Result, error) {
					chosen, err := c.choose(ctx, tx, repos)
					if err != nil {
						return nil, err
					}
					return search{call: c, selection: chosen, request: r, query: q}.run(ctx, tx)
				})
			})
		},
	}
}

// search is one query of some repositories.
type search struct {
	*call
	selection
	request *tool.QueryRequest
	query   tool.Query
}

func (s search) run(ctx context.Context, tx pgx.Tx) (*tool.EntriesResult, error) {
	r := s.request
	result := &tool.EntriesResult{Entries: []tool.Picked[tool.Entry]{}}
	if !s.isOwn && (r.Range != "" || r.VerifyReferences) {
		return nil, shell.Usage("--range and --verify-references look at a clone, so they go only in one, and without --repo")
	}

	projects, err := s.projects(ctx, tx, result)
	if err != nil {
		return nil, err
	}
	scope, err := query.ScopeOf(ctx, tx, r, s.repositories, projects)
	if err != nil {
		return nil, err
	}
	result.Mixed = !s.isOwn || result.Project == "" || scope.IsGlobal()

	graphs, err := query.Links(ctx, tx, s.repositories)
	if err != nil {
		return nil, err
	}
	if result.Pagination, err = s.find(ctx, tx, scope, s.collector(result, graphs)); err != nil {
		return nil, err
	}

	// Only an empty answer is worth a second search of the database.
	if result.Pagination.Total == 0 && r.Message != "" && !r.AllText {
		err = s.lookElsewhere(ctx, tx, scope, result)
	}
	return result, err
}

func (s search) find(ctx context.Context, tx pgx.Tx, scope query.Scope, visit func(query.Match) error) (tool.Pagination, error) {
	if s.request.Range == "" {
		return scope.Find(ctx, tx, s.query, visit)
	}

	added, err := s.inRange()
	if err != nil {
		return tool.Pagination{}, err
	}
	return scope.Among(ctx, tx, s.query, added, visit)
}

// lookElsewhere tells of the entries that have the text only in their reasons or metadata.
func (s search) lookElsewhere(ctx context.Context, tx pgx.Tx, scope query.Scope, result *tool.EntriesResult) (err error) {
	wide := *s.request
	wide.AllText = true
	s.request = &wide
	if s.query, err = wide.Compile(s.env.Session.Now()); err != nil {
		return err
	}

	found, err := s.find(ctx, tx, scope, func(query.Match) error { return nil })
	if found.Total > 0 {
		result.Elsewhere = found.Total
		result.Warnings = append(result.Warnings, logquery.ElsewhereNote(found.Total, "--all-text"))
	}
	return err
}

// projects returns those to read, and names in the result the one that was chosen.
func (s search) projects(ctx context.Context, tx pgx.Tx, result *tool.EntriesResult) ([]database.Project, error) {
	name := ""
	if !s.request.Reach().IsWide(s.namedProject()) {
		var err error
		if name, err = s.project(s.selection); err != nil {
			return nil, err
		}
	}

	projects, err := database.Projects(ctx, tx, s.repositories, name)
	if name == "" || err != nil {
		return slices.DeleteFunc(projects, func(p database.Project) bool { return p.Removed }), err
	}
	result.Project = projects[0].Name
	return projects, nil
}

func (s search) collector(result *tool.EntriesResult, graphs map[string]*links.Graph) func(query.Match) error {
	names := map[string]string{}
	for _, r := range s.repositories {
		names[r.ID] = r.Name
	}
	references := logquery.ReferenceChecker{Workspace: s.workspace}

	return func(m query.Match) error {
		entry := s.query.Pick(m.Entry)
		entry.Value.Mark(graphs[m.Repository], m.Entry)
		if !s.isOwn || slices.Contains(s.request.Fields, "repo") {
			entry.Value.Repo = names[m.Repository]
		}
		if s.request.VerifyReferences {
			entry.Value.References = references.Check(m.Entry)
		}

		result.Count++
		if s.request.Each != nil {
			return s.request.Each(entry)
		}
		result.Entries = append(result.Entries, entry)
		return nil
	}
}

// inRange asks the clone which entries some commits add, since only git knows.
func (s search) inRange() (added []query.Match, err error) {
	local := *s.request
	local.Limit = nil
	local.Paging = tool.Paging{}
	local.Each = func(picked tool.Picked[tool.Entry]) error {
		e := picked.Value
		added = append(added, query.Match{Repository: s.repositories[0].ID, Entry: logs.Entry{
			ID: e.ID, Time: e.Time, Emoji: e.Emoji, Status: e.Status, Agent: e.Agent, Project: e.Project,
			Message: e.Message, Meta: e.Meta, Line: e.Line, Damaged: e.Damaged, LogType: e.LogType,
		}})
		return nil
	}

	if reply := s.env.Session.Run(&local).Envelope(); !reply.OK {
		return nil, &store.Error{Code: reply.Code, Message: reply.Error, Hint: reply.Suggestion}
	}
	return added, nil
}
