package push

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/jackc/pgx/v5"

	"scribe/cmd/scribe-team/internal/database"
)

// tie is an entry among those of its time.
type tie struct {
	ID       string
	Time     time.Time
	Position int64
}

// reorder gives entries of one time the order that this clone has them in: the
// rows as they stand, after all others. They trade positions among themselves.
func reorder(ctx context.Context, tx pgx.Tx, log int32, rows []*row) error {
	ranks := make(map[string]int, len(rows))
	times := make([]time.Time, len(rows))
	for i, r := range rows {
		ranks[r.ID] = cmp.Or(ranks[r.ID], i+1)
		times[i] = r.Time
	}

	// The OFFSET makes this one probe a time, whatever the planner believes of the table's size.
	ties, err := database.Collect[tie](ctx, tx, `
		SELECT e.* FROM (SELECT DISTINCT unnest($2::timestamptz[]) AS ts) wanted,
		LATERAL (SELECT id, ts, position FROM team.entries WHERE log_id = $1 AND ts = wanted.ts OFFSET 0) e
		ORDER BY e.ts, e.position`, log, times)
	if err != nil {
		return err
	}

	wanted := slices.Clone(ties)
	slices.SortStableFunc(wanted, func(a, b tie) int { return cmp.Or(a.Time.Compare(b.Time), ranks[a.ID]-ranks[b.ID]) })
	var ids []string
	var positions []int64
	for i, t := range wanted {
		if t.ID != ties[i].ID {
			ids = append(ids, t.ID)
			positions = append(positions, ties[i].Position)
		}
	}

	if ids == nil {
		return nil
	}
	_, err = tx.Exec(ctx, `
		INSERT INTO team.placements (log_id, id, position) SELECT $1, * FROM unnest($2::text[], $3::bigint[])
		ON CONFLICT (id, log_id) DO UPDATE SET position = excluded.position`, log, ids, positions)
	return err
}
