package cmd

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

const summaries = ".git/scribe/logs"

// withLongLog returns a repository whose committed log is long enough for a summary.
func withLongLog(t *testing.T, initFlags ...string) repository {
	r := newRepository(t, initFlags...)
	r.must("scribe", "log", "append", "Use a queue", "--status", "decision", "--next", "Drain it")
	r.must("scribe", "log", "append", "Paid twice", "--status", "bug")

	var items strings.Builder
	for i := range 300 {
		fmt.Fprintf(&items, "{\"message\":\"%d%s\"}\n", i, strings.Repeat(" word", 800))
	}
	r.write(".git/items", items.String())
	r.must("scribe", "log", "append", "--items", ".git/items")
	r.commit("Log")
	return r
}

// resumes holds the commands that use a summary to what the log says.
func (r repository) resumes(entries, bugs, decisions int, handOff string) {
	r.Helper()
	for command, want := range map[string][2]string{
		"log recent":    {"pagination.total_count", fmt.Sprint(entries)},
		"prime":         {"total_entries", fmt.Sprint(entries)},
		"status":        {"open_bug_count", fmt.Sprint(bugs)},
		"log decisions": {"count", fmt.Sprint(decisions)},
		"next":          {"hand_offs.0.text", handOff},
	} {
		reply := r.must("scribe", append(strings.Fields(command), "--json")...)
		if got := lookUp(json.RawMessage(reply), want[0]); got != want[1] {
			r.Errorf("%s has the %s %s, want %s", command, want[0], got, want[1])
		}
	}
}

func (r repository) files(pattern string) []string {
	files, err := filepath.Glob(filepath.Join(r.dir, pattern))
	if err != nil {
		r.Fatal(err)
	}
	return files
}

func TestASummaryFollowsTheLogAndStaysOutOfGit(t *testing.T) {
	if testing.Short() {
		t.Skip("it runs some hundred commands on a long log")
	}

	for _, flags := range [][]string{nil, {"--per-branch"}} {
		r := withLongLog(t, flags...)
		r.resumes(302, 1, 1, "Drain it")
		if changed := r.must("git", "status", "--porcelain"); changed != "" || len(r.files(summaries+"/*")) != 1 {
			t.Errorf("reading left %q, and the summaries %q", changed, r.files(summaries+"/*"))
		}

		r.must("git", "switch", "--quiet", "--create", "side")
		r.must("scribe", "log", "append", "Use two queues", "--status", "decision")
		r.commit("Decide")
		r.resumes(303, 1, 2, "Drain it")

		r.must("git", "switch", "--quiet", "main")
		r.must("scribe", "log", "append", "Slow", "--status", "bug")
		r.commit("Find a bug")
		r.must("git", "merge", "--quiet", "--no-edit", "side")
		r.resumes(304, 2, 2, "Drain it")

		// An edit by hand keeps the length, and an append follows it.
		file := strings.TrimSpace(r.must("git", "grep", "--files-with-matches", "Use a queue"))
		r.write(file, strings.Replace(r.read(file), "kind=decision", "kind=question", 1))
		r.must("scribe", "log", "append", "Go on", "--next", "Measure it")
		r.resumes(305, 2, 1, "Measure it")

		r.must("scribe", "rotate", "--confirm")
		r.resumes(305, 2, 1, "Measure it")
	}
}

func TestACommittedSummaryIsNotReadAndAReadOnlyServerSavesNone(t *testing.T) {
	r := withLongLog(t)
	r.must("scribe", "prime")
	saved := r.files(summaries + "/*")[0]
	for _, place := range []string{"scribe/logs/", ".scribe/state/logs/"} {
		r.write(place+filepath.Base(saved), r.read(summaries+"/"+filepath.Base(saved)))
		r.must("git", "add", "--force", place)
	}
	r.commit("Commit the summary")

	clone := repository{T: t, dir: t.TempDir()}
	clone.must("git", "clone", "--quiet", r.dir, ".")
	server := clone.command("scribe", "mcp", "--read-only")
	server.Stdin = strings.NewReader(`{"jsonrpc":"2.0","id":1,"method":"initialize","params":{"protocolVersion":"2025-06-18"}}
{"jsonrpc":"2.0","id":2,"method":"tools/call","params":{"name":"prime","arguments":{}}}
`)
	if out, err := server.Output(); err != nil || !strings.Contains(string(out), "Use a queue") || len(clone.files(summaries)) > 0 {
		t.Fatalf("the server left %q, and said %s (%v)", clone.files(summaries), out, err)
	}

	// A summary that was taken over would have the same secret, and so the same bytes.
	clone.resumes(302, 1, 1, "Drain it")
	theirs, err := os.ReadFile(saved)
	if err != nil || clone.read(summaries+"/"+filepath.Base(saved)) == string(theirs) {
		t.Errorf("the clone has the committed summary (%v)", err)
	}
}
