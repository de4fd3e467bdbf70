package restore

import (
	"bytes"
	"io"
	"path"
	"slices"

	"scribe/cmd/scribe-team/internal/database"
	"scribe/store"
	"scribe/store/logs"
	"scribe/store/text"
)

// archive is an archive that was pushed, and the hash that it had then.
type archive struct {
	Path, Hash string
}

func (s *source) logFiles() (files []file, err error) {
	all, err := database.Logs(s.ctx, s.tx, []database.Repository{s.repository})
	if err != nil {
		return nil, err
	}

	for _, log := range all {
		const find = `SELECT path, sha256 FROM team.archives WHERE log_id = $1 AND piece = 0 ORDER BY path`
		archives, err := database.Collect[archive](s.ctx, s.tx, find, log.ID)
		if err != nil {
			return nil, err
		}

		archived := []string{}
		for _, a := range archives {
			// A killed push may have sent an archive and not its rotation. Its entries stay live.
			_, recorded := s.rotations[a.Path]
			lacksRotation := logs.MadeByScribe(a.Path) && !recorded
			if lacksRotation || !(logs.Log{Path: log.Path}).Owns(a.Path) {
				continue
			}

			if err := s.account(log, a); err != nil {
				return nil, err
			}
			archived = append(archived, a.Path)
			files = append(files, file{path: a.Path, suits: logs.MayBeNamed, fill: func(out io.Writer) error {
				_, err := s.writeArchive(out, log, a)
				return err
			}})
		}

		isUsed := log.Header != nil
		if !isUsed {
			if err := s.tx.QueryRow(s.ctx, `SELECT EXISTS (SELECT FROM team.entries WHERE log_id = $1)`, log.ID).Scan(&isUsed); err != nil {
				return nil, err
			}
		}
		if isUsed {
			files = append(files, file{path: log.Path, suits: logs.MayBeNamed, union: true, fill: func(out io.Writer) error {
				return s.writeLive(out, log, archived)
			}})
		}
	}
	return files, nil
}

// writeLive writes the header, and every entry that none of the archives has.
func (s *source) writeLive(out io.Writer, log database.Log, archives []string) error {
	if _, err := out.Write(log.Header); err != nil {
		return err
	}
	// A set operation takes a time in proportion to the rows, however few the planner expects.
	var line []byte
	return database.Each(s.ctx, s.tx, `
		SELECT e.line FROM (
			SELECT id FROM team.entries WHERE log_id = $1
			EXCEPT SELECT unnest(ids) FROM team.archives WHERE log_id = $1 AND path = ANY ($2)
		) live JOIN team.entries e ON e.id = live.id AND e.log_id = $1 ORDER BY e.position`,
		[]any{log.ID, archives}, []any{&line}, func() error {
			_, err := out.Write(append(line, '\n'))
			return err
		})
}

// writeArchive returns the IDs of the entries that it had to leave out. It drops
// their lines just as a redaction does.
func (s *source) writeArchive(out io.Writer, log database.Log, a archive) (lacking []string, err error) {
	var id string
	var before, line, after []byte
	err = database.Each(s.ctx, s.tx, `
		SELECT l.id, l.before, (SELECT line FROM team.entries WHERE id = l.id AND log_id = a.log_id), l.after
		FROM (SELECT * FROM team.archives WHERE log_id = $1 AND path = $2 ORDER BY piece) a,
		unnest(a.befores, a.ids, a.afters) WITH ORDINALITY l (before, id, after, number)
		ORDER BY a.piece, l.number`,
		[]any{log.ID, a.Path}, []any{&id, &before, &line, &after}, func() error {
			if id != "" && line == nil {
				lacking = append(lacking, id)
				after = []byte("\n")
				if !bytes.HasPrefix(before, []byte("#")) {
					return nil
				}
			}
			_, err := out.Write(slices.Concat(before, line, after))
			return err
		})
	return lacking, err
}

// account makes sure that verify will accept an archive, or says why it will not.
func (s *source) account(log database.Log, a archive) error {
	rotation, recorded := s.rotations[a.Path]
	if !recorded {
		return nil
	}

	hasher := text.NewHasher()
	if _, err := s.writeArchive(hasher, log, a); err != nil || hasher.Sum() == rotation.ArchiveHash {
		return err
	}

	var content bytes.Buffer
	lacking, err := s.writeArchive(&content, log, a)
	if err != nil {
		return err
	}

	digest, err := logs.DigestOf(content.Bytes())
	tombstones := store.ParseTombstones(s.records[store.TombstoneFile])
	check := logs.History{}.Check(rotation, digest, tombstones)
	if err != nil || check.Code != logs.ArchiveChanged {
		return err
	}

	tombstone, found := unaccounted(tombstones, a, rotation, lacking)
	if !found || slices.ContainsFunc(lacking, func(id string) bool { return !s.redacted[id] }) {
		problem := a.Path + " lacks the hash that its rotation recorded: it was changed before its push, or rows were deleted"
		s.outcome.Problems = append(s.outcome.Problems, problem)
		return nil
	}

	tombstone.Time = tombstones[len(tombstones)-1].Time // Rewrites apply in order of time.
	tombstone.Archives = []store.Rewrite{{Name: path.Base(a.Path), Before: check.Expected, After: check.Actual}}
	line, err := store.MarshalRecord(tombstone)
	s.records[store.TombstoneFile] = append(s.records[store.TombstoneFile], store.Record{JSON: bytes.TrimSpace(line)})
	return err
}

// unaccounted finds the tombstone of an entry that one branch redacted while
// another archived it, so that it says nothing of the archive. It finds none if
// the archive had been tampered with when it was pushed.
func unaccounted(tombstones []store.Tombstone, a archive, r logs.Rotation, lacking []string) (store.Tombstone, bool) {
	wasIntact := a.Hash == r.ArchiveHash
	accounted := map[string]bool{}
	for _, tombstone := range tombstones {
		for _, rewrite := range tombstone.Archives {
			if rewrite.Name == path.Base(a.Path) {
				wasIntact = wasIntact || rewrite.After == a.Hash
				accounted[tombstone.Entry] = true
			}
		}
	}

	for _, tombstone := range tombstones {
		if !accounted[tombstone.Entry] && slices.Contains(lacking, tombstone.Entry) {
			return tombstone, wasIntact
		}
	}
	return store.Tombstone{}, false
}
