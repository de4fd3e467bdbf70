package main

import (
	"path/filepath"
	"strings"
	"testing"

	"scribe/cmd/internal/promisetest"
	"scribe/cmd/internal/shell"
)

// None of these lines gets as far as a database.
var wrongLines = []string{
	"psuh", "h", "--version push", "-- push", "--nothing", "push --wach", "push now", "push --interval 1s", "push --name all",
	"push --watch --interval soon", "push --project p", "query -n x", "query -n1 --limit 2", "query a b", "query --regex --exact",
	"show", "show a --version 1 --versions", "restore", "restore a --keep --overwrite", "bootstrap --commit=maybe",
}

func runTeam(env *shell.Env, words []string) int {
	return env.Main(root(env), words)
}

func TestReferenceOfCommandLines(t *testing.T) {
	golden, err := filepath.Abs("../../testdata/golden/team.txt")
	if err != nil {
		t.Fatal(err)
	}
	t.Chdir(t.TempDir())
	t.Setenv("SCRIBE_DB_URL", "postgres:///none?host="+t.TempDir())

	lines := []string{"", "--version", "help push"}
	shell.Walk(root(shell.New()), func(name string, _ *shell.Command) {
		lines = append(lines, strings.TrimSpace(strings.TrimPrefix(name, "scribe team")+" --help"))
	})
	lines = append(lines, promisetest.AlsoAsJSON(wrongLines...)...)

	promisetest.CheckGolden(t, golden, promisetest.Transcript(t, runTeam, lines), *update)
}
