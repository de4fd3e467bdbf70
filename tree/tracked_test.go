package tree_test

import (
	"testing"

	"scribe/tree"
)

func TestTrackedFilesAreListedThoughAPatternMatches(t *testing.T) {
	root := repository(t, ".gitignore: *.log\ngen/", "kept.log", "loose.log", "gen/deep/kept.go", "gen/deep/loose.go", "gen/other/loose.go",
		"internal/build/kept.go", "src/env/kept.py", "dist/loose.js", ".github/kept.yml")
	tracked := func(paths ...string) func() []string {
		return func() []string { return paths }
	}
	all := tracked("src/env/kept.py", "kept.log", "gen/deep/kept.go", "internal/build/kept.go", ".github/kept.yml", "gen/deleted.go")

	expect(t, scan(t, root, tree.Options{}), ".gitignore")
	expect(t, scan(t, root, tree.Options{Tracked: all}), ".gitignore gen/deep/kept.go internal/build/kept.go kept.log src/env/kept.py")
	expect(t, scan(t, root, tree.Options{Tracked: all, Ignore: []string{"env", "*.go"}}), ".gitignore kept.log")

	expect(t, scan(t, root+"/gen", tree.Options{Tracked: tracked("deep/kept.go")}), "deep/kept.go")
	expect(t, scan(t, root+"/gen/other", tree.Options{Tracked: tracked()}), "", "ignored_directory")
}

func TestTheIndexIsNotAskedForIfNothingIsHidden(t *testing.T) {
	options := tree.Options{Tracked: func() []string {
		t.Error("it was asked for")
		return nil
	}}
	expect(t, scan(t, repository(t, "src/a.go"), options), "src/a.go")
}
