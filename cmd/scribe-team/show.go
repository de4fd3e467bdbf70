package main

import (
	"context"
	"slices"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/urfave/cli/v2"

	"scribe/cmd/internal/shell"
	"scribe/cmd/internal/tool"
	"scribe/cmd/internal/view"
	"scribe/cmd/scribe-team/internal/database"
	"scribe/store"
	"scribe/store/docs"
	"scribe/store/projects"
)

type showRequest struct {
	doc, repo, version string
	list               bool
}

type showResult struct {
	tool.Reply
	Repo     string    `json:"repo"`
	Doc      string    `json:"doc"`
	Path     string    `json:"path"`
	Hash     string    `json:"sha256,omitempty"`
	Content  *string   `json:"content,omitempty"` // The whole file, unless only the versions were asked for.
	Versions []version `json:"versions"`          // The latest first.
}

type version struct {
	Hash    string    `json:"sha256"`
	Changed time.Time `json:"changed_at"`
	Size    int       `json:"size_bytes"`
}

func showCommand(env *shell.Env) *cli.Command {
	var r showRequest

	return &cli.Command{
		Name:        "show",
		ArgsUsage:   "DOC",
		Usage:       "Print a document, from whichever branch changed it last",
		Description: "DOC is a key, a file name or a path, as for scribe doc show.",
		UsageText: shell.Examples(
			"scribe team show architecture --repo billing-api --project refunds",
			"scribe team show checklist --versions",
		),
		Flags: []cli.Flag{
			shell.Text(&r.repo, "repo", "read the repository `NAME`"),
			shell.Switch(&r.list, "versions", "list its versions"),
			shell.Text(&r.version, "version", "print the version whose hash starts with `DIGITS`"),
		},
		Action: func(line *cli.Context) error {
			r.doc = line.Args().First()
			if r.list && r.version != "" {
				return shell.Usage("give --version or --versions, not both")
			}
			return env.Print(read(env, func(ctx context.Context, c *call, tx pgx.Tx) (tool.Result, error) {
				return c.show(ctx, tx, r)
			}))
		},
	}
}

func (c *call) show(ctx context.Context, tx pgx.Tx, r showRequest) (*showResult, error) {
	chosen, err := c.chooseOne(ctx, tx, r.repo)
	if err != nil {
		return nil, err
	}
	project, err := c.oneProject(ctx, tx, chosen)
	if err != nil {
		return nil, err
	}

	// Reports are found from any project, as they are in a clone.
	list, err := database.Collect[docs.Doc](ctx, tx, `
		SELECT key, path, type FROM team.document_names
		WHERE repository_id = $1 AND (project IN ($2, '') OR type = ANY ($3)) ORDER BY project <> $2, rank, path`,
		project.Repository, project.Slug, []string{docs.Bug, docs.Security})
	if err != nil {
		return nil, err
	}
	d, err := docs.FindAmong(&projects.Project{Name: project.Name, Dir: project.Folder}, list, r.doc)
	if err != nil {
		return nil, err
	}

	result := &showResult{Reply: tool.Reply{Project: project.Name}, Repo: chosen.repositories[0].Name, Doc: d.Key, Path: d.Path}
	result.Versions, err = database.Collect[version](ctx, tx, `
		SELECT sha256, changed_at AT TIME ZONE 'UTC', length(content) FROM team.document_versions
		WHERE repository_id = $1 AND path = $2 ORDER BY changed_at DESC, position DESC`, project.Repository, d.Path)
	if err != nil || r.list {
		return result, err
	}
	return result, result.load(ctx, tx, project.Repository, r.version)
}

func (c *call) oneProject(ctx context.Context, tx pgx.Tx, chosen selection) (database.Project, error) {
	name, err := c.project(chosen)
	if err != nil {
		return database.Project{}, err
	}
	all, err := database.Projects(ctx, tx, chosen.repositories, name)
	if err != nil {
		return database.Project{}, err
	}

	all = slices.DeleteFunc(all, func(p database.Project) bool { return name == "" && p.Removed })
	if len(all) == 1 {
		return all[0], nil
	}

	var known []string
	for _, p := range all {
		known = append(known, p.Name)
	}
	repository := chosen.repositories[0].Name
	count := tool.Count(len(all), "project")

	return database.Project{}, store.Errorf("NO_PROJECT", "%s has %s: name one with --project", repository, count).WithChoices("", known)
}

// load reads the latest version whose hash starts with some digits.
func (r *showResult) load(ctx context.Context, tx pgx.Tx, repository, digits string) error {
	i := slices.IndexFunc(r.Versions, func(v version) bool { return strings.HasPrefix(v.Hash, digits) })
	if i < 0 {
		return store.Errorf("VERSION_NOT_FOUND", "%s has no version %q", r.Path, digits).WithHint("add --versions to list them")
	}
	r.Hash = r.Versions[i].Hash

	var raw []byte
	const find = `SELECT content FROM team.document_versions WHERE repository_id = $1 AND path = $2 AND sha256 = $3`
	if err := tx.QueryRow(ctx, find, repository, r.Path, r.Hash).Scan(&raw); err != nil {
		return err
	}

	content, _, err := store.DecodeText(r.Path, raw)
	r.Content = new(string(content))
	return err
}

// View implements view.Viewer.
func (r *showResult) View(p view.Page) {
	if r.Content != nil {
		p.Markdown(*r.Content)
		return
	}

	var rows [][]view.Cell
	for _, v := range r.Versions {
		rows = append(rows, []view.Cell{
			view.Alert(v.Hash[:min(len(v.Hash), 12)]), view.Plain(p.Time(v.Changed)), view.Dim(tool.Count(v.Size, "byte")),
		})
	}
	p.Table("", rows)
}
