package main

import (
	"strings"
	"testing"
)

func TestTagsMayBeAPostgresArray(t *testing.T) {
	s := unbootstrapped(t).postgresSource("scribe")
	f := workspace(t)
	s.project(1, "billing", f.dir)
	s.exec(`ALTER TABLE scribe_projects ALTER tags TYPE text[] USING ARRAY['a', 'b c', NULL, 'd,e']`)

	f.imports(s.address, "--commit")
	contains(t, f.read(strings.Replace(progressLog, "PROGRESS_LOG.md", "PROJECT.jsonl", 1)), `["a","b c","d,e"]`)
}
