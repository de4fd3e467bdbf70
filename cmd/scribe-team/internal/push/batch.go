package push

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/json"
	"slices"

	"github.com/jackc/pgx/v5"

	"scribe/cmd/scribe-team/internal/database"
	"scribe/store/logs"
)

// A batch is bounded, and with it a push's memory and the time it holds a lock.
const (
	batchEntries = 5000
	batchBytes   = 4 << 20
)

// batch is entries of one log, in the order of the files.
type batch struct {
	log  int32
	rows []row
	size int
	// isRepeat reports whether a line also stands in what earlier pushes read.
	isRepeat func(stored []byte) bool
}

type row struct {
	logs.Entry
	at     place
	stored []byte // The line's own bytes, which a Python Scribe's need not be UTF-8.
}

func (b *batch) add(e logs.Entry, stored []byte, at place) {
	e.ID = database.Text(e.ID)
	b.rows = append(b.rows, row{Entry: e, at: at, stored: bytes.Clone(stored)})
	b.size += len(stored)
}

func (b *batch) isFull() bool {
	return len(b.rows) >= batchEntries || b.size >= batchBytes
}

// send adds the entries that the database lacks, and empties the batch.
func (b *batch) send(ctx context.Context, conn *pgx.Conn) (added int, err error) {
	if len(b.rows) == 0 {
		return 0, nil
	}

	var fresh []*row
	err = database.Change(ctx, conn, func(tx pgx.Tx) error {
		// The log's row is its lock: from here on, no other push adds to it.
		var last int64
		if err := tx.QueryRow(ctx, `SELECT positions FROM team.logs WHERE id = $1 FOR NO KEY UPDATE`, b.log).Scan(&last); err != nil {
			return err
		}

		known, err := b.known(ctx, tx)
		if err != nil {
			return err
		}
		anyKnown := len(known) > 0
		var sound []*row
		fresh, sound = b.sift(known)
		if err := b.copy(ctx, tx, fresh, last); err != nil || !anyKnown {
			return err
		}
		return reorder(ctx, tx, b.log, sound)
	})

	b.rows = b.rows[:0]
	b.size = 0
	if err != nil {
		return 0, err
	}
	return len(fresh), nil
}

type digest = [sha256.Size]byte

// known returns the hashes of the lines that the log has under the batch's IDs.
func (b *batch) known(ctx context.Context, tx pgx.Tx) (map[string]digest, error) {
	ids := make([]string, len(b.rows))
	for i, r := range b.rows {
		ids[i] = r.ID
	}

	var id string
	var sum []byte
	known := map[string]digest{}
	// The LIMIT makes this one probe an ID, whatever the planner believes of the table's size.
	return known, database.Each(ctx, tx, `
		SELECT e.* FROM unnest($2::text[]) wanted (id),
		LATERAL (SELECT id, sha256(line) FROM team.entries WHERE id = wanted.id COLLATE "C" AND log_id + 0 = $1 LIMIT 1) e`,
		[]any{b.log, ids}, []any{&id, &sum}, func() error {
			known[id] = digest(sum)
			return nil
		})
}

// sift returns the rows to add, and those along with the ones that the database
// has just so. It notes the rest. A damaged line is never added, or it would
// keep the true one out for good.
func (b *batch) sift(known map[string]digest) (fresh, sound []*row) {
	for i := range b.rows {
		r := &b.rows[i]
		sum := sha256.Sum256(r.stored)
		switch have, isKnown := known[r.ID]; {
		case isKnown && have == sum && b.isRepeat(r.stored):
			// An entry's first copy gives its place.
		case isKnown && have == sum:
			sound = append(sound, r)
		case isKnown && !bytes.Contains(r.stored, []byte(r.ID)):
			// The ID is a hash of the line, so this is a copy that differs only in log_type.
		case isKnown:
			r.at.note(r.ID, "")
		case r.Damaged:
			r.at.note(r.ID, logs.Damaged)
		default:
			known[r.ID] = sum
			fresh = append(fresh, r)
			sound = append(sound, r)
		}
	}
	return fresh, sound
}

func (b *batch) copy(ctx context.Context, tx pgx.Tx, fresh []*row, last int64) error {
	if len(fresh) == 0 {
		return nil
	}

	columns := []string{"ts", "position", "agent_key", "log_id", "id", "status", "emoji", "agent", "message", "meta", "line"}
	_, err := tx.CopyFrom(ctx, pgx.Identifier{"team", "stored_entries"}, columns, pgx.CopyFromSlice(len(fresh), func(i int) ([]any, error) {
		r := fresh[i]
		meta, err := metaOf(r.Entry)
		return []any{
			r.Time, last + 1 + int64(i), database.AgentKey(r.Agent), b.log, r.ID, r.Status,
			database.Text(r.Emoji), database.Text(r.Agent), database.Text(r.Message), meta, r.stored,
		}, err
	}))
	if err == nil {
		_, err = tx.Exec(ctx, `UPDATE team.logs SET positions = $2 WHERE id = $1`, b.log, last+int64(len(fresh)))
	}
	return err
}

// metaOf lets the first of two fields with one key count, as Meta.Get does.
func metaOf(e logs.Entry) ([]byte, error) {
	values := make(map[string]string, len(e.Meta))
	for _, f := range slices.Backward(e.Meta) {
		values[database.Text(f.Key)] = database.Text(f.Value)
	}
	return json.Marshal(values)
}
