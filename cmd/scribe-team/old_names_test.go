package main

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"scribe/cmd/internal/tool"
)

func TestTheOldNamesDoTheirWork(t *testing.T) {
	team := unbootstrapped(t)
	f := workspace(t)
	dsn := "--postgres-dsn=" + team.url("postgres")
	s := sqliteSource(t)
	s.project(1, "billing", f.dir)
	s.entries(1, pythonLine("billing", 1, "First"))

	contains(t, f.must("scribe-bootstrap-postgres", dsn, "--dry-run"), "leave out --dry-run")
	early := replyOf[importResult](f, "scribe-migrate-postgres", "--sqlite-path", s.address, dsn)
	equal(t, "the import", fmt.Sprint(early.OK, early.Entries.Added), "true 1")
	contains(t, fmt.Sprint(early.Warnings), "was not pushed")

	f.must("scribe-bootstrap-postgres", dsn)
	f.scribe("init", "billing")
	contains(t, f.must("scribe-migrate-objects", dsn), "3 documents", "CHECKLIST.md", "--confirm")
	equal(t, "repositories after a preview", team.count("team.repositories"), 0)
	f.must("scribe-migrate-objects", dsn, "--confirm")
	contains(t, f.must("scribe-migrate-objects", dsn), "0 documents")

	s.entries(1, pythonLine("billing", 2, "Second"))
	for ending, content := range s.files(t, "-wal") {
		f.write(".scribe/scribe.db"+ending, string(content))
	}
	contains(t, f.must("scribe-migrate-postgres", dsn), "1 of 2 entries", "Pushed")
	equal(t, "entries", team.count("team.entries"), 2)
	contains(t, f.must("scribe-migrate"), "nothing to add")

	f.url = strings.Replace(team.url("postgres"), "postgres:", "postgresql+asyncpg:", 1)
	s.entries(1, pythonLine("billing", 3, "Third"))
	f.must("scribe-migrate-postgres", "--sqlite-path", s.address)
	equal(t, "entries in the database of SCRIBE_DB_URL", team.count("team.entries"), 3)
	equal(t, "tables", len(replyOf[metricsResult](f, "scribe-metrics-postgres", "--top-tables", "2").Tables), 2)
	equal(t, "the folder", filepath.Dir(replyOf[backupResult](f, "scribe-backup-postgres").File), filepath.Join(f.dir, backupDir))
}

func TestMigrateReadsPostgresWhereThereIsNoFile(t *testing.T) {
	s := unbootstrapped(t).postgresSource("scribe")
	f := workspace(t)
	s.project(1, "billing", f.dir)
	s.entries(1, pythonLine("billing", 1, "First"))

	equal(t, "with no source", replyOf[tool.Reply](f, "scribe-migrate").Code, "SOURCE_NOT_FOUND")
	equal(t, "added", replyOf[importResult](f, "scribe-migrate", "--postgres-dsn", s.address).Entries.Added, 1)
}

func TestAnyOtherOldFlagIsRefusedWithItsReplacement(t *testing.T) {
	t.Parallel()
	f := folder{t, t.TempDir(), ""}
	equal(t, "names", len(oldNames()), 7)
	for _, old := range oldNames() {
		contains(t, f.must(old.name, "--help"), "Usage: "+old.name, "--postgres-dsn", "scribe team "+old.replacement)

		refusal := replyOf[tool.Reply](f, old.name, "--superuser-password", "hunter2")
		equal(t, "the refusal", refusal.Code+": "+refusal.Error, "USAGE: "+old.name+" does not take --superuser-password")
		contains(t, refusal.Suggestion, "PGPASSWORD", "scribe team "+old.replacement)
	}
	contains(t, replyOf[tool.Reply](f, "scribe-migrate", "--dry-run").Suggestion, "scribe team import SOURCE previews")
}

func TestNoErrorQuotesAPassword(t *testing.T) {
	t.Parallel()
	f := folder{t, t.TempDir(), ""}
	const url = "postgres://ana:hunter2@/scribe?sslmode=wrong"
	for _, line := range [][]string{
		{"scribe-team", url},
		{"scribe-team", "import", url},
		{"scribe-team", "import", "a.db", url},
		{"scribe-team", "import", "postgres:/ana:hunter2@db/scribe"},
		{"scribe-team", "import", "mysql://ana:hunter2@db/scribe"},
		{"scribe-team", "import", "sslmode=wrong password = 'hunter2'"},
		{"scribe-backup-postgres", url},
		{"scribe-backup-postgres", "--keep-daily", url},
		{"scribe-soak-postgres", "--postgres-dsn", url + "\xff"},
	} {
		out, err := f.command(line[0], line[1:]...).CombinedOutput()
		if err == nil || strings.Contains(string(out), "hunter2") {
			t.Errorf("%q: %v, %s", line, err, out)
		}
	}
}
