//go:build bench

package main

import (
	"fmt"
	"os"
	"path/filepath"
	"time"
)

// html times a page of 100,000 entries in a new browser, from the moment it is
// asked for. It is usable once a first search has shown its entries. The target
// is a time and no ratio, since it is how long a reader will wait.
func (b *bench) html() {
	const (
		entries  = 100_000
		withWord = 2
		rounds   = 5
		target   = 2 * time.Second
	)

	dir := b.repository("html", entries)
	page := filepath.Join(b.dir, "record.html")
	written := b.race(3, in(dir, "scribe", "html", "-o", page))[0]

	stopwatch := filepath.Join(b.dir, "stopwatch")
	run(".", "go", "build", "-tags", "bench", "-o", stopwatch, "./cmd/scribe-html/internal/stopwatch")

	painted := make([]time.Duration, rounds)
	searched := make([]time.Duration, rounds)
	again := make([]time.Duration, rounds)
	for i := range rounds {
		var found int
		must(fmt.Sscan(run(".", stopwatch, page, rareWord), &painted[i], &searched[i], &again[i], &found))
		if found != withWord {
			panic(fmt.Sprintf("the page found %d entries, and not %d", found, withWord))
		}
	}

	usable := median(searched)
	b.report("page of 100,000 entries: opened and searched", milliseconds(usable), usable <= target, fmt.Sprint("at most ", target))

	note := func(what, figure string) { fmt.Printf("  %-6s %-56s %s\n", "", what, figure) }
	note("its overview is painted after", milliseconds(median(painted)))
	note("one more search", milliseconds(median(again)))
	note("writing it", fmt.Sprintf("%s, %.0f MB", milliseconds(written), float64(must(os.Stat(page)).Size())/1e6))
}
