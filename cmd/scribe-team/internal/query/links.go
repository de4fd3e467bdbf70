package query

import (
	"context"

	"github.com/jackc/pgx/v5"

	"scribe/cmd/internal/links"
	"scribe/cmd/scribe-team/internal/database"
	"scribe/store/logs"
)

// Links returns which entries replace which, on every branch that was pushed, by the ID of each repository.
func Links(ctx context.Context, tx pgx.Tx, repositories []database.Repository) (map[string]*links.Graph, error) {
	// The index entries_with_links has these rows.
	const find = `
		SELECT l.repository_id, e.line FROM team.entries e JOIN team.logs l ON l.id = e.log_id
		WHERE e.meta ?| '{supersedes,accepted_from}' AND l.repository_id = ANY ($1)
		ORDER BY e.ts DESC, e.position DESC`

	var repository string
	var line []byte
	linked := map[string][]logs.Entry{}
	ids := mapped(repositories, func(r database.Repository) string { return r.ID })
	err := database.Each(ctx, tx, find, []any{ids}, []any{&repository, &line}, func() error {
		if e, ok := logs.Parse(line); ok {
			linked[repository] = append(linked[repository], e)
		}
		return nil
	})

	graphs := map[string]*links.Graph{}
	for id, entries := range linked {
		graphs[id] = links.NewGraph(entries, nil)
	}
	return graphs, err
}
