//go:build bench

// Command benchmarks measures scribe against its speed targets. Each target is
// a ratio of two things that are timed in turns, so that a busy machine slows
// both alike. It exits 1 if a target is missed or could not be measured.
package main

import (
	"fmt"
	"log"
	"os"
	"path/filepath"
	"slices"
)

var groups = []struct {
	name, needs string
	run         func(*bench)
}{
	{"append", "", (*bench).appends},
	{"hook", "", (*bench).editHook},
	{"query", "ripgrep, and this repository's history", (*bench).queries},
	{"mcp", "npm", (*bench).server},
	{"patch", "", (*bench).patches},
	{"tree", "ripgrep, fd-find and linux-source-6.1, or an unpacked tree in LINUX_SOURCE", (*bench).trees},
	{"history", "", (*bench).history},
	{"verify", "this repository's history, to build release 1", (*bench).verifies},
	{"evidence", "the Linux source, as for tree", (*bench).evidence},
	{"search", "", (*bench).searches},
	{"repo", "", (*bench).repoSearches},
	{"where", "ripgrep, and the Linux source as for tree", (*bench).wheres},
	{"html", "chromium", (*bench).html},
	{"team", "postgresql", (*bench).team},
}

// bench is one run. It has the release build on its PATH.
type bench struct {
	dir    string // Holds every file of the run.
	missed int
}

func main() {
	log.SetFlags(0)
	known := make([]string, len(groups))
	for i, group := range groups {
		known[i] = group.name
	}

	chosen := os.Args[1:]
	if slices.ContainsFunc(chosen, func(name string) bool { return !slices.Contains(known, name) }) {
		fmt.Println("usage: scripts/bench [GROUP...]\n\nThe groups, and what they need besides Go, git and GNU time:")
		for _, group := range groups {
			fmt.Printf("  %-8s %s\n", group.name, group.needs)
		}
		os.Exit(2)
	}

	b := &bench{dir: must(os.MkdirTemp("", "scribe-bench"))}
	b.guarded(b.build)
	for _, group := range groups {
		if len(chosen) == 0 || slices.Contains(chosen, group.name) {
			fmt.Printf("\n%s\n", group.name)
			b.guarded(func() { group.run(b) })
		}
	}

	if err := os.RemoveAll(b.dir); err != nil || b.missed > 0 {
		os.Exit(1)
	}
}

// guarded lets one group fail, for a missing tool say, and the rest go on.
func (b *bench) guarded(run func()) {
	defer func() {
		if failure := recover(); failure != nil {
			fmt.Println("  NOT MEASURED:", failure)
			b.missed++
		}
	}()
	run()
}

func (b *bench) build() {
	bin := filepath.Join(b.dir, "bin")
	run(".", "scripts/build", bin)
	run(".", "env", "CGO_ENABLED=0", "go", "build", "-tags", "bench", "-trimpath", "-ldflags", "-s -w",
		"-o", bin, "./scripts/benchmarks/minimal")

	for name, value := range map[string]string{
		"PATH":                bin + string(filepath.ListSeparator) + os.Getenv("PATH"),
		"SCRIBE_CONFIG_DIR":   b.dir,
		"GIT_AUTHOR_NAME":     "bench",
		"GIT_AUTHOR_EMAIL":    "bench@example.com",
		"GIT_COMMITTER_NAME":  "bench",
		"GIT_COMMITTER_EMAIL": "bench@example.com",
	} {
		check(os.Setenv(name, value))
	}
}
