package push

import (
	"context"
	"errors"

	"github.com/jackc/pgx/v5"
	"go.yaml.in/yaml/v3"

	"scribe/cmd/scribe-team/internal/database"
	"scribe/cmd/scribe-team/internal/identity"
	"scribe/store"
	"scribe/store/config"
	"scribe/store/projects"
)

// register makes sure that the database has the repository. A new one whose
// name is taken gets the start of its identity added.
func (p *pusher) register(ctx context.Context) error {
	const find = `SELECT name FROM team.repositories WHERE id = $1`
	if p.Rename != "" {
		return p.rename(ctx)
	}

	err := p.conn.QueryRow(ctx, find, p.ID).Scan(&p.Repository)
	if !errors.Is(err, pgx.ErrNoRows) {
		return err
	}

	twin, err := identity.ByRecords(ctx, p.conn, p.Workspace, projects.NewRegistry(p.Workspace, p.Settings))
	if err != nil {
		return err
	}
	pinned, _ := identity.Pinned(p.Workspace) // The caller has read it without an error.
	if twin != "" && twin != p.ID && pinned == "" {
		if err := p.conn.QueryRow(ctx, find, twin).Scan(&p.Twin); err != nil {
			return err
		}
	}

	name := identity.Name(p.Workspace)
	for _, candidate := range []string{name, name + "-" + p.ID[:8], p.ID} {
		if candidate == database.Everything {
			continue
		}
		const add = `INSERT INTO team.repositories (id, name) VALUES ($1, $2) ON CONFLICT DO NOTHING`
		if _, err := p.conn.Exec(ctx, add, p.ID, candidate); err != nil {
			return err
		}
	}
	return p.conn.QueryRow(ctx, find, p.ID).Scan(&p.Repository)
}

func (p *pusher) rename(ctx context.Context) error {
	err := p.conn.QueryRow(ctx, `
		INSERT INTO team.repositories (id, name) SELECT $1, $2
		WHERE NOT EXISTS (SELECT FROM team.repositories WHERE name = $2 AND id <> $1)
		ON CONFLICT (id) DO UPDATE SET name = excluded.name RETURNING name`, p.ID, p.Rename).Scan(&p.Repository)
	if errors.Is(err, pgx.ErrNoRows) {
		return store.Errorf("REPO_EXISTS", "another repository is named %q", p.Rename).WithHint("scribe team status")
	}
	return err
}

// layout is the settings without which a restored workspace would not find its
// files. No other is sent, since a settings file may hold a secret.
type layout struct {
	DefaultProject  string             `yaml:"default_project,omitempty"`
	PlansDir        string             `yaml:"dev_plans_dir,omitempty"`
	ProgressLogName string             `yaml:"progress_log_name"`
	LogLayout       string             `yaml:"log_layout"`
	TOCAnchors      string             `yaml:"toc_anchors"`
	Logs            map[string]logType `yaml:"logs,omitempty"`
}

type logType struct {
	Path     string    `yaml:"path,omitempty"`
	Required *[]string `yaml:"metadata_requirements,omitempty"`
}

func layoutOf(w *store.Workspace, s *config.Settings) ([]byte, error) {
	plans, err := w.Resolve(s.PlansDir)
	if err != nil {
		return nil, err
	}

	l := layout{
		DefaultProject:  s.DefaultProject,
		PlansDir:        plans,
		ProgressLogName: s.ProgressLogName,
		LogLayout:       s.LogLayout,
		TOCAnchors:      s.TOCAnchors,
		Logs:            map[string]logType{},
	}

	for name, custom := range s.Logs {
		t := logType{Path: custom.Path}
		if custom.Required != nil {
			t.Required = &custom.Required
		}
		l.Logs[name] = t
	}
	return yaml.Marshal(l)
}

func (p *pusher) pushLayout(ctx context.Context) error {
	settings, err := layoutOf(p.Workspace, p.Settings)
	if err != nil || !p.changed("settings", string(settings)) {
		return err
	}
	_, err = p.conn.Exec(ctx, `UPDATE team.repositories SET settings = $2 WHERE id = $1`, p.ID, string(settings))
	return err
}
