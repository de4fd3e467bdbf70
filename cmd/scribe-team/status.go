package main

import (
	"cmp"
	"context"
	"fmt"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/urfave/cli/v2"

	"scribe/cmd/internal/shell"
	"scribe/cmd/internal/tool"
	"scribe/cmd/internal/view"
	"scribe/cmd/scribe-team/internal/database"
	"scribe/store"
	"scribe/store/health"
)

type statusResult struct {
	tool.Reply
	Database     string             `json:"database"`
	Size         int64              `json:"size_bytes"`
	Version      int                `json:"schema_version"`
	Repositories []repositoryStatus `json:"repositories"`

	now time.Time
}

type repositoryStatus struct {
	database.Repository
	Projects []projectStatus `json:"projects"`
}

// projectStatus has the counts of every branch, and the rest from the clone
// that was furthest ahead.
type projectStatus struct {
	Name           string     `json:"name"`
	Slug           string     `json:"slug"`
	Status         string     `json:"status"`
	Created        *time.Time `json:"created_at"`
	ActivityScore  float64    `json:"activity_score"`
	DriftScore     float64    `json:"drift_score"`
	DriftDays      *float64   `json:"doc_drift_days_since_update"`
	DriftSuspected bool       `json:"doc_drift_suspected"`
	Entries        int        `json:"total_entries"`
	LastWeek       int        `json:"entries_last_7_days"`
	LastEntry      *time.Time `json:"last_entry_at"`
	Staleness      string     `json:"staleness_level" db:"-"`
}

func statusCommand(env *shell.Env) *cli.Command {
	var repos []string

	return &cli.Command{
		Name:      "status",
		Usage:     "Show every project's activity, staleness and drift, and the database's size",
		UsageText: shell.Examples("scribe team status", "scribe team status --repo billing-api --json"),
		Flags:     []cli.Flag{shell.List(&repos, "repo", "only the repository `NAME`; repeatable")},
		Action: func(*cli.Context) error {
			if len(repos) == 0 {
				repos = []string{database.Everything}
			}
			return env.Print(read(env, func(ctx context.Context, c *call, tx pgx.Tx) (tool.Result, error) {
				return c.status(ctx, tx, repos)
			}))
		},
	}
}

func (c *call) status(ctx context.Context, tx pgx.Tx, names []string) (*statusResult, error) {
	r := &statusResult{Database: c.server.String(), Version: database.Version, Repositories: []repositoryStatus{}, now: c.env.Session.Now()}
	repositories, err := database.Repositories(ctx, tx, names...)
	if err != nil {
		return nil, err
	}
	projects, err := database.Projects(ctx, tx, repositories, c.namedProject())
	if err != nil {
		return nil, err
	}

	for _, repository := range repositories {
		var slugs []string
		for _, p := range projects {
			if p.Repository == repository.ID {
				slugs = append(slugs, p.Slug)
			}
		}
		rows, err := measure(ctx, tx, repository.ID, slugs, r.now)
		if err != nil {
			return nil, err
		}
		if len(rows) > 0 || c.namedProject() == "" {
			r.Repositories = append(r.Repositories, repositoryStatus{Repository: repository, Projects: rows})
		}
	}

	return r, tx.QueryRow(ctx, `SELECT pg_database_size(current_database())`).Scan(&r.Size)
}

func measure(ctx context.Context, tx pgx.Tx, repository string, slugs []string, now time.Time) ([]projectStatus, error) {
	rows, err := database.Collect[projectStatus](ctx, tx, `
		SELECT name, slug, status, created_at, activity_score, drift_score, drift_days, drift_suspected, activity.*
		FROM team.projects p, LATERAL (
			SELECT count(*), count(*) FILTER (WHERE e.ts BETWEEN $3::timestamptz - interval '168 hours' AND $3), max(e.ts)
			FROM team.logs l JOIN team.entries e ON e.log_id = l.id
			WHERE l.repository_id = p.repository_id AND l.project IN (p.slug, '') AND l.type = 'progress'
		) activity
		WHERE repository_id = $1 AND slug = ANY ($2) ORDER BY slug`, repository, slugs, now)

	for i := range rows {
		p := &rows[i]
		for _, t := range []*time.Time{p.Created, p.LastEntry} {
			if t != nil {
				*t = t.UTC().Truncate(time.Second)
			}
		}
		lastActive := cmp.Or(p.LastEntry, p.Created, &now)
		p.Staleness = health.Staleness(now.Sub(*lastActive).Hours() / 24)
	}
	return rows, err
}

// View implements view.Viewer.
func (r *statusResult) View(p view.Page) {
	p.Heading(r.Database, fmt.Sprintf("%.1f MB · %s", float64(r.Size)/1e6, tool.Count(len(r.Repositories), "repository")))
	for _, repository := range r.Repositories {
		p.Heading(repository.Name, repository.ID+" · pushed "+health.Ago(repository.Pushed, r.now))
		var rows [][]view.Cell
		for _, project := range repository.Projects {
			rows = append(rows, project.row(r.now))
		}
		p.Table("  ", rows)
	}
}

func (s projectStatus) row(now time.Time) []view.Cell {
	last := ""
	if s.LastEntry != nil {
		last = health.Ago(*s.LastEntry, now)
	}

	staleness := view.Plain(s.Staleness)
	if s.Staleness == "stale" || s.Staleness == "frozen" {
		staleness = view.Alert(s.Staleness)
	}

	drift := ""
	if s.DriftSuspected {
		drift = "drift"
		if s.DriftDays != nil && *s.DriftDays >= 1 {
			drift += ": plans " + tool.Count(int(*s.DriftDays), "day") + " behind"
		}
	}

	if s.Status == store.Archived || s.Status == store.Deleted {
		staleness = view.Plain("")
		drift = ""
	}

	return []view.Cell{
		view.Plain(s.Name), view.Plain(strings.ReplaceAll(s.Status, "_", " ")), view.Plain(tool.Count(s.Entries, "entry")),
		view.Dim(fmt.Sprint(s.LastWeek, " in 7 days")), view.Dim(last), staleness, view.Alert(drift),
	}
}
