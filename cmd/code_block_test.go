package cmd

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/yuin/goldmark"
)

// looseEntries returns the files of the record that render with an entry outside a code block.
func (r repository) looseEntries() (files []string) {
	r.Helper()
	for _, file := range strings.Fields(r.must("git", "ls-files", "--cached", "--others", "--exclude-standard", "*_LOG*.md")) {
		var page bytes.Buffer
		if err := goldmark.Convert([]byte(r.read(file)), &page); err != nil {
			r.Fatal(err)
		}

		shown := 0
		for _, block := range strings.Split(page.String(), "<pre><code")[1:] {
			code, _, _ := strings.Cut(block, "</code></pre>")
			shown += strings.Count(strings.Replace(code, ">", "\n", 1), "\n[")
		}
		if shown != strings.Count(r.read(file), "] [Agent: ") {
			files = append(files, file)
		}
	}
	return files
}

func TestEntriesRenderAsLinesOfText(t *testing.T) {
	t.Parallel()
	for _, layout := range []string{"--per-branch=false", "--per-branch=true"} {
		r := newRepository(t, layout)
		for range 2 {
			for _, message := range []string{"Use List<String>", "stray <!-- tag", "a\ttab and ``` and ````"} {
				r.must("scribe", "log", "append", message)
			}
			r.must("scribe", "log", "append", "shared", "--type=global", "--meta=project=a", "--meta=entry_type=b")
			if loose := r.looseEntries(); loose != nil {
				t.Errorf("%s: %v", layout, loose)
			}
			r.must("scribe", "rotate", "--confirm")
		}

		if out, _ := r.command("git", "grep", "--untracked", "\t", "--", "*_LOG*").Output(); len(out) > 0 || r.messages()["a\ttab and ``` and ````"] != 2 {
			t.Errorf("%s: a tab is stored as it is, or is lost: %s", layout, out)
		}
	}
}

func TestAnOldLogIsBroughtOverWithItsEntriesUntouched(t *testing.T) {
	t.Parallel()
	const line = "[✅] [2025-01-01 10:00:0%d UTC] [Agent: a] [Project: billing] a\ttab\n"
	for _, command := range [][]string{{"doctor", "--fix"}, {"rotate", "--confirm"}} {
		r := newRepository(t)
		r.write(projectDir+"PROGRESS_LOG.md", "# Log\n\n"+fmt.Sprintf(line, 1)+"\nA note.\n"+fmt.Sprintf(line, 2))
		r.commit("Old")
		if r.looseEntries() == nil {
			t.Fatal("the old log renders well")
		}

		r.must("scribe", command...)
		r.must("scribe", "log", "append", "new")
		r.must("scribe", "verify", "--base", "HEAD")
		r.must("git", "grep", "--untracked", "A note.")
		if loose := r.looseEntries(); loose != nil {
			t.Errorf("after %s: %v", command, loose)
		}
	}
}

// Branches log, rotate and merge, and on each a formatter may close the block.
// After the next append, no entry stands outside one.
func TestCodeBlocksSurviveMerges(t *testing.T) {
	const log = projectDir + "PROGRESS_LOG.md"
	for seed := range uint64(seeds(4)) {
		t.Run(fmt.Sprint("seed", seed), func(t *testing.T) {
			t.Parallel()
			r := newRepository(t)
			r.must("git", "branch", "other")
			random := rand.New(rand.NewPCG(seed, 9))
			branches := []string{"main", "other"}

			for step := range 16 {
				side := random.IntN(2)
				r.must("git", "checkout", "--quiet", branches[side])
				switch random.IntN(6) {
				case 0:
					r.must("scribe", "rotate", "--confirm")
				case 1, 2:
					r.must("git", "merge", "--quiet", "--no-edit", branches[1-side])
				}

				r.must("scribe", "log", "append", fmt.Sprint("step ", step))
				if loose := r.looseEntries(); loose != nil {
					t.Fatalf("after step %d:\n%s", step, r.read(loose[0]))
				}
				if random.IntN(2) == 0 {
					r.write(log, r.read(log)+"```\n")
				}
				r.commit("Step")
			}
		})
	}
}

// seeds returns how many random cases to try: fewer under -short.
func seeds(usual int) int {
	if testing.Short() {
		return (usual + 3) / 4
	}
	return usual
}
