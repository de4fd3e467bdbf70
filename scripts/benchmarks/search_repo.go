//go:build bench

package main

import (
	"bufio"
	"fmt"
	"math/rand/v2"
	"os/exec"
	"path/filepath"
	"strings"
	"time"
)

// repoSearches times a search of a repository that has history and pages, but no record.
func (b *bench) repoSearches() {
	repository := filepath.Join(b.dir, "pages")
	run(b.dir, "git", "init", "--quiet", "--initial-branch=main", repository)
	commitPages(repository, 10_000, 500)

	t := b.race(5, in(repository, "scribe", "search", "--repo", "retry a slow payment"), in(repository, "git", "log", "--grep=payment"))
	b.report("search --repo in 10,000 commits and 500 pages", milliseconds(t[0]), t[0] < time.Second, "under 1 s")
	b.show("the same, against git log --grep", t[0], t[1])
}

// commitPages makes commits with bodies of 40 words. The first ones each add a page of 1,000 words.
func commitPages(repository string, commits, pages int) {
	cmd := exec.Command("git", "fast-import", "--quiet")
	cmd.Dir = repository
	pipe := must(cmd.StdinPipe())
	check(cmd.Start())

	out := bufio.NewWriter(pipe)
	random := rand.New(rand.NewPCG(9, 10))
	for i := range commits {
		message := sentence(random, 7) + "\n\n" + sentence(random, 40) + "\n\nSigned-off-by: bench <bench@example.com>\n"
		must(fmt.Fprintf(out, "commit refs/heads/main\ncommitter bench <bench@example.com> %d +0000\n", 1767225600+i))
		must(fmt.Fprintf(out, "data %d\n%s\n", len(message), message))
		if i >= pages {
			continue
		}

		var page strings.Builder
		for range 10 {
			page.WriteString("## " + sentence(random, 3) + "\n\n" + sentence(random, 97) + "\n\n")
		}
		must(fmt.Fprintf(out, "M 644 inline docs/page%d.md\ndata %d\n%s\n", i, page.Len(), page.String()))
	}

	check(out.Flush())
	check(pipe.Close())
	check(cmd.Wait())
	run(repository, "git", "reset", "--quiet", "--hard")
}
