package push

import (
	"context"
	"encoding/json"
	"path"
	"slices"

	"scribe/cmd/scribe-team/internal/database"
	"scribe/store"
	"scribe/store/logs"
	"scribe/store/text"
)

// recordFile is a JSONL file, together with its parts.
type recordFile struct {
	path    string
	project string // A slug, or "" if all projects share the file.
	lines   []store.Record
}

type records struct {
	files      []recordFile
	tombstones []store.Tombstone
}

func (p *pusher) readRecords() (records, error) {
	all := records{files: []recordFile{{path: store.TombstoneFile}}}
	for _, library := range p.libraries {
		paths := []string{library.Project.RecordFile()}
		for _, log := range library.Logs {
			paths = append(paths, log.History)
		}
		for _, file := range paths {
			if !slices.ContainsFunc(all.files, func(f recordFile) bool { return f.path == file }) && p.fits(file) {
				all.files = append(all.files, recordFile{path: file, project: ownerOf(file, library.Project.Slug)})
			}
		}
	}

	for i := range all.files {
		lines, err := p.Workspace.Records(all.files[i].path)
		if err != nil {
			return all, err
		}
		// A conflict marker or a torn line is for verify to report, and no part of the record.
		all.files[i].lines = slices.DeleteFunc(lines, func(line store.Record) bool { return line.JSON[0] != '{' || !json.Valid(line.JSON) })
	}

	all.tombstones = store.ParseTombstones(all.files[0].lines)
	return all, nil
}

// pushRedactions also learns those of the other clones.
func (p *pusher) pushRedactions(ctx context.Context, tombstones []store.Tombstone) (err error) {
	if p.redacted, err = database.Redacted(ctx, p.conn, p.ID); err != nil {
		return err
	}

	for _, tombstone := range tombstones {
		id := database.Text(tombstone.Entry)
		if tombstone.Kind != store.Redacted || id == "" || p.redacted[id] {
			continue
		}

		p.redacted[id] = true
		err := p.insert(ctx, &p.Added.Redactions, `INSERT INTO team.redactions VALUES ($1, $2, $3, $4, $5) ON CONFLICT DO NOTHING`,
			p.ID, id, tombstone.Time, database.Text(tombstone.Agent), database.Text(tombstone.Reason))
		if err != nil {
			return err
		}
	}
	return nil
}

func (p *pusher) pushRecords(ctx context.Context, all records) error {
	for _, file := range all.files {
		if len(file.lines) == 0 || !p.changed("records "+file.path, file.lines) {
			continue
		}

		// One statement a line keeps the file's order, and cannot deadlock with a clone that has another.
		for _, line := range file.lines {
			_, err := p.conn.Exec(ctx, `
				INSERT INTO team.records (repository_id, path, sha256, line) VALUES ($1, $2, $3, $4) ON CONFLICT DO NOTHING`,
				p.ID, file.path, text.Hash(line.JSON), line.JSON)
			if err != nil {
				return err
			}
		}

		if path.Base(file.path) == logs.HistoryName {
			if err := p.pushRotations(ctx, file); err != nil {
				return err
			}
		}
	}
	return nil
}

func (p *pusher) pushRotations(ctx context.Context, file recordFile) error {
	for _, r := range logs.ParseHistory(file.path, file.lines).Rotations {
		err := p.insert(ctx, &p.Added.Rotations, `
			INSERT INTO team.rotations VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9) ON CONFLICT DO NOTHING`,
			p.ID, database.Text(r.ID), file.project, database.Text(r.LogType), r.Time,
			database.Text(r.Agent), database.Text(r.Archive), r.Entries, database.Text(r.ArchiveHash))
		if err != nil {
			return err
		}
	}
	return nil
}
