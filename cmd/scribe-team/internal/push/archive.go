package push

import (
	"context"

	"github.com/jackc/pgx/v5"

	"scribe/cmd/scribe-team/internal/database"
	"scribe/store/logs"
)

// piece is some lines of an archive, each as the ID of its entry and the text
// around that. It lets a restore match the hash that the rotation recorded,
// while the database holds an entry's text in one place only.
type piece struct {
	number          int
	befores, afters [][]byte
	ids             []string
	size            int
}

func (c *piece) add(line []byte) {
	before, _, after := logs.Cut(line)
	e, _ := logs.Parse(line)
	c.befores = append(c.befores, append([]byte{}, before...))
	c.afters = append(c.afters, append([]byte{}, after...))
	c.ids = append(c.ids, database.Text(e.ID))
	c.size += len(before) + len(after)
}

// pushArchive sends the layout of an archive, unless the database has one of that name.
func (p *pusher) pushArchive(ctx context.Context, log int32, f logs.File) error {
	const find = `SELECT EXISTS (SELECT FROM team.archives WHERE log_id = $1 AND path = $2)`
	var known bool
	if err := p.conn.QueryRow(ctx, find, log, f.Path).Scan(&known); err != nil || known {
		return err
	}

	digest, err := logs.DigestFile(p.Workspace, f.Path)
	if err != nil {
		return err
	}

	return database.Change(ctx, p.conn, func(tx pgx.Tx) error {
		if _, err := tx.Exec(ctx, `SELECT FROM team.logs WHERE id = $1 FOR NO KEY UPDATE`, log); err != nil {
			return err
		}
		if err := tx.QueryRow(ctx, find, log, f.Path).Scan(&known); err != nil || known {
			return err
		}

		var c piece
		send := func() error {
			_, err := tx.Exec(ctx, `INSERT INTO team.archives VALUES ($1, $2, $3, $4, $5, $6, $7)`,
				log, f.Path, c.number, digest.Hash, c.befores, c.ids, c.afters)
			c = piece{number: c.number + 1}
			return err
		}

		err := f.Lines(0, func(line []byte) error {
			c.add(line)
			if len(c.ids) >= batchEntries || c.size >= batchBytes {
				return send()
			}
			return nil
		})
		if err != nil || len(c.ids) == 0 {
			return err
		}
		return send()
	})
}
