//go:build bench

package main

import (
	"os"
	"path/filepath"
	"time"
)

// evidence times all that "scribe run" adds to a command: both looks at the code, and the entry.
func (b *bench) evidence() {
	// A copy, since a run needs a record and a commit.
	dir := filepath.Join(b.dir, "linux-with-record")
	run(b.dir, "cp", "-R", b.linux(), dir)
	if _, err := os.Stat(filepath.Join(dir, ".git")); err != nil {
		run(dir, "git", "init", "--quiet")
	}
	run(dir, "scribe", "init", "bench")

	// Git reads again whatever is as new as its index.
	time.Sleep(time.Second)
	run(dir, "git", "add", "--all")
	run(dir, "git", "-c", "gc.auto=0", "commit", "--quiet", "--allow-empty", "--message", "Start")
	run(dir, "sync")

	measure := func(what string) {
		t := b.race(21, in(dir, "scribe", "run", "--", "true"), in(dir, "true"), in(dir, "git", "status"))
		b.ratio(what, t[0]-t[1], t[2], 2)
	}
	measure("what run adds in Linux / git status")

	sources := must(filepath.Glob(filepath.Join(dir, "kernel", "*.c")))
	for _, file := range sources[:50] {
		check(os.WriteFile(file, append(must(os.ReadFile(file)), "/* Edited. */\n"...), 0o666))
	}
	measure("the same, with 50 files edited")
}
