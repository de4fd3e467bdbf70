package database

import (
	"context"
	"slices"
	"strings"
	"time"

	"scribe/store"
	"scribe/store/projects"
)

// Repository is a repository that has been pushed.
type Repository struct {
	ID       string    `json:"id"`
	Name     string    `json:"name"`
	Pushed   time.Time `json:"pushed_at"` // When a push last had anything new.
	Settings string    `json:"-"`         // Those that say where its files are, as YAML.
}

// Everything is the name that stands for every repository.
const Everything = "all"

// Repositories returns those that the names stand for, in order of name. A name
// may be an identity, or its first 8 or more characters.
func Repositories(ctx context.Context, db Querier, names ...string) ([]Repository, error) {
	all, err := Collect[Repository](ctx, db, `SELECT id, name, pushed_at, settings FROM team.repositories ORDER BY name COLLATE "C"`)
	if err != nil {
		return nil, err
	}

	var known []string
	for i, r := range all {
		all[i].Pushed = r.Pushed.UTC().Truncate(time.Second)
		known = append(known, r.Name)
	}

	chosen := map[string]bool{}
	for _, name := range names {
		i := slices.IndexFunc(all, func(r Repository) bool { return r.Name == name || r.ID == name })
		if i < 0 {
			i = slices.IndexFunc(all, func(r Repository) bool { return len(name) >= 8 && strings.HasPrefix(r.ID, name) })
		}

		if i >= 0 {
			chosen[all[i].ID] = true
		} else if name != Everything {
			return nil, store.Errorf("REPO_NOT_FOUND", "the team's record has no repository %q", name).
				WithHint("run scribe team push in it").WithChoices(name, known)
		}
	}
	return slices.DeleteFunc(all, func(r Repository) bool { return !chosen[r.ID] && !slices.Contains(names, Everything) }), nil
}

// Project is a project of a repository.
type Project struct {
	Repository string // Its ID.
	Slug, Name string
	Folder     string
	Removed    bool // It was archived or deleted.
}

// Projects returns the projects of repositories, in their order and then by
// slug. Given a name, it returns the project of that name in each that has one.
func Projects(ctx context.Context, db Querier, of []Repository, name string) ([]Project, error) {
	all, err := Collect[Project](ctx, db, `
		SELECT repository_id, slug, name, folder, removed FROM team.projects
		WHERE repository_id = ANY ($1) ORDER BY array_position($1, repository_id), slug`, IDs(of))
	if err != nil || name == "" {
		return all, err
	}

	var known []string
	named := slices.DeleteFunc(all, func(p Project) bool {
		known = append(known, p.Name)
		return !projects.SameName(p.Name, name) && !projects.SameName(p.Slug, name)
	})
	if len(named) == 0 {
		return nil, store.Errorf("PROJECT_NOT_FOUND", "the team's record has no project %q there", name).
			WithHint("scribe team push").WithChoices(name, known)
	}
	return named, nil
}

// Log is a log of a repository.
type Log struct {
	ID         int32
	Repository string // Its ID.
	Project    string // A slug, or "" if all projects share the log.
	Type, Path string
	Header     []byte // Nil if no push has seen its live file.
}

// Logs returns the logs of repositories, in the order that a project has them.
func Logs(ctx context.Context, db Querier, of []Repository) ([]Log, error) {
	return Collect[Log](ctx, db, `
		SELECT id, repository_id, project, type, path, header FROM team.logs
		WHERE repository_id = ANY ($1) ORDER BY rank, id`, IDs(of))
}

// Redacted returns the IDs of the entries that any clone has redacted.
func Redacted(ctx context.Context, db Querier, repository string) (map[string]bool, error) {
	var id string
	ids := map[string]bool{}
	return ids, Each(ctx, db, `SELECT entry_id FROM team.redactions WHERE repository_id = $1`, []any{repository}, []any{&id}, func() error {
		ids[id] = true
		return nil
	})
}

// IDs returns the identities of repositories.
func IDs(repositories []Repository) []string {
	ids := make([]string, len(repositories))
	for i, r := range repositories {
		ids[i] = r.ID
	}
	return ids
}
