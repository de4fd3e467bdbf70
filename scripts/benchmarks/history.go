//go:build bench

package main

import (
	"bufio"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"time"
)

func (b *bench) history() {
	repository := b.repository("history", 0)
	commitOften(repository, 10_000)

	t := b.race(5, in(repository, "scribe", "why", "src/file7.go"), in(repository, "scribe", "why", "src/file7.go:1"),
		in(repository, "scribe", "why", "src/once.go"))
	for i, what := range []string{"a file of 100 commits", "a line", "a file of one old commit"} {
		b.report("why in 10,000 commits, for "+what, milliseconds(t[i]), t[i] < time.Second/2, "under 0.5 s")
	}
}

// commitOften adds commits that each change one of 100 files and log an entry,
// to a log that is never rotated.
func commitOften(repository string, commits int) {
	run(repository, "git", "add", "--all")
	run(repository, "git", "commit", "--quiet", "--message", "Start")

	cmd := exec.Command("git", "-c", "pack.compression=1", "fast-import", "--quiet")
	cmd.Dir = repository
	pipe := must(cmd.StdinPipe())
	check(cmd.Start())

	out := bufio.NewWriter(pipe)
	random := rand.New(rand.NewPCG(7, 8))
	log := must(os.ReadFile(filepath.Join(repository, progressLog)))

	// The log's versions come first, so that git stores each as a change to the one before.
	for i := range commits {
		log = append(log, entryLine(random, i, sentence(random, 8))...)
		must(fmt.Fprintf(out, "blob\nmark :%d\ndata %d\n%s\n", i+1, len(log), log))
	}

	for i := range commits {
		must(fmt.Fprintf(out, "commit refs/heads/main\ncommitter bench <bench@example.com> %d +0000\ndata 6\nChange\n", 1767225600+i))
		file := fmt.Sprintf("src/file%d.go", i%100)
		if i == 0 {
			file = "src/once.go"
			must(out.WriteString("from refs/heads/main^0\n"))
		}
		code := "// " + sentence(random, 9) + "\n"
		must(fmt.Fprintf(out, "M 644 :%d %s\nM 644 inline %s\ndata %d\n%s\n", i+1, progressLog, file, len(code), code))
	}

	check(out.Flush())
	check(pipe.Close())
	check(cmd.Wait())
	run(repository, "git", "reset", "--quiet", "--hard")
}
