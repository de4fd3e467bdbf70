package push

import (
	"context"
	"path"
	"slices"
	"time"

	"scribe/cmd/scribe-team/internal/database"
	"scribe/store"
	"scribe/store/docs"
	"scribe/store/health"
	"scribe/store/logs"
	"scribe/store/projects"
)

// pushProjects sends each project's health. A row is dated by the last thing
// that its clone knew of, so a clone that is behind replaces none.
func (p *pusher) pushProjects(ctx context.Context, all records) error {
	moves := map[string]store.Tombstone{} // The last one of each slug.
	for _, tombstone := range all.tombstones {
		switch tombstone.Kind {
		case store.Archived, store.Deleted:
			moves[path.Base(tombstone.From)] = tombstone
		case store.Restored:
			moves[path.Base(tombstone.To)] = tombstone
		}
	}

	for _, library := range p.libraries {
		slug := library.Project.Slug
		if p.fits(library.Project.Dir) && p.changed("project "+slug, p.basisOf(library, moves[slug])) {
			if err := p.pushHealth(ctx, library, moves[slug].Time); err != nil {
				return err
			}
		}
		delete(moves, slug)
	}

	for slug, tombstone := range moves {
		if tombstone.Kind == store.Restored || !p.changed("project "+slug, tombstone) {
			continue
		}
		err := p.insert(ctx, &p.Added.Projects, `
			UPDATE team.projects SET removed = true, status = $3, as_of = $4
			WHERE repository_id = $1 AND slug = $2 AND as_of <= $4 AND NOT removed`, p.ID, database.Text(slug), tombstone.Kind, tombstone.Time)
		if err != nil {
			return err
		}
	}
	return nil
}

// basis is all that a project's health is worked out from, but for the time.
type basis struct {
	Project   *projects.Project
	Move      store.Tombstone
	Logs      []mark
	Documents []string
}

func (p *pusher) basisOf(library docs.Library, move store.Tombstone) basis {
	b := basis{Project: library.Project, Move: move}
	for _, log := range library.Logs {
		if log.Type == logs.Progress || log.Type == logs.DocUpdates {
			b.Logs = append(b.Logs, p.marks[log.Path]...)
		}
	}
	for _, d := range library.Core() {
		b.Documents = append(b.Documents, p.now.Digests["document "+d.Path])
	}
	return b
}

func (p *pusher) pushHealth(ctx context.Context, library docs.Library, moved time.Time) error {
	now := time.Now()
	project := library.Project
	h, err := health.Of(library, now)
	if err != nil {
		delete(p.now.Digests, "project "+project.Slug)
		p.Skipped = append(p.Skipped, err)
		h = &health.Health{Status: project.Status} // The project's entries must still be found.
	}

	events := []time.Time{{}, h.Created, h.LastEntry, project.StatusSince, moved}
	if h.Docs.LastUpdate != nil {
		events = append(events, *h.Docs.LastUpdate)
	}
	// One entry that is dated in the future must not shut out every later push.
	events = slices.DeleteFunc(events, func(t time.Time) bool { return t.After(now) })

	var created *time.Time
	if !h.Created.IsZero() {
		created = &h.Created
	}
	return p.insert(ctx, &p.Added.Projects, `
		INSERT INTO team.projects AS old VALUES ($1, $2, $3, $4, $5, false, $6, $7, $8, $9, $10, $11)
		ON CONFLICT (repository_id, slug) DO UPDATE SET
			(name, folder, status, removed, created_at, activity_score, drift_score, drift_days, drift_suspected, as_of)
			= ($3, $4, $5, false, $6, $7, $8, $9, $10, $11)
		WHERE old.as_of < $11 OR (old.as_of = $11 OR $12) AND
			(old.name, old.folder, old.status, old.drift_score, old.drift_days, old.drift_suspected) IS DISTINCT FROM ($3, $4, $5, $8, $9, $10)`,
		p.ID, project.Slug, database.Text(project.Name), project.Dir, database.Text(h.Status), created, h.Activity.Score,
		h.Docs.DriftScore, h.Docs.DriftDays, h.Docs.Suspected, slices.MaxFunc(events, time.Time.Compare), h.LastEntry.After(now))
}
