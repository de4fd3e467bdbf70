//go:build bench

package main

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

func (b *bench) appendTo(repository string) command {
	return in(repository, "scribe", "log", "append", "{n}", "--status", "success", "--meta", "component=api")
}

func (b *bench) appends() {
	empty := b.repository("empty", 0)
	full := b.repository("million", 1_000_000)
	run(full, "scribe", "log", "recent") // It leaves a summary, for which each append then keeps a note.
	commit := in(b.repository("commits", 0), "git", "commit", "--quiet", "--allow-empty", "--message", "{n}")

	t := b.race(200, in(b.dir, "minimal", "minimal.log", "{n}"), b.appendTo(empty), b.appendTo(full), commit)
	b.ratio("log append / lock, append and fsync", t[1], t[0], 3)
	b.show("git commit --allow-empty / the same minimum", t[3], t[0])
	b.ratio("log append at 1,000,000 entries / on a new log", t[2], t[1], 1.1)
}

func (b *bench) queries() {
	full := b.repository("million", 1_000_000)
	query := in(full, "scribe", "log", "query", rareWord)
	recent := in(full, "scribe", "log", "recent")
	t := b.race(15, in(full, "rg", "-ci", rareWord, progressLog), query)
	b.ratio("log query, a rare word in 1,000,000 entries / rg -ci", t[1], t[0], 1.5)
	b.memory("log query", query, 100)
	b.memory("log recent", recent, 100)

	b.resumes(full)
}

// resumes times the commands that keep a summary of the log: after an append, and
// with no summary yet. A busy log also has thousands of decisions, bugs, runs and
// hand-offs, which these commands must decode however the log is indexed.
func (b *bench) resumes(full string) {
	busy := b.busyRepository("busy", 1_000_000)
	old := b.buildFirstRelease()
	search := func(dir string) command { return in(dir, "rg", "-ci", rareWord, progressLog) }
	forget := in(full, "rm", "-rf", ".git/scribe/logs")

	for _, c := range []struct{ name, inRelease1 string }{
		{name: "log recent", inRelease1: "log recent"},
		{name: "status", inRelease1: "status"},
		{name: "prime", inRelease1: "prime"},
		{name: "next", inRelease1: "status"},         // Release 1 told there what is next,
		{name: "log decisions", inRelease1: "prime"}, // and there what was decided.
	} {
		ours := append([]string{"scribe"}, strings.Fields(c.name)...)
		t := b.race(15, search(full), b.appendTo(full), in(full, ours...))
		b.ratio(c.name+" after an append there / rg -ci", t[2], t[0], 1)

		t = b.race(15, search(busy), b.appendTo(busy), in(busy, ours...))
		b.show("the same on a busy log", t[2], t[0])

		t = b.race(5, in(full, append([]string{old}, strings.Fields(c.inRelease1)...)...), forget, in(full, ours...))
		b.ratio("its first run / "+c.inRelease1+" of release 1", t[2], t[0], 1)
	}
}

func (b *bench) patches() {
	repository := b.repository("documents", 0)
	random := rand.New(rand.NewPCG(3, 4))
	var patches []command
	for _, lines := range []int{100, 20_000, 200_000} {
		name := fmt.Sprint("doc", lines)
		document(repository, name, lines, random)
		patches = append(patches, in(repository, "scribe", "doc", "patch", name, "--section", fmt.Sprint("s", lines/20), "--content", "{n}"))
	}
	t := b.race(25, patches...)
	b.ratio("doc patch in 20,000 lines / in 100", t[1], t[0], 4)
	b.ratio("doc patch in 200,000 lines / in 20,000", t[2], t[1], 12)
}

func (b *bench) searches() {
	random := rand.New(rand.NewPCG(5, 6))
	var searches []command
	for _, scale := range []int{1, 10} {
		repository := b.repository(fmt.Sprint("corpus", scale), 10_000*scale)
		for i := range 200 * scale {
			document(repository, fmt.Sprint("doc", i), 100, random)
		}
		searches = append(searches, in(repository, "scribe", "search", "why do card payments time out"))
	}
	t := b.race(15, b.appendTo(b.repository("empty", 0)), searches[0], searches[1])
	b.ratio("search in 10,000 entries and 200 documents / log append", t[1], t[0], 20)
	b.ratio("search in ten times that / the same search", t[2], t[1], 10)
	b.memory("search in ten times that", searches[1], 200)
}
