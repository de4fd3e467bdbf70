//go:build bench

package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"scribe/cmd/scribe-team/pgtest"
)

func (b *bench) team() {
	// With this library, a session can have the server log its plans.
	cluster := must(pgtest.Start("session_preload_libraries = 'auto_explain'"))
	defer func() { check(cluster.Remove()) }()

	repository := b.repository("million", 1_000_000)
	rows := filepath.Join(b.dir, "rows")
	team := func(database string, words ...string) command {
		return in(repository, append([]string{"env", "SCRIBE_DB_URL=" + cluster.URL("postgres", database), "scribe", "team"}, words...)...)
	}
	psql := func(database, sql string) command {
		return in(b.dir, cluster.Program("psql"), "--no-psqlrc", "--command", sql, cluster.URL("postgres", database))
	}

	// Each load goes to an empty database, and pays for no earlier one's writes.
	empty := func(database string) {
		b.time(team(database, "bootstrap", "--commit"), 0)
		b.time(psql(database, "ALTER TABLE team.stored_entries SET (autovacuum_enabled = false)"), 0)
		b.time(psql(database, "CHECKPOINT"), 0)
	}

	empty("pushed")
	began := time.Now()
	used := b.peak(team("pushed", "push"))
	first := time.Since(began)

	b.time(psql("pushed", `\copy (SELECT * FROM team.stored_entries ORDER BY position) TO '`+rows+`'`), 0)
	empty("copied")
	copied := b.time(psql("copied", `\copy team.stored_entries FROM '`+rows+`'`), 0)
	check(os.Remove(rows))

	b.ratio(`team push of 1,000,000 entries / psql \copy of its rows`, first, copied, 3)
	b.report("team push", fmt.Sprintf("%.0f MB", used), used < 200, "under 200 MB")
	b.ratio("team push with nothing new / the first", b.race(9, team("pushed", "push"))[0], first, 0.02)

	b.time(psql("pushed", "VACUUM team.stored_entries"), 0) // As autovacuum would have by now.
	for _, filter := range []string{
		"--status error", "--by bo --page 3", "--meta component=webhook", "--since 2026-01-05 --until 2026-01-05", "--repo all --status warn",
	} {
		b.pageFromIndex(cluster, filter, team("pushed", append([]string{"query"}, strings.Fields(filter)...)...))
	}
}

// pageFromIndex reads in the server's log how a query got its page.
func (b *bench) pageFromIndex(cluster *pgtest.Cluster, filter string, query command) {
	took := b.race(5, query)[0]

	before := len(cluster.Log())
	b.time(in(query.dir, append([]string{"env", "PGOPTIONS=-c auto_explain.log_min_duration=0"}, query.words...)...), 0)
	_, plan, _ := strings.Cut(cluster.Log()[before:], "SELECT log_id, line")
	_, index, _ := strings.Cut(plan, " entries_by_")
	index, _, _ = strings.Cut(index, " ")
	met := index != "" && !strings.Contains(plan, "Seq Scan on stored_entries")
	b.report("team query "+filter, milliseconds(took)+", by "+index, met, "its page from an index")
}
