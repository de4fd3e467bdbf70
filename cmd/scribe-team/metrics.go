package main

import (
	"context"
	"fmt"

	"github.com/jackc/pgx/v5"
	"github.com/urfave/cli/v2"

	"scribe/cmd/internal/shell"
	"scribe/cmd/internal/tool"
	"scribe/cmd/internal/view"
	"scribe/cmd/scribe-team/internal/database"
)

type metricsResult struct {
	tool.Reply
	Database      string         `json:"database"`
	Size          int64          `json:"size_bytes"`
	Connections   connections    `json:"connections"`
	CacheHitRatio *float64       `json:"cache_hit_ratio"` // Null until a block has been read.
	Tables        []tableMetrics `json:"tables"`
	Indexes       []indexMetrics `json:"indexes"` // Those of the tables that are listed.
}

// connections counts the clients of this database, the one that asks among them.
type connections struct {
	Total  int `json:"total"`
	Active int `json:"active"`
	Idle   int `json:"idle"`
	Hidden int `json:"hidden"` // This user may not see what they do.
	Limit  int `json:"max"`    // For all databases of the server together.
}

type tableMetrics struct {
	Name       string `json:"name"`
	Size       int64  `json:"size_bytes"` // With its indexes.
	Rows       int64  `json:"estimated_rows"`
	FullScans  int64  `json:"sequential_scans"`
	IndexScans int64  `json:"index_scans"`
}

type indexMetrics struct {
	Name  string `json:"name"`
	Table string `json:"table"`
	Size  int64  `json:"size_bytes"`
	Scans int64  `json:"scans"`
}

func metricsCommand(env *shell.Env, dsn *string) *cli.Command {
	topTables := 15

	return &cli.Command{
		Name:      "metrics",
		Usage:     "Show the database's connections, its cache, and its largest tables and their indexes",
		UsageText: shell.Examples("scribe team metrics", "scribe team metrics --top-tables 5 --json"),
		Flags:     []cli.Flag{shell.Int(&topTables, "top-tables", "list the `N` largest tables (default 15)")},
		Action: func(*cli.Context) error {
			if topTables < 1 {
				return shell.Usage("--top-tables must be at least 1")
			}
			if err := refuseProject(env, "a report of metrics"); err != nil {
				return err
			}
			return env.Print(doAt(env, *dsn, func(c *call) (tool.Result, error) { return c.metrics(context.Background(), topTables) }))
		},
	}
}

func (c *call) metrics(ctx context.Context, topTables int) (*metricsResult, error) {
	conn, err := c.server.Dial(ctx)
	if err != nil {
		return nil, err
	}
	defer database.Close(conn)

	r := &metricsResult{Database: c.server.String()}
	return r, database.Snapshot(ctx, conn, func(tx pgx.Tx) error {
		if err := r.measureServer(ctx, tx); err != nil {
			return err
		}
		return r.measureTables(ctx, tx, topTables)
	})
}

func (r *metricsResult) measureServer(ctx context.Context, tx pgx.Tx) error {
	err := tx.QueryRow(ctx, `
		SELECT pg_database_size(datid), blks_hit::float8 / nullif(blks_hit + blks_read, 0)
		FROM pg_stat_database WHERE datname = current_database()`).Scan(&r.Size, &r.CacheHitRatio)
	if err != nil {
		return err
	}

	n := &r.Connections
	return tx.QueryRow(ctx, `
		SELECT count(*), count(*) FILTER (WHERE state = 'active'), count(*) FILTER (WHERE state LIKE 'idle%'),
			count(*) FILTER (WHERE state IS NULL), current_setting('max_connections')::integer
		FROM pg_stat_activity
		WHERE datname = current_database() AND usename IS NOT NULL AND coalesce(backend_type, 'client backend') = 'client backend'`,
	).Scan(&n.Total, &n.Active, &n.Idle, &n.Hidden, &n.Limit)
}

func (r *metricsResult) measureTables(ctx context.Context, tx pgx.Tx, top int) (err error) {
	// A table that is dropped meanwhile has no size.
	r.Tables, err = database.Collect[tableMetrics](ctx, tx, `
		SELECT schemaname || '.' || relname, coalesce(pg_total_relation_size(relid), 0), n_live_tup, seq_scan, coalesce(idx_scan, 0)
		FROM pg_stat_user_tables ORDER BY 2 DESC, 1 LIMIT $1`, top)
	if err != nil {
		return err
	}

	var names []string
	for _, table := range r.Tables {
		names = append(names, table.Name)
	}
	r.Indexes, err = database.Collect[indexMetrics](ctx, tx, `
		SELECT indexrelname::text, schemaname || '.' || relname, coalesce(pg_relation_size(indexrelid), 0), idx_scan
		FROM pg_stat_user_indexes WHERE schemaname || '.' || relname = ANY ($1) ORDER BY 3 DESC, 2, 1`, names)
	return err
}

// View implements view.Viewer.
func (r *metricsResult) View(p view.Page) {
	p.Heading(r.Database, sizeText(r.Size))

	n := r.Connections
	hidden := ""
	if n.Hidden > 0 {
		hidden = fmt.Sprintf(", %d hidden from this user", n.Hidden)
	}
	p.Line("Connections: %d (%d active, %d idle%s); the server allows %d", n.Total, n.Active, n.Idle, hidden, n.Limit)
	if r.CacheHitRatio != nil {
		p.Line("Cache hit ratio: %.1f%%", 100**r.CacheHitRatio)
	}

	var rows [][]view.Cell
	for _, table := range r.Tables {
		rows = append(rows, []view.Cell{
			view.Plain(table.Name), view.Plain(sizeText(table.Size)), view.Plain(tool.Count(int(table.FullScans), "full scan")),
			view.Plain("about " + tool.Count(int(table.Rows), "row")),
		})
		for _, index := range r.Indexes {
			if index.Table == table.Name {
				rows = append(rows, []view.Cell{
					view.Dim("  " + index.Name), view.Dim(sizeText(index.Size)), view.Dim(tool.Count(int(index.Scans), "scan")), view.Dim(""),
				})
			}
		}
	}
	p.Table("", rows)
}
