//go:build bench

package main

import (
	"fmt"
	"os"
	"path/filepath"
)

// firstRelease is the commit whose hook no later one may be slower than.
const firstRelease = "1528a15"

func (b *bench) verifies() {
	old := b.buildFirstRelease()
	small := b.readyToCommit("hook-small", 100, true)
	rotated := b.readyToCommit("hook-rotated", 100_000, true)
	long := b.readyToCommit("hook-long", 100_000, false)

	for _, hook := range []struct{ what, dir string }{{"100 entries", small}, {"100,000 live entries", long}} {
		t := b.race(25, in(hook.dir, "scribe", "verify", "--staged"), in(hook.dir, old, "verify", "--staged"))
		b.ratio("verify --staged, "+hook.what+" / release 1", t[0], t[1], 1)
	}

	// A hook's cost should follow the change, once the log is rotated as it is due to be.
	t := b.race(25, in(small, "scribe", "verify", "--staged"), in(rotated, "scribe", "verify", "--staged"))
	b.ratio("verify --staged after 100,000 entries / after 100", t[1], t[0], 1.5)

	few := b.withNewProjects(50)
	many := b.withNewProjects(200)
	for _, name := range []string{"verify", "report"} {
		t := b.race(5, in(few, "scribe", name, "--base", "main"), in(many, "scribe", name, "--base", "main"))
		b.ratio(name+" --base, 200 new projects / 50", t[1], t[0], 5)
	}
}

func (b *bench) buildFirstRelease() string {
	source := filepath.Join(b.dir, "release-1")
	if _, err := os.Stat(source); err == nil {
		return filepath.Join(source, "scribe") // Another group has built it.
	}

	check(os.Mkdir(source, 0o777))
	run(".", "git", "archive", "--output", source+".tar", firstRelease)
	run(source, "tar", "-xf", source+".tar")
	run(source, "env", "CGO_ENABLED=0", "go", "build", "-trimpath", "-ldflags", "-s -w", "-o", "scribe", ".")
	return filepath.Join(source, "scribe")
}

func commitAll(dir string) {
	run(dir, "git", "add", "--all")
	run(dir, "git", "commit", "--quiet", "--message", "Change")
}

// readyToCommit returns a repository in which one new entry is staged.
func (b *bench) readyToCommit(name string, entries int, rotate bool) string {
	dir := b.repository(name, entries)
	if rotate {
		run(dir, "scribe", "rotate", "--confirm")
	}
	commitAll(dir)

	run(dir, "scribe", "log", "append", "One more")
	run(dir, "git", "add", "--all")
	return dir
}

func (b *bench) withNewProjects(count int) string {
	dir := b.repository(fmt.Sprint("projects", count), 0)
	commitAll(dir)
	run(dir, "git", "checkout", "--quiet", "-b", "work")

	for i := range count {
		run(dir, "scribe", "init", fmt.Sprint("project", i))
		run(dir, "scribe", "log", "append", "Started")
	}
	commitAll(dir)
	return dir
}
