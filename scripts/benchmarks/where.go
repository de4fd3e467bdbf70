//go:build bench

package main

import (
	"os"
	"path/filepath"
	"strings"
	"time"
)

// wheres times scribe where in Linux, first without its cache and then with it.
func (b *bench) wheres() {
	dir := b.committedLinux()
	where := in(dir, "scribe", "where", "cpu hotplug: assert that the lock is held when a static key is enabled")
	rg := in(dir, "rg", "-F", "lockdep_assert_cpus_held", ".")
	forget := in(dir, "rm", "-rf", filepath.Join(dir, ".git", "scribe"))

	t := b.race(3, forget, where, rg)
	b.ratio("first where in Linux / rg", t[1], t[2], 20)
	b.time(forget, 0)
	b.memory("first where in Linux", where, 1000)

	t = b.race(9, where, rg)
	b.ratio("later where in Linux / rg", t[0], t[1], 1)
}

// committedLinux returns a copy of the Linux source with every file committed, since git's index takes time to read too.
func (b *bench) committedLinux() string {
	dir := filepath.Join(b.dir, "committed-linux")
	check(os.Mkdir(dir, 0o777))
	source := b.linux()
	for _, entry := range must(os.ReadDir(source)) {
		if entry.Name() != ".git" {
			run(dir, "cp", "-R", "-P", filepath.Join(source, entry.Name()), ".")
		}
	}

	for _, line := range []string{"init --quiet", "-c core.looseCompression=0 add --all", "-c gc.auto=0 commit --quiet --message Start"} {
		run(dir, append([]string{"git"}, strings.Fields(line)...)...)
	}
	run(dir, "sync")
	time.Sleep(2 * time.Second) // A newer file is not cached.
	return dir
}
