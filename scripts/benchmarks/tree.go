//go:build bench

package main

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
)

// linux returns the Linux source as a repository with nothing added.
func (b *bench) linux() string {
	if dir := os.Getenv("LINUX_SOURCE"); dir != "" {
		return dir
	}

	run(b.dir, "tar", "-xf", "/usr/src/linux-source-6.1.tar.xz")
	dir := filepath.Join(b.dir, "linux-source-6.1")

	// Debian closes the .gitignore with a block that hides everything.
	rules, _, _ := bytes.Cut(must(os.ReadFile(filepath.Join(dir, ".gitignore"))), []byte("\n/*\n"))
	check(os.WriteFile(filepath.Join(dir, ".gitignore"), append(rules, '\n'), 0o666))

	run(dir, "git", "init", "--quiet")
	run(dir, "sync")
	return dir
}

func (b *bench) trees() {
	dir := b.linux()
	fd := "fd"
	if _, err := exec.LookPath(fd); err != nil {
		fd = "fdfind"
	}

	whole := in(dir, "scribe", "tree", "--expand-large")
	t := b.race(9, whole, in(dir, "git", "ls-files", "-o", "--exclude-standard"), in(dir, fd), in(dir, "rg", "--files"))
	b.ratio("tree of Linux / the fastest of git, fd and rg", t[0], min(t[1], t[2], t[3]), 1)
	b.memory("tree of Linux", whole, 100)

	const rare = "lockdep_assert_cpus_held"
	t = b.race(21, in(dir, "scribe", "file", "search", rare, "--max-file-size-mb", "100"), in(dir, "rg", "-F", rare, "."))
	b.ratio("file search in Linux / rg", t[0], t[1], 1.1)
}
