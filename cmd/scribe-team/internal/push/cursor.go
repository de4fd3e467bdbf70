package push

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"hash/crc32"
	"io"
	"reflect"

	"scribe/cmd/scribe-team/internal/database"
	"scribe/store/logs"
	"scribe/store/text"
)

const cursorFile = "team/cursor.json"

// cursor is what this clone knows the database to have. It only saves work.
//
// It holds while the database has its receipt. A receipt is issued after the
// rows that it vouches for, so an older backup lacks it, and any deletion voids
// it. Each mark and digest is checked against the files at every push.
type cursor struct {
	Receipt string                    `json:"receipt"`
	Marks   map[int32]map[string]mark `json:"marks"`   // By log and file.
	Digests map[string]string         `json:"digests"` // Of all else that was sent.
}

// mark is the start of a file that has been pushed. It ends with a whole line.
type mark struct {
	Size     int64     `json:"size"`
	Lines    int       `json:"lines"`
	Sum      checksum  `json:"sum"`
	Findings []Finding `json:"findings,omitempty"`
}

// checksum is two CRCs, which processors compute as fast as a file can be read.
type checksum [2]uint32

// Write implements io.Writer.
func (c *checksum) Write(data []byte) (int, error) {
	c[0] = crc32.Update(c[0], crc32.IEEETable, data)
	c[1] = crc32.Update(c[1], crc32.MakeTable(crc32.Castagnoli), data)
	return len(data), nil
}

// holds reports whether a file still starts with what was pushed.
func (m mark) holds(f logs.File) bool {
	var sum checksum
	n, err := io.Copy(&sum, io.LimitReader(f.Text(), m.Size))
	return err == nil && n == m.Size && sum == m.Sum
}

// changed notes what is about to be sent under a key, and reports whether the
// database may lack it.
func (p *pusher) changed(key string, content any) bool {
	encoded, err := json.Marshal(content)
	p.now.Digests[key] = text.Hash(encoded)
	return err != nil || p.now.Digests[key] != p.was.Digests[key]
}

func (p *pusher) openCursor(ctx context.Context) error {
	saved := p.Workspace.ReadState(cursorFile) // Without one, all is compared.
	valid := json.Unmarshal(saved, &p.was) == nil && p.was.isSound()
	var err error
	if valid {
		const check = `SELECT EXISTS (SELECT FROM team.receipts WHERE token = $1 AND repository_id = $2)`
		err = p.conn.QueryRow(ctx, check, p.was.Receipt, p.ID).Scan(&valid)
	}

	if err == nil && !valid {
		// Taken now, the receipt is void at the end if rows are deleted in between.
		p.was = cursor{Receipt: rand.Text()}
		_, err = p.conn.Exec(ctx, `
			WITH expired AS (DELETE FROM team.receipts WHERE issued_at < now() - interval '90 days')
			INSERT INTO team.receipts (token, repository_id) VALUES ($1, $2)`, p.was.Receipt, p.ID)
	}

	p.now = cursor{Receipt: p.was.Receipt, Marks: map[int32]map[string]mark{}, Digests: map[string]string{}}
	return err
}

// isSound reports whether the receipt can be asked about.
func (c cursor) isSound() bool {
	return c.Receipt != "" && database.Text(c.Receipt) == c.Receipt
}

func (p *pusher) saveCursor(ctx context.Context) error {
	if reflect.DeepEqual(p.was, p.now) {
		return nil
	}

	p.now.Receipt = rand.Text()
	tag, err := p.conn.Exec(ctx, `UPDATE team.receipts SET token = $2, issued_at = now() WHERE token = $1`, p.was.Receipt, p.now.Receipt)
	if err != nil || tag.RowsAffected() == 0 {
		return err
	}

	content, err := json.Marshal(p.now)
	if err == nil {
		_ = p.Workspace.WriteState(cursorFile, content) // A read-only checkout does without.
	}
	return err
}
