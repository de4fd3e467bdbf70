package push

import (
	"context"
	"errors"
	"path"
	"slices"
	"sync"
	"time"

	"github.com/jackc/pgx/v5"

	"scribe/cmd/scribe-team/internal/database"
	"scribe/store"
	"scribe/store/docs"
	"scribe/store/git"
	"scribe/store/text"
)

// named is a document as one project knows it.
type named struct {
	docs.Doc
	Project string // Empty for a report or an index that is no project's.
	Rank    int
}

func (p *pusher) listDocuments() ([]named, error) {
	var all []named
	owned := map[string]bool{}
	for _, library := range p.libraries {
		list, err := library.List()
		if err != nil {
			return nil, err
		}
		for rank, d := range list {
			all = append(all, named{Doc: d, Project: library.Project.Slug, Rank: rank})
			owned[d.Path] = true
		}
	}

	for _, file := range docs.Governed(p.Workspace) {
		if !owned[file] && len(p.libraries) > 0 {
			all = append(all, named{Doc: p.libraries[0].Describe(file)})
		}
	}

	private := p.privateFiles(all)
	return slices.DeleteFunc(all, func(d named) bool {
		if d.Type != docs.Index && slices.Contains(private, d.Path) {
			return true
		}
		// A clone's links and registrations must not make a push send just any file.
		resolved, err := p.Workspace.Resolve(d.Path)
		isDocument := err == nil && docs.IsMarkdown(resolved) && docs.IsMarkdown(d.Path) && d.Type != docs.Log
		return !isDocument || !p.fits(d.Path)
	}), nil
}

// privateFiles lists the documents that git ignores. If it ignores the record
// too, the database is how that is shared, and none is private.
func (p *pusher) privateFiles(all []named) []string {
	var files []string
	for _, d := range all {
		files = append(files, d.Path)
	}
	for _, library := range p.libraries {
		files = append(files, library.Project.RecordFile())
	}

	ignored := git.At(p.Workspace.Root()).Ignored(files...)
	if slices.ContainsFunc(ignored, func(file string) bool { return !docs.IsMarkdown(file) }) {
		return nil
	}
	return ignored
}

func (p *pusher) pushDocuments(ctx context.Context) error {
	all, err := p.listDocuments()
	if err != nil {
		return err
	}

	calendar := newCalendar(p.Workspace)
	for i, d := range all {
		p.report("pushing documents", i, len(all))
		d.Path = path.Clean(d.Path)

		content, err := p.Workspace.ReadFile(d.Path)
		var decoded []byte
		if err == nil {
			decoded, _, err = store.DecodeText(d.Path, content)
		}
		if err != nil {
			p.Skipped = append(p.Skipped, err)
			continue
		}

		if hash := text.Hash(decoded); p.changed("document "+d.Path, hash) {
			if err := p.pushVersion(ctx, calendar, d.Path, hash, content); err != nil {
				return err
			}
		}

		if !p.changed("name "+d.Project+"/"+d.Path, d) {
			continue
		}
		_, err = p.conn.Exec(ctx, `
			INSERT INTO team.document_names VALUES ($1, $2, $3, $4, $5, $6)
			ON CONFLICT (repository_id, project, path) DO UPDATE SET key = excluded.key, type = excluded.type, rank = excluded.rank`,
			p.ID, d.Project, d.Path, database.Text(d.Key), d.Type, d.Rank)
		if err != nil {
			return err
		}
	}
	return nil
}

// pushVersion adds a version. One that the database has becomes the latest again
// only if it is dated after the others, as a revert is and a stale clone's is not.
func (p *pusher) pushVersion(ctx context.Context, calendar calendar, file, hash string, content []byte) error {
	var isLatest bool
	err := p.conn.QueryRow(ctx, `
		SELECT NOT EXISTS (SELECT FROM team.document_versions
			WHERE repository_id = $1 AND path = $2 AND sha256 <> $3 AND changed_at >= v.changed_at)
		FROM team.document_versions v WHERE repository_id = $1 AND path = $2 AND sha256 = $3`, p.ID, file, hash).Scan(&isLatest)
	isNew := errors.Is(err, pgx.ErrNoRows)
	if !isNew && (err != nil || isLatest) {
		return err
	}

	earliest, latest := calendar.date(file)
	if isNew {
		return p.insert(ctx, &p.Added.Documents, `
			INSERT INTO team.document_versions (repository_id, path, sha256, changed_at, content)
			VALUES ($1, $2, $3, $4, $5) ON CONFLICT DO NOTHING`, p.ID, file, hash, latest, append([]byte{}, content...))
	}
	return p.insert(ctx, &p.Added.Documents, `
		UPDATE team.document_versions SET changed_at = $4 WHERE repository_id = $1 AND path = $2 AND sha256 = $3
		AND $4 > (SELECT max(changed_at) FROM team.document_versions WHERE repository_id = $1 AND path = $2)`, p.ID, file, hash, earliest)
}

// calendar tells when a file got its content. A checkout resets a file's own
// time, so for one that is as it was committed, git is asked.
type calendar struct {
	workspace *store.Workspace
	repo      git.Repo
	edited    func() ([]string, error)
}

func newCalendar(w *store.Workspace) calendar {
	repo := git.At(w.Root())
	return calendar{
		workspace: w,
		repo:      repo,
		edited:    sync.OnceValues(func() ([]string, error) { return repo.Changed("HEAD", "--") }),
	}
}

// date returns two bounds, since git knows only the second.
func (c calendar) date(file string) (earliest, latest time.Time) {
	modified := time.Now()
	if info, err := c.workspace.Stat(file); err == nil && info.ModTime().Before(modified) {
		modified = info.ModTime()
	}

	if edited, err := c.edited(); err != nil || slices.Contains(edited, file) {
		return modified, modified
	}

	commits, _ := c.repo.Log("-1", "--", git.Literal(file)) // An untracked file has none.
	if len(commits) == 0 || modified.Before(commits[0].Time) {
		return modified, modified
	}
	return commits[0].Time, slices.MinFunc([]time.Time{modified, commits[0].Time.Add(time.Second)}, time.Time.Compare)
}
