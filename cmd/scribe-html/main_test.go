package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"scribe/cmd"
	"scribe/cmd/internal/tool"
	"scribe/cmd/scribe-html/internal/snapshot"
)

const (
	projectDir  = ".scribe/docs/dev_plans/billing/"
	progressLog = projectDir + "PROGRESS_LOG.md"
)

// TestMain puts this test binary on the PATH as both programs, and keeps the user's settings out of the tests.
func TestMain(m *testing.M) {
	if name := strings.TrimSuffix(filepath.Base(os.Args[0]), ".exe"); name != "scribe" && name != "scribe-html" {
		for _, pair := range os.Environ() {
			name, _, _ := strings.Cut(pair, "=")
			if strings.HasPrefix(name, "SCRIBE_") || strings.HasPrefix(name, "GIT") {
				_ = os.Unsetenv(name)
			}
		}
		for name, value := range map[string]string{
			"GIT_CONFIG_GLOBAL": os.DevNull, "GIT_CONFIG_NOSYSTEM": "1", "GORACE": "atexit_sleep_ms=0", "TZ": "UTC",
			"GIT_AUTHOR_NAME": "test", "GIT_AUTHOR_EMAIL": "test@example.com",
			"GIT_COMMITTER_NAME": "test", "GIT_COMMITTER_EMAIL": "test@example.com",
			"SCRIBE_CONFIG_DIR": filepath.Join(os.TempDir(), "scribe-has-no-settings"), "SCRIBE_REMINDERS": "false",
		} {
			_ = os.Setenv(name, value)
		}
	}
	testscript.Main(m, map[string]func(){"scribe": func() { os.Exit(cmd.Main(os.Args)) }, "scribe-html": main})
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// equal compares as text, so that lists of any kind of string can be held against each other.
func equal(t testing.TB, what string, got, want any) {
	t.Helper()
	if fmt.Sprint(got) != fmt.Sprint(want) {
		t.Errorf("%s:\n got %.2000s\nwant %.2000s", what, fmt.Sprint(got), fmt.Sprint(want))
	}
}

func contains(t testing.TB, what, text, part string) {
	t.Helper()
	if !strings.Contains(text, part) {
		t.Errorf("%s lacks %q:\n%.2000s", what, part, text)
	}
}

// repository is a git repository with the project "billing".
type repository struct {
	testing.TB
	dir string
}

func newRepository(t testing.TB) repository {
	r := repository{TB: t, dir: t.TempDir()}
	r.must("git", "init", "--quiet", "--initial-branch=main")
	r.scribe("init", "billing")
	return r
}

func (r repository) run(program string, args ...string) (stdout, stderr string, code int) {
	r.Helper()
	var out, notes bytes.Buffer
	c := exec.Command(program, args...)
	c.Dir = r.dir
	c.Stdout = &out
	c.Stderr = &notes

	if err := c.Run(); c.ProcessState == nil {
		r.Fatal(err)
	}
	return out.String(), notes.String(), c.ProcessState.ExitCode()
}

func (r repository) must(program string, args ...string) string {
	r.Helper()
	stdout, stderr, code := r.run(program, args...)
	if code != 0 {
		r.Fatalf("%s %.200q: exit %d\n%.2000s%s", program, args, code, stdout, stderr)
	}
	return stdout
}

func (r repository) scribe(args ...string) string {
	r.Helper()
	return r.must("scribe", args...)
}

// reply runs a command with --json, whether or not it succeeds.
func reply[R any](r repository, args ...string) (result R) {
	r.Helper()
	stdout, stderr, _ := r.run("scribe", append([]string{"--json"}, args...)...)
	if err := json.Unmarshal([]byte(stdout), &result); err != nil {
		r.Fatalf("scribe %q: %v\n%.2000s%s", args, err, stdout, stderr)
	}
	return result
}

// log appends an entry, and returns its ID.
func (r repository) log(message string, flags ...string) string {
	r.Helper()
	logged := reply[struct {
		tool.Reply
		ID string
	}](r, append([]string{"log", "append", message}, flags...)...)

	if logged.ID == "" {
		r.Fatalf("log %q: %+v", message, logged)
	}
	return logged.ID
}

func (r repository) commit() {
	r.must("git", "add", "--all")
	r.must("git", "commit", "--quiet", "--message", "Work")
}

func (r repository) read(file string) string {
	r.Helper()
	content, err := os.ReadFile(filepath.Join(r.dir, file))
	check(r, err)
	return string(content)
}

func (r repository) write(file, content string) {
	r.Helper()
	check(r, os.MkdirAll(filepath.Dir(filepath.Join(r.dir, file)), 0o777))
	check(r, os.WriteFile(filepath.Join(r.dir, file), []byte(content), 0o666))
}

// snapshot returns the data of the page that some flags give.
func (r repository) snapshot(flags ...string) (taken snapshot.Snapshot) {
	r.Helper()
	_, data, _ := strings.Cut(r.scribe(append([]string{"html"}, flags...)...), `id="record">`)
	data, _, _ = strings.Cut(data, "</script>")
	check(r, json.Unmarshal([]byte(data), &taken))
	return taken
}

// story is a record with one of everything, on a branch that has left main.
type story struct {
	repository
	first, second, standing string // A chain of decisions.
}

const storyChecklist = `# Checklist

## Build
- [ ] Agree on the limits <!-- ID: limits -->
- [ ] Keep an old promise <!-- ID: old -->
- [ ] Retry charges <!-- ID: retry -->
- [ ] Park dead charges <!-- ID: park -->

## Release
- [ ] Launch <!-- ID: launch -->
`

func newStory(t testing.TB) story {
	s := story{repository: newRepository(t)}
	s.scribe("init", "search")
	s.log("Index the café's menu", "--agent", "indexer", "--status", "success", "--time", "2026-03-03 12:00:00", "--about", "search/index.go")
	s.scribe("project", "use", "billing")

	s.write(projectDir+"CHECKLIST.md", storyChecklist)
	s.write(projectDir+"NOTES.md", "# Notes\n\nSee [the release](CHECKLIST.md#release).\n\n| A | B |\n|---|--:|\n| `x` | **y** |\n")
	s.scribe("doc", "checklist", "--item", "launch", "--needs", "park")
	s.scribe("doc", "check", "limits", "--proof", "Agreed in review")

	s.first = s.log("Retry in the request", "--agent", "planner", "--status", "decision", "--time", "2026-03-01 09:00:00")
	s.second = s.log("Retry at night", "--agent", "planner", "--status", "decision", "--time", "2026-03-02 23:59:59", "--supersedes", s.first)
	s.log("The gateway timed out", "--agent", "Builder", "--status", "error", "--time", "2026-03-03 00:00:00", "--about", "billing/gateway.go")
	s.log("Tidy the folder", "--agent", "builder", "--time", "2026-03-04 10:00:00", "--about", "billing", "--meta", "ticket=PAY-7")
	s.log("Refunds are paid twice", "--agent", "tester", "--status", "bug", "--time", "2026-03-05 10:00:00")
	s.scribe("run", "--agent", "tester", "--check", "old", "--", "git", "--version")
	s.commit()

	s.must("git", "switch", "--quiet", "--create", "queue")
	s.write("billing/queue.go", "package billing\n")
	s.standing = s.log("Retry from a queue", "--agent", "builder", "--status", "decision", "--supersedes", s.second,
		"--why", "It must outlive a deploy", "--next", "Park what is dead")
	s.scribe("run", "--agent", "tester", "--check", "retry", "--", "git", "status", "--short")
	return s
}
