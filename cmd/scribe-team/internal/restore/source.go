package restore

import (
	"cmp"
	"context"
	"io"
	"maps"
	"path"
	"slices"

	"github.com/jackc/pgx/v5"

	"scribe/cmd/scribe-team/internal/database"
	"scribe/cmd/scribe-team/internal/identity"
	"scribe/store"
	"scribe/store/config"
	"scribe/store/docs"
	"scribe/store/logs"
	"scribe/store/projects"
)

// source is what the database has of one repository, for the time of one restore.
type source struct {
	ctx        context.Context
	tx         pgx.Tx
	repository database.Repository
	outcome    *Outcome

	records   map[string][]store.Record // By file.
	rotations map[string]logs.Rotation  // By archive.
	redacted  map[string]bool
}

func (s *source) files() (files []file, err error) {
	if s.redacted, err = database.Redacted(s.ctx, s.tx, s.repository.ID); err != nil {
		return nil, err
	}
	if err := s.readRecords(); err != nil {
		return nil, err
	}

	logFiles, err := s.logFiles()
	if err != nil {
		return nil, err
	}
	documents, err := s.documents()
	files = []file{fixed(identity.File, s.repository.ID+"\n"), fixed(config.File, s.repository.Settings)}
	return slices.Concat(files, logFiles, s.recordFiles(), documents), err
}

// checkTarget refuses a folder whose own record a restore would harm: that of
// another repository, which would take this one's identity, or one with a
// redaction that the database does not know, whose secret would come back.
func (s *source) checkTarget(w *store.Workspace) error {
	settings, err := config.Load(w)
	if err != nil {
		return err
	}

	registry := projects.NewRegistry(w, settings)
	if own, err := registry.All(); err != nil || len(own) == 0 {
		return err
	}

	id, err := identity.Of(s.ctx, s.tx, w, registry)
	if err == nil && id != s.repository.ID {
		return store.Errorf("REPO_MISMATCH", "%s has the record of another repository than %s; nothing was written", w.Root(), s.repository.Name).
			WithHint("name an empty folder; or if they are the same, put %s in its %s", s.repository.ID, identity.File)
	}

	redacted, redactedErr := w.RedactedIDs()
	for entry := range redacted {
		if !s.redacted[entry] {
			return store.Errorf("REDACTION_NOT_PUSHED", "the entry %s was redacted there, and a restore would bring it back", entry).
				WithHint("run scribe team push there first")
		}
	}
	return cmp.Or(err, redactedErr)
}

// fixed returns a file whose path is scribe's own choice.
func fixed(name, content string) file {
	return file{
		path:  name,
		suits: func(resolved string) bool { return path.Base(resolved) == path.Base(name) },
		fill: func(out io.Writer) error {
			_, err := io.WriteString(out, content)
			return err
		},
	}
}

func (s *source) readRecords() error {
	s.records = map[string][]store.Record{}
	s.rotations = map[string]logs.Rotation{}
	var record store.Record
	err := database.Each(s.ctx, s.tx, `SELECT path, line FROM team.records WHERE repository_id = $1 ORDER BY position`,
		[]any{s.repository.ID}, []any{&record.File, &record.JSON}, func() error {
			s.records[record.File] = append(s.records[record.File], record)
			return nil
		})

	for name, records := range s.records {
		if path.Base(name) == logs.HistoryName {
			for _, r := range logs.ParseHistory(name, records).Rotations {
				s.rotations[r.Archive] = r
			}
		}
	}
	return err
}

func (s *source) recordFiles() (files []file) {
	for _, name := range slices.Sorted(maps.Keys(s.records)) {
		var content []byte
		for _, record := range s.records[name] {
			content = append(append(content, record.JSON...), '\n')
		}

		f := fixed(name, string(content))
		f.union = true
		f.suits = func(resolved string) bool {
			lists := []string{new(projects.Project).RecordFile(), logs.HistoryName, path.Base(store.TombstoneFile)}
			return slices.Contains(lists, path.Base(resolved))
		}
		files = append(files, f)
	}
	return files
}

func (s *source) documents() (files []file, err error) {
	const list = `SELECT DISTINCT path FROM team.documents WHERE repository_id = $1 ORDER BY path`
	paths, err := database.Column[string](s.ctx, s.tx, list, s.repository.ID)

	for _, name := range paths {
		files = append(files, file{path: name, suits: docs.IsMarkdown, fill: func(out io.Writer) error {
			var content []byte
			err := s.tx.QueryRow(s.ctx, `SELECT content FROM team.documents WHERE repository_id = $1 AND path = $2 LIMIT 1`, s.repository.ID, name).
				Scan(&content)
			if err == nil {
				_, err = out.Write(content)
			}
			return err
		}})
	}
	return files, err
}
