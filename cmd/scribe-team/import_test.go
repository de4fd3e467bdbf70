package main

import (
	"crypto/sha256"
	"database/sql"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"scribe/cmd/scribe-team/internal/importer"
	"scribe/store"
	"scribe/store/logs"
)

// pythonTables suits both databases. Its columns are in another order than the reader names them.
const pythonTables = `
	CREATE TABLE scribe_projects (tags text, id integer PRIMARY KEY, repo_root text, name text, progress_log_path text,
		created_at timestamptz, updated_at timestamptz, status text, description text, meta text);
	CREATE TABLE scribe_entries (raw_line text, id text PRIMARY KEY, project_id integer, ts text, ts_iso timestamptz,
		emoji text, agent text, message text, meta jsonb, sha256 text);`

func pythonLine(project string, second int, body string) string {
	return fmt.Sprintf("[✅] [2026-01-05 09:00:%02d UTC] [Agent: ana] [Project: %s] %s", second, project, body)
}

// source is a database of the Python Scribe's.
type source struct {
	address string
	exec    func(sql string, args ...any)
	rows    int
}

// workspace is a git repository with no record, and no team database.
func workspace(t *testing.T) folder {
	dir, err := filepath.EvalSymlinks(t.TempDir())
	check(t, err)
	f := folder{t, dir, ""}
	f.must("git", "init", "--quiet", "--initial-branch=main")
	return f
}

// sqliteSource stays open, as a running server's would, with all its rows in the write-ahead log.
func sqliteSource(t *testing.T) *source {
	file := filepath.Join(t.TempDir(), "old #1.db")
	db, err := sql.Open("sqlite", file)
	check(t, err)
	db.SetMaxOpenConns(1)
	t.Cleanup(func() { check(t, db.Close()) })

	s := &source{address: file, exec: func(query string, args ...any) {
		_, err := db.Exec(query, args...)
		check(t, err)
	}}
	s.exec("PRAGMA journal_mode = WAL; PRAGMA wal_autocheckpoint = 0; PRAGMA synchronous = OFF;" + pythonTables)
	return s
}

func (t team) postgresSource(schema string) *source {
	t.administer("CREATE DATABASE {db}")
	t.exec(fmt.Sprintf("CREATE SCHEMA IF NOT EXISTS %[1]s; ALTER DATABASE %[2]s SET search_path = %[1]s", schema, t.database))
	t.exec(pythonTables)
	t.exec(fmt.Sprintf("ALTER DATABASE %[1]s SET TimeZone = 'Asia/Kolkata'; ALTER DATABASE %[1]s SET DateStyle = 'German'", t.database))
	return &source{address: t.url("postgres"), exec: t.exec}
}

func (s *source) project(id int, name, root string) {
	s.exec(`INSERT INTO scribe_projects (id, name, repo_root, created_at, updated_at)
		VALUES ($1, $2, $3, '2025-10-01 08:00:00+00:00', '2026-01-06T10:00:00.5Z')`, id, name, root)
}

func (s *source) entries(project int, lines ...string) {
	for _, line := range lines {
		s.rows++
		s.exec(`INSERT INTO scribe_entries (id, project_id, raw_line, sha256) VALUES ($1, $2, $3, $4)`,
			fmt.Sprint("row", s.rows), project, line, fmt.Sprintf("%x", sha256.Sum256([]byte(line))))
	}
}

func (f folder) imports(args ...string) importResult {
	f.Helper()
	result := reply[importResult](f, append([]string{"import"}, args...)...)
	equal(f, "the import's error", result.Error, "")
	return result
}

// fingerprint covers the name, time and bytes of every file below a folder, but for git's own.
func fingerprint(t testing.TB, dir string) (all string) {
	check(t, filepath.WalkDir(dir, func(file string, entry fs.DirEntry, err error) error {
		if err == nil && entry.Name() == ".git" {
			return fs.SkipDir
		}
		if err != nil || entry.IsDir() {
			return err
		}

		content, err := os.ReadFile(file)
		check(t, err)
		info, err := entry.Info()
		all += fmt.Sprintf("%s %v %x\n", file, info.ModTime(), sha256.Sum256(content))
		return err
	}))
	return all
}

func movesIn(t *testing.T, s *source) {
	f := workspace(t)
	inFiles := pythonLine("billing", 1, "In both | log_type=progress")
	onlyInSource := pythonLine("billing", 2, `[ID: 0123456789abcdef0123456789abcdef] A template; C:\new | reasoning={"why": "a; b"} `)
	docUpdate := pythonLine("billing", 3, "Doc update | action=append; doc=plan; section=; log_type=doc_updates")
	ofNew := pythonLine("Search (v2)", 4, "Café ¦ 第一章")
	f.write(progressLog, "# 📜 Progress Log — billing\n\n## Entries will populate below"+inFiles)

	s.project(1, "billing", f.dir+"/")
	s.project(2, "Search (v2)", f.dir)
	s.project(3, "elsewhere", "/home/bo/other")
	s.project(4, "empty", f.dir)
	s.exec(`UPDATE scribe_projects SET status = 'blocked', description = 'Takes money', tags = 'api, money,' WHERE id < 3`)
	s.entries(1, onlyInSource, inFiles, docUpdate)
	s.entries(2, ofNew, ofNew)
	s.entries(3, pythonLine("elsewhere", 5, "Not ours"))

	before := fingerprint(t, f.dir)
	equal(t, "the preview", f.imports(s.address).Entries, importer.Counts{Source: 5, Present: 1, Repeats: 1, Added: 3, InFiles: 1})
	equal(t, "the files after a preview", fingerprint(t, f.dir), before)

	result := f.imports(s.address, "--commit")
	equal(t, "the counts", result.Entries, importer.Counts{Source: 5, Present: 1, Repeats: 1, Added: 3, InFiles: 5})
	equal(t, "other roots and warnings", fmt.Sprint(result.OtherRoots, result.Warnings), "[/home/bo/other] []")
	contains(t, f.read(progressLog), inFiles+"\n", "\n"+onlyInSource+"\n")
	contains(t, f.read(projectDir+"DOC_LOG.md"), "\n"+docUpdate+"\n")
	equal(t, "the new project's entries", f.scribe("log", "query", "--project", "Search (v2)", "--fields", "raw_line"), ofNew+"\n")
	for _, name := range []string{"billing", "Search (v2)"} {
		contains(t, f.scribe("project", "show", name, "--json"), `"blocked"`, `"Takes money"`, `["api","money"]`)
	}
	contains(t, f.read(".scribe/docs/dev_plans/empty/PROJECT.jsonl"), `{"ts":"2025-10-01T08:00:00Z","name":"empty"}`)
	f.scribe("verify")

	before = fingerprint(t, f.dir)
	equal(t, "a repeat", f.imports(s.address, "--commit").Entries, importer.Counts{Source: 5, Present: 5, InFiles: 5})
	equal(t, "the files after a repeat", fingerprint(t, f.dir), before)
}

func TestImportFromSQLite(t *testing.T) {
	t.Parallel()
	movesIn(t, sqliteSource(t))
}

func TestImportFromPostgres(t *testing.T) {
	for _, schema := range []string{"scribe", "public"} {
		t.Run(schema, func(t *testing.T) { movesIn(t, unbootstrapped(t).postgresSource(schema)) })
	}
}

func TestImportBringsNothingBackThatWasRemovedOrChanged(t *testing.T) {
	t.Parallel()
	f, s := workspace(t), sqliteSource(t)
	for id, name := range []string{"billing", "shelved", "dropped"} {
		s.project(id, name, f.dir)
		s.entries(id, pythonLine(name, 1, "Rotated"), pythonLine(name, 2, "Redacted"))
	}
	s.exec(`UPDATE scribe_projects SET status = 'blocked', description = 'Old', tags = 'old'`)
	f.imports(s.address, "--commit")

	redacted, _ := logs.Parse([]byte(pythonLine("billing", 2, "Redacted")))
	f.scribe("project", "use", "billing")
	f.scribe("log", "redact", redacted.ID, "--reason", "Private")
	f.scribe("rotate", "--confirm")
	f.scribe("project", "set", "--status", "complete", "--description", "")
	f.scribe("project", "delete", "shelved", "--confirm")
	f.scribe("project", "delete", "dropped", "--confirm", "--permanent")

	before := fingerprint(t, f.dir)
	result := f.imports(s.address, "--commit")
	equal(t, "the counts", result.Entries, importer.Counts{Source: 6, Present: 1, LeftOut: 5, InFiles: 1})
	equal(t, "the states", result.Projects[1].State+" "+result.Projects[2].State, "archived deleted")
	contains(t, fmt.Sprint(result.Warnings), "keeps the status", "keeps the description")
	equal(t, "the files", fingerprint(t, f.dir), before)
}

func TestImportFindsARepositoryThatLayElsewhere(t *testing.T) {
	t.Parallel()
	f, s := workspace(t), sqliteSource(t)
	s.project(1, "billing", `C:\Users\ana\api`)
	s.project(2, "Billing", "/home/bo/api")
	s.project(3, "C++", "/home/bo/api")
	s.project(4, "C#", "/home/bo/api")
	s.project(5, "../../outside", "/home/bo/api")
	s.exec(`UPDATE scribe_projects SET progress_log_path = '/home/bo/api/README.md' WHERE id = 3`)
	s.exec(`UPDATE scribe_projects SET progress_log_path = '/home/bo/api/notes/work.md' WHERE id = 4`)
	for id := range 5 {
		s.entries(id+1, pythonLine("any", id, "Work"))
	}
	f.write("README.md", "# API\n")
	f.write("notes/work.md", pythonLine("any", 3, "Work")+"\n")

	contains(t, f.fails("NO_PROJECT", "import", s.address).Suggestion, "--from-root", "/home/bo/api")
	f.fails("NO_PROJECT", "import", s.address, "--from-root", "/home/bo/api", "--from-root", "/home/bo")

	for _, added := range []int{4, 0} {
		result := f.imports(s.address, "--commit", "--from-root", "c:/users/ana/api/", "--from-root", "/home/bo/api")
		equal(t, "the counts", result.Entries, importer.Counts{Source: 5, Present: 5 - added, Added: added, InFiles: 5})
	}
	folders, err := os.ReadDir(filepath.Join(f.dir, ".scribe/docs/dev_plans"))
	check(t, err)
	equal(t, "projects", len(folders), 4)
	equal(t, "a file that is no log", f.read("README.md"), "# API\n")
}

func TestImportReadsAnEarlyDatabaseWithFewColumns(t *testing.T) {
	t.Parallel()
	f, s := workspace(t), sqliteSource(t)
	s.project(1, "billing", f.dir)
	s.exec(`INSERT INTO scribe_entries (id, project_id, ts, agent, message, meta) VALUES
		('a', 1, '2026-01-05 09:00:01 UTC', 'ana', 'In the log', '{"ok": true}'),
		('b', 1, '2026-01-05T09:00:02Z', 'ana', 'Only here', '{"tries": 3, "area": "api"}'), ('c', 9, '', '', '', '')`)
	for _, column := range []string{"projects DROP status", "projects DROP tags", "projects DROP description", "entries DROP raw_line"} {
		s.exec("ALTER TABLE scribe_" + column)
	}
	f.write(progressLog, pythonLine("billing", 1, "In the log | ok=True")+"\n")

	result := f.imports(s.address, "--commit")
	equal(t, "the counts", result.Entries, importer.Counts{Source: 2, Present: 1, Added: 1, InFiles: 2})
	contains(t, f.read(progressLog), "[ℹ️] [2026-01-05 09:00:02 UTC] [Agent: ana] [Project: billing] Only here | tries=3; area=api\n")
	contains(t, fmt.Sprint(result.Warnings), "other columns", "belong to no project")
}

func TestALineWithBreaksStaysOneEntry(t *testing.T) {
	t.Parallel()
	f, s := workspace(t), sqliteSource(t)
	spilled := pythonLine("billing", 1, "Known | note=one\ntwo")
	f.write(progressLog, spilled+"\n")
	s.project(1, "billing", f.dir)
	s.entries(1, spilled, pythonLine("billing", 2, "First\r\n```\n"+pythonLine("billing", 3, "Quoted")))

	equal(t, "added", f.imports(s.address, "--commit").Entries.Added, 1)
	contains(t, f.read(progressLog), "First\\n```\\n[✅]")
	equal(t, "entries", strings.Count(f.scribe("log", "query", "--jsonl"), "\n"), 2)
}

func TestANULDoesNotMakeTheLogBinary(t *testing.T) {
	t.Parallel()
	f, s := workspace(t), sqliteSource(t)
	s.project(1, "billing", f.dir)
	s.entries(1, pythonLine("billing", 1, "Read a\x00b"))

	for _, added := range []int{1, 0} {
		equal(t, "added", f.imports("sqlite+aiosqlite:///"+s.address, "--commit").Entries.Added, added)
	}
	contains(t, f.read(progressLog), `Read a\x00b`)
}

func TestRowsThatDifferOnlyInMetadataAreBothKept(t *testing.T) {
	t.Parallel()
	f, s := workspace(t), sqliteSource(t)
	s.project(1, "billing", f.dir)
	s.exec(`INSERT INTO scribe_entries (id, project_id, ts, agent, message, meta) VALUES
		('a', 1, '2026-01-05 09:00:01 UTC', 'ana', 'Tested', '{"ok": true, "files": [1, 2], "log_type": "progress"}'),
		('b', 1, '2026-01-05 09:00:01 UTC', 'ana', 'Tested', '{"ok": false}')`)
	f.write(progressLog, pythonLine("billing", 1, "Tested | files=[1, 2]; ok=True")+"\n")

	for _, added := range []int{1, 0} {
		want := importer.Counts{Source: 2, Present: 2 - added, Added: added, InFiles: 2}
		equal(t, "the counts", f.imports(s.address, "--commit").Entries, want)
	}
	contains(t, f.read(progressLog), "Tested | ok=false\n")
}

func TestAnEntryThatDiffersFailsTheComparison(t *testing.T) {
	t.Parallel()
	f, s := workspace(t), sqliteSource(t)
	const id = "0123456789abcdef0123456789abcdef"
	f.write(progressLog, pythonLine("billing", 1, "[ID: "+id+"] Cut sh")+"\n")
	s.project(1, "billing", f.dir)
	s.entries(1, pythonLine("billing", 1, "[ID: "+id+"] Cut short"), pythonLine("billing", 2, "Fine"))
	s.exec(`UPDATE scribe_entries SET raw_line = raw_line || ', edited' WHERE id = 'row2'`)

	result := reply[importResult](f, "import", s.address, "--commit")
	equal(t, "the code", result.Code, "COUNT_MISMATCH")
	equal(t, "the counts", result.Entries, importer.Counts{Source: 2, Added: 1, Differing: 1, InFiles: 1})
	contains(t, fmt.Sprint(result.Warnings), id, "edited: row2")
}

func TestImportFollowsTheSettingsForSecretsAndLayout(t *testing.T) {
	t.Parallel()
	f, s := workspace(t), sqliteSource(t)
	token := "ghp_" + "Zx9Qw3Er7Ty1Ui5Op2As6Df0Gh4Jk8LmNbVc"
	s.project(1, "billing", f.dir)
	s.entries(1, pythonLine("billing", 1, "Used "+token))

	f.write(".scribe/config/scribe.yaml", "secrets: refuse\n")
	refusal := f.fails("SECRET_REFUSED", "import", s.address, "--commit")
	f.write(".scribe/config/scribe.yaml", "log_layout: per-branch\n")
	result := f.imports(s.address, "--commit")
	contains(t, fmt.Sprint(result.Warnings), "secrets")
	equal(t, "the secret is shown", strings.Contains(fmt.Sprint(refusal, result.Warnings), token), false)
	parts, err := filepath.Glob(filepath.Join(f.dir, store.PartsDir(progressLog), "*.md"))
	check(t, err)
	equal(t, "parts", len(parts), 1)
	f.scribe("verify")
	equal(t, "found", result.Entries.InFiles, 1)
}

func TestOverlappingImportsAddEachLineOnce(t *testing.T) {
	t.Parallel()
	f, s := workspace(t), sqliteSource(t)
	s.project(1, "billing", f.dir)
	s.entries(1, pythonLine("billing", 1, "Just once"))

	var runs sync.WaitGroup
	for range 4 {
		runs.Go(func() {
			if out, err := f.command("scribe-team", "import", s.address, "--commit").CombinedOutput(); err != nil {
				t.Errorf("%v: %s", err, out)
			}
		})
	}
	runs.Wait()
	equal(t, "copies", strings.Count(f.read(progressLog), "Just once"), 1)
}
