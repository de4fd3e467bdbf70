package main

import (
	"strings"
	"testing"

	"scribe/store/logs"
)

const messageWithBar = "Ran env | LANG=C sort"

func sourceWithBar(t *testing.T, root string) *source {
	s := sqliteSource(t)
	s.project(1, "billing", root)
	s.exec(`INSERT INTO scribe_entries (id, project_id, ts, emoji, agent, message)
		VALUES ('a', 1, '2026-01-05 09:00:01 UTC', '✅', 'ana', $1)`, messageWithBar)
	return s
}

func TestARebuiltMessageWithABarIsImportedOnce(t *testing.T) {
	t.Parallel()
	f := workspace(t)
	s := sourceWithBar(t, f.dir)
	equal(t, "added", f.imports(s.address, "--commit").Entries.Added, 1)
	equal(t, "added again", f.imports(s.address, "--commit").Entries.Added, 0)

	var entry logs.Entry
	for line := range strings.Lines(f.read(progressLog)) {
		if e, ok := logs.Parse([]byte(line)); ok {
			entry = e
		}
	}
	equal(t, "the message", entry.Message, messageWithBar)

	f.scribe("log", "redact", entry.ID, "--reason", "Private")
	equal(t, "left out after a redaction", f.imports(s.address, "--commit").Entries.LeftOut, 1)
}

func TestARebuiltMessageWithABarIsFoundAsThePythonScribeWroteIt(t *testing.T) {
	t.Parallel()
	f := workspace(t)
	s := sourceWithBar(t, f.dir)
	line := pythonLine("billing", 1, messageWithBar)
	f.write(progressLog, "# 📜 Progress Log — billing\n\n"+line+"\n")
	equal(t, "added", f.imports(s.address, "--commit").Entries.Added, 0)

	entry, _ := logs.Parse([]byte(line))
	f.scribe("log", "redact", entry.ID, "--reason", "Private")
	equal(t, "left out after a redaction", f.imports(s.address, "--commit").Entries.LeftOut, 1)
}
