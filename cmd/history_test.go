package cmd

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"scribe/store/logs"
)

// Three branches log and rotate at random, and merge, squash and rebase. Each
// must then have exactly the entries that it took in.
func TestRandomHistoriesLoseAndRepeatNothing(t *testing.T) {
	if testing.Short() {
		t.Skip("it runs some hundred commands for each seed")
	}

	for seed := range uint64(6) {
		t.Run(fmt.Sprint("seed", seed), func(t *testing.T) {
			t.Parallel()
			perBranch := seed%2 == 1
			r := newRepository(t, fmt.Sprint("--per-branch=", perBranch))
			if perBranch {
				r.write(".git/info/attributes", "* !merge\n") // As on GitHub.
			}
			random, branches := rand.New(rand.NewPCG(seed, 5)), []string{"main", "a", "b"}
			has := map[string]map[string]int{"main": {}, "a": {}, "b": {}}
			r.must("git", "branch", "a")
			r.must("git", "branch", "b")
			for step := range 24 {
				random.Shuffle(len(branches), func(i, j int) { branches[i], branches[j] = branches[j], branches[i] })
				ours, theirs := branches[0], branches[1]
				r.must("git", "checkout", "--quiet", ours)
				switch random.IntN(10) {
				case 0, 1:
					r.must("scribe", "rotate", "--confirm")
				case 2, 3:
					r.must("git", "merge", "--quiet", "--no-edit", theirs)
					maps.Copy(has[ours], has[theirs])
				case 4:
					r.must("git", "rebase", "--quiet", theirs)
					maps.Copy(has[ours], has[theirs])
				case 5:
					r.must("git", "merge", "--quiet", "--squash", theirs)
					maps.Copy(has[ours], has[theirs])
				default:
					r.must("scribe", "log", "append", fmt.Sprint("step ", step))
					has[ours][fmt.Sprint("step ", step)] = 1
				}
				r.commit(fmt.Sprint("Step ", step))
				if got := r.messages(); !maps.Equal(got, has[ours]) {
					t.Fatalf("after step %d, %s has %v, not %v", step, ours, got, has[ours])
				}
				r.must("scribe", "verify", "--base", theirs)
			}
		})
	}
}

func TestAnyTamperingFailsTheProof(t *testing.T) {
	t.Parallel()
	r := newRepository(t)
	r.must("scribe", "log", "append", "--split", "one\ntwo\nthree")
	r.must("scribe", "rotate", "--confirm")
	r.must("scribe", "log", "append", "--split", "four\nfive\nsix")
	r.commit("Log")
	files := strings.Fields(r.must("git", "ls-files", projectDir+"PROGRESS_LOG*"))
	// forge changes an entry's words, and gives it a checksum that fits.
	forge := func(line string) string {
		e, _ := logs.Parse([]byte(line))
		e.Message = "forged"
		forged, err := logs.Seal(e)
		if err != nil {
			t.Fatal(err)
		}
		return forged.Line + "\n"
	}
	random := rand.New(rand.NewPCG(2, 3))
	for round := range 20 {
		file := files[round%2]
		original := r.read(file)
		lines := slices.Collect(strings.Lines(original))
		at := slices.IndexFunc(lines, func(line string) bool { return line[0] == '[' }) + random.IntN(3)
		inLine := random.IntN(len(lines[at]) - 2)
		switch round / 4 {
		case 0:
			lines[at] = lines[at][:inLine] + "~" + lines[at][inLine+1:]
		case 1:
			lines[at] = ""
		case 2:
			lines = append(lines[:at], lines[at][:inLine])
		case 3:
			lines[at] = forge(lines[at])
		default:
			lines = nil
		}
		r.write(file, strings.Join(lines, ""))
		r.must("git", "add", "--all")
		for _, mode := range []string{"--base=HEAD", "--staged"} {
			if out, _ := r.command("scribe", "verify", mode).Output(); !strings.Contains(string(out), "[ENTRY_") {
				t.Errorf("round %d: verify %s finds no loss in:\n%s\n%s", round, mode, strings.Join(lines, ""), out)
			}
		}
		r.write(file, original)
	}
}

func TestPrimeStaysSmallAndCountsWhatItLeavesOut(t *testing.T) {
	t.Parallel()
	r := newRepository(t)
	long := strings.Repeat("word \x1b", 100)
	var checklist, entries strings.Builder
	for i := range 500 {
		status := logs.Statuses()[i%6]
		fmt.Fprintf(&entries, `{"message": "%d %s", "status": %q, "agent": %q}`+"\n", i, strings.ReplaceAll(long, "\x1b", `\u001b`), status, strings.Repeat("a", 99))
		if r.write(fmt.Sprintf("src/folder%d/file%d.go", i%40, i), ""); i < 200 {
			fmt.Fprintf(&checklist, "- [ ] %d %s <!-- ID: %s%d -->\n", i, long, strings.Repeat("i", 80), i)
		}
	}
	r.write(projectDir+"CHECKLIST.md", checklist.String())
	r.write("entries.jsonl", entries.String())
	r.must("scribe", "log", "append", "--items", "entries.jsonl")
	r.must("scribe", "project", "set", "--description", long)
	for _, form := range []string{"--format=readable", "--hook-json", "--json"} {
		if out := r.must("scribe", "prime", form); len(out) >= 10_000 {
			t.Errorf("prime %s has %d bytes", form, len(out))
		}
	}
	out := r.must("scribe", "prime")
	if !strings.Contains(out, "and 184 more") || strings.Index(out, "## Open items") > strings.Index(out, "## Recent") {
		t.Errorf("the open items are not first, or not counted:\n%s", out)
	}
}

func TestDriftingPlansBringAReminder(t *testing.T) {
	t.Parallel()
	r := newRepository(t)
	old := time.Now().AddDate(0, 0, -9)
	for _, name := range []string{"ARCHITECTURE_GUIDE.md", "PHASE_PLAN.md", "CHECKLIST.md"} {
		if err := os.Chtimes(filepath.Join(r.dir, projectDir, name), old, old); err != nil {
			t.Fatal(err)
		}
	}
	cmd := r.command("scribe", "log", "append", "work", "--json")
	cmd.Env = append(os.Environ(), "SCRIBE_REMINDERS=true")
	if out, err := cmd.Output(); err != nil || !strings.Contains(string(out), "last updated 9 days ago") {
		t.Errorf("got %s, %v", out, err)
	}
}
