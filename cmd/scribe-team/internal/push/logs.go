package push

import (
	"bytes"
	"context"
	"hash/maphash"
	"io"
	"path"
	"slices"
	"sync"

	"scribe/cmd/scribe-team/internal/database"
	"scribe/store"
	"scribe/store/logs"
)

// maxFindings bounds what is reported of one file; verify reports all.
const maxFindings = 100

// maxHeader bounds the text before a log's first entry that is mirrored.
const maxHeader = 1 << 20

// logKey names a log within a repository.
type logKey struct {
	project, logType, path string
}

// ownerOf returns the slug of the project that a file of records belongs to, or
// "" for the one that all share.
func ownerOf(history, slug string) string {
	if path.Dir(history) == store.Dir {
		return ""
	}
	return slug
}

func (p *pusher) pushLogs(ctx context.Context) error {
	known, err := database.Logs(ctx, p.conn, []database.Repository{{ID: p.ID}})
	if err != nil {
		return err
	}

	ids := map[logKey]int32{}
	for _, log := range known {
		ids[logKey{project: log.Project, logType: log.Type, path: log.Path}] = log.ID
	}

	for _, library := range p.libraries {
		for rank, log := range library.Logs {
			key := logKey{project: ownerOf(log.History, library.Project.Slug), logType: log.Type, path: log.Path}
			if p.now.Marks[ids[key]] != nil || !p.fits(log.Path) {
				continue
			}
			// A clone's settings must not make a push send just any file.
			if err := log.Check(p.Workspace); err != nil {
				p.Skipped = append(p.Skipped, err)
				continue
			}

			if ids[key] == 0 {
				if ids[key], err = p.addLog(ctx, key, rank); err != nil {
					return err
				}
			}
			if err := p.pushLog(ctx, ids[key], log); err != nil {
				return err
			}
		}
	}
	return nil
}

func (p *pusher) addLog(ctx context.Context, key logKey, rank int) (id int32, err error) {
	err = p.conn.QueryRow(ctx, `
		INSERT INTO team.logs (repository_id, project, type, path, rank) VALUES ($1, $2, $3, $4, $5)
		ON CONFLICT (repository_id, project, type, path) DO UPDATE SET rank = excluded.rank
		RETURNING id`, p.ID, key.project, key.logType, key.path, rank).Scan(&id)
	return id, err
}

// logReader turns the unread lines of one log into batches.
type logReader struct {
	*pusher
	log         logs.Log
	batch       batch
	seed        maphash.Seed
	seen        map[uint64]struct{} // Hashes of lines, so that an entry's first copy gives its place.
	done, total int64               // In bytes.
}

func (p *pusher) pushLog(ctx context.Context, id int32, log logs.Log) error {
	files, err := log.Open(p.Workspace)
	if err != nil {
		return err
	}
	defer files.Close()

	files = slices.DeleteFunc(slices.Clone(files), func(f logs.File) bool { return !p.fits(f.Path) })
	r := &logReader{pusher: p, log: log, batch: batch{log: id}, seed: maphash.MakeSeed(), seen: map[uint64]struct{}{}}
	marks := r.resume(files)
	r.batch.isRepeat = r.finderBefore(files, slices.Clone(marks))

	for i, f := range files {
		if err := r.read(ctx, f, &marks[i]); err != nil {
			return err
		}
	}
	if err := r.flush(ctx); err != nil {
		return err
	}

	p.now.Marks[id] = map[string]mark{}
	p.marks[log.Path] = marks
	for i, f := range files {
		p.Findings = append(p.Findings, marks[i].Findings...)
		// A last line without its end is read again, and found again.
		marks[i].Findings = slices.DeleteFunc(marks[i].Findings, func(found Finding) bool { return found.Line > marks[i].Lines })
		if len(marks[i].Findings) == 0 {
			marks[i].Findings = nil
		}

		p.now.Marks[id][f.Path] = marks[i]
		if _, known := p.was.Marks[id][f.Path]; f.IsArchive && !known {
			if err := p.pushArchive(ctx, id, f); err != nil {
				return err
			}
		}
	}
	return nil
}

// resume returns where to go on in each file. All files after one that has
// anything unread are read whole, so that a batch always comes after whatever
// else the clone has.
func (r *logReader) resume(files logs.Files) []mark {
	marks := make([]mark, len(files))
	for i, f := range files {
		if m := r.was.Marks[r.batch.log][f.Path]; r.total == 0 && m.holds(f) {
			marks[i] = m
			marks[i].Findings = slices.Clone(m.Findings)
		}
		r.total += f.Text().Size() - marks[i].Size
	}
	return marks
}

// finderBefore returns a test of whether a line stands before the marks. That
// part is read only once the test is used, as it is after a merge.
func (r *logReader) finderBefore(files logs.Files, marks []mark) func(stored []byte) bool {
	hashes := sync.OnceValue(func() (hashes []uint64) {
		for i, f := range files {
			left := marks[i].Size
			// The checksum has just read these bytes, and a failure now costs only the order of a tie.
			_ = f.Lines(0, func(line []byte) error {
				left -= int64(len(line))
				if left < 0 {
					return io.EOF
				}
				_, stored, _ := logs.Cut(line)
				hashes = append(hashes, maphash.Bytes(r.seed, stored))
				return nil
			})
		}

		slices.Sort(hashes)
		return hashes
	})

	return func(stored []byte) bool {
		_, found := slices.BinarySearch(hashes(), maphash.Bytes(r.seed, stored))
		return found
	}
}

func (r *logReader) read(ctx context.Context, f logs.File, m *mark) error {
	if f.Path == r.log.Path && m.Size == 0 {
		if err := r.pushHeader(ctx, f); err != nil {
			return err
		}
	}

	return f.Lines(m.Size, func(line []byte) error {
		at := place{mark: m, file: f.Path, line: m.Lines + 1}
		r.done += int64(len(line))
		if line[len(line)-1] == '\n' {
			m.Size += int64(len(line))
			m.Lines++
			_, _ = m.Sum.Write(line) // It never fails.
		}

		e, isEntry, fault := logs.Inspect(line)
		if !isEntry {
			if fault != "" {
				at.note("", fault)
			}
			return nil
		}

		_, stored, _ := logs.Cut(line)
		hash := maphash.Bytes(r.seed, stored)
		if _, repeated := r.seen[hash]; repeated || r.redacted[database.Text(e.ID)] {
			return nil
		}

		r.seen[hash] = struct{}{}
		r.batch.add(e, stored, at)
		if r.batch.isFull() {
			return r.flush(ctx)
		}
		return nil
	})
}

func (r *logReader) flush(ctx context.Context) error {
	added, err := r.batch.send(ctx, r.conn)
	r.Added.Entries += added
	r.report("pushing "+path.Base(r.log.Path), int(r.done>>10), int(r.total>>10))
	return err
}

func (r *logReader) pushHeader(ctx context.Context, f logs.File) error {
	start, err := io.ReadAll(io.LimitReader(f.Text(), maxHeader))
	if err != nil {
		return store.FileError("read", f.Path, err)
	}

	header := []byte{}
	for line := range bytes.Lines(start) {
		before, entry, _ := logs.Cut(line)
		if _, _, fault := logs.Inspect(line); entry != nil || fault != "" {
			if entry != nil && bytes.HasPrefix(before, []byte("#")) { // The entry is glued to a heading.
				header = append(append(header, before...), '\n')
			}
			break
		}
		header = append(append(header, bytes.TrimRight(line, "\r\n")...), '\n')
	}

	_, err = r.conn.Exec(ctx, `UPDATE team.logs SET header = $2 WHERE id = $1 AND header IS DISTINCT FROM $2`, r.batch.log, header)
	return err
}

// place is where a line stands.
type place struct {
	mark *mark
	file string
	line int
}

func (at place) note(id string, fault logs.Fault) {
	// A flood of faults must not hide that there is a conflict.
	isFirstConflict := fault == "" && !slices.ContainsFunc(at.mark.Findings, func(f Finding) bool { return f.Fault == "" })
	if len(at.mark.Findings) < maxFindings || isFirstConflict {
		at.mark.Findings = append(at.mark.Findings, Finding{File: at.file, Line: at.line, ID: id, Fault: fault})
	}
}
