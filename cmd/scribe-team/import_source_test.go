package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// files is the bytes of a SQLite database, by the ending of each file's name.
type files map[string][]byte

func (s *source) files(t *testing.T, endings ...string) files {
	all := files{}
	for _, ending := range append(endings, "") {
		content, err := os.ReadFile(s.address + ending)
		check(t, err)
		all[ending] = content
	}
	return all
}

// save puts them in a new folder, as a crash or a copy leaves them.
func (all files) save(t *testing.T) string {
	file := filepath.Join(t.TempDir(), "scribe.db")
	for ending, content := range all {
		check(t, os.WriteFile(file+ending, content, 0o444))
	}
	return file
}

func filledSource(t *testing.T, root string) *source {
	s := sqliteSource(t)
	s.project(1, "billing", root)
	for i := range 20 {
		s.entries(1, pythonLine("billing", i, strings.Repeat("long ", 200)))
	}
	return s
}

func TestImportSeesTheWriteAheadLogAndWritesNothingBesideIt(t *testing.T) {
	t.Parallel()
	f := workspace(t)
	s := filledSource(t, f.dir)
	sources := map[string]string{"left by a crash": s.files(t, "-wal").save(t), "in use": s.address}
	if link := filepath.Join(t.TempDir(), "link.db"); os.Symlink(sources["left by a crash"], link) == nil {
		sources["behind a link"] = link
	}

	unchanged := func(name, file string) {
		before := fingerprint(t, filepath.Dir(file))
		equal(t, name, f.imports(file).Entries.Source, 20)
		equal(t, "the folder of the one "+name, fingerprint(t, filepath.Dir(file)), before)
	}
	for name, file := range sources {
		unchanged(name, file)
	}

	f.fails("SOURCE_INVALID", "import", s.files(t).save(t)) // So the rows were only in the log.
	s.exec("PRAGMA wal_checkpoint(TRUNCATE)")
	unchanged("closed cleanly", s.files(t).save(t))
}

func TestAnUnfinishedTransactionIsLeftOut(t *testing.T) {
	t.Parallel()
	f := workspace(t)
	s := filledSource(t, f.dir)
	cut := s.files(t, "-wal")
	cut["-wal"] = cut["-wal"][:len(cut["-wal"])-100]
	result := f.imports(cut.save(t))
	equal(t, "entries", result.Entries.Source, 19)
	contains(t, fmt.Sprint(result.Warnings), "unfinished")

	// With so small a cache, the change reaches the file before it is committed.
	s.exec("PRAGMA journal_mode = DELETE; PRAGMA cache_size = 1; BEGIN; UPDATE scribe_entries SET raw_line = raw_line || raw_line")
	f.imports(s.files(t, "-journal").save(t), "--commit")
	equal(t, "entries in the log", strings.Count(f.read(progressLog), "[Agent: ana]"), 20)
}

func TestABadSourceIsNamedAndChangesNothing(t *testing.T) {
	t.Parallel()
	f := workspace(t)
	s := filledSource(t, f.dir)
	live := s.files(t, "-wal")
	s.exec("PRAGMA wal_checkpoint(TRUNCATE)")
	whole := s.files(t)[""]

	spoil := func(content []byte, at int) []byte {
		return slices.Concat(content[:at], []byte("spoilt spoilt"), content[at+13:])
	}
	after := func(change string) files {
		other := filledSource(t, f.dir)
		other.exec(change)
		return other.files(t, "-wal")
	}

	for _, c := range []struct {
		files       files
		code, cause string
	}{
		{files{}, "SOURCE_NOT_FOUND", "no file"},
		{files{"": nil}, "SOURCE_DAMAGED", "empty"},
		{files{"": []byte("CREATE TABLE scribe_projects")}, "SOURCE_INVALID", "not a SQLite"},
		{files{"": live["-wal"]}, "SOURCE_INVALID", "write-ahead log"},
		{files{"": whole[:len(whole)-10]}, "SOURCE_DAMAGED", "cut short"},
		{files{"": whole[:len(whole)-4096]}, "SOURCE_DAMAGED", "malformed"},
		{files{"": spoil(whole, len(whole)-4096)}, "SOURCE_DAMAGED", "damaged"},
		{files{"": live[""], "-wal": spoil(live["-wal"], 0)}, "SOURCE_DAMAGED", "-wal"},
		{files{"": live[""], "-wal": spoil(live["-wal"], len(live["-wal"])-20000)}, "SOURCE_DAMAGED", "checksum"},
		{after("DROP TABLE scribe_entries"), "SOURCE_INVALID", "no table scribe_entries"},
		{after("ALTER TABLE scribe_projects DROP repo_root"), "SOURCE_INVALID", "no column repo_root"},
		{after("UPDATE scribe_projects SET name = NULL"), "SOURCE_INVALID", "needs a name"},
		{after("UPDATE scribe_entries SET raw_line = '[✅] [2026-' WHERE id = 'row7'"), "SOURCE_DAMAGED", `"row7"`},
	} {
		contains(t, f.fails(c.code, "import", c.files.save(t), "--commit").Error, c.cause)
		equal(t, "the files", fingerprint(t, f.dir), "")
	}
	f.fails("SOURCE_INVALID", "import", t.TempDir())
}

func TestAPostgresSourceNeedsOnlyTheRightToReadEveryRow(t *testing.T) {
	team := unbootstrapped(t)
	f := workspace(t)
	f.fails("SOURCE_NOT_FOUND", "import", team.url("postgres"))

	s := team.postgresSource("scribe")
	s.project(1, "billing", f.dir)
	s.entries(1, pythonLine("billing", 1, "Kept"))
	team.administer("CREATE ROLE {db}_guest LOGIN PASSWORD '{password}'")
	guest := team.url("guest")
	f.fails("PERMISSION_DENIED", "import", guest)
	f.fails("SOURCE_INVALID", "import", guest, "--schema", "public")

	team.exec("GRANT USAGE ON SCHEMA scribe TO PUBLIC; GRANT SELECT ON ALL TABLES IN SCHEMA scribe TO PUBLIC")
	result := f.imports(strings.Replace(guest, "postgres:", "postgresql+asyncpg:", 1))
	equal(t, "entries", result.Entries.Source, 1)
	equal(t, "the password is shown", strings.Contains(result.Source, team.cluster.Password), false)

	team.exec("ALTER TABLE scribe_entries ENABLE ROW LEVEL SECURITY")
	contains(t, f.fails("PERMISSION_DENIED", "import", guest).Error, "row-level security")
}

func TestAPostgresSourceInAnotherEncodingIsReadAsUTF8(t *testing.T) {
	team := unbootstrapped(t)
	team.administer("CREATE DATABASE {db} TEMPLATE template0 ENCODING 'LATIN1' LOCALE 'C'")
	team.exec(pythonTables)

	f := workspace(t)
	s := &source{address: team.url("postgres"), exec: team.exec}
	s.project(1, "billing", f.dir)
	s.exec(`INSERT INTO scribe_entries (id, project_id, ts, message) VALUES ('a', 1, '2026-01-05 09:00:01 UTC', 'Caf' || chr(233))`)

	f.imports(s.address, "--commit")
	contains(t, f.read(progressLog), "Café\n")
}
