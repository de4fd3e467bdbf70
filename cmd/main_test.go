package cmd

import (
	"bytes"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

// isolated keeps the user's settings, and git's, out of the tests.
var isolated = map[string]string{
	"GIT_CONFIG_GLOBAL": os.DevNull, "GIT_CONFIG_NOSYSTEM": "1", "GIT_EDITOR": "true",
	"GIT_AUTHOR_NAME": "ana", "GIT_AUTHOR_EMAIL": "ana@example.com", "GIT_COMMITTER_NAME": "ana", "GIT_COMMITTER_EMAIL": "ana@example.com",
	"SCRIBE_CONFIG_DIR": filepath.Join(os.TempDir(), "scribe-has-no-settings"), "SCRIBE_REMINDERS": "false",
	"GORACE": "atexit_sleep_ms=0",

	// Otherwise each commit starts a second git, which looks for something to tidy.
	"GIT_CONFIG_COUNT": "1", "GIT_CONFIG_KEY_0": "maintenance.auto", "GIT_CONFIG_VALUE_0": "false",
}

// TestMain puts this test binary on the PATH as scribe.
func TestMain(m *testing.M) {
	if !strings.HasPrefix(filepath.Base(os.Args[0]), "scribe") {
		for _, pair := range os.Environ() {
			name, _, _ := strings.Cut(pair, "=")
			if strings.HasPrefix(name, "SCRIBE_") || strings.HasPrefix(name, "GIT") || name == "CLAUDE_PROJECT_DIR" {
				_ = os.Unsetenv(name)
			}
		}
		for name, value := range isolated {
			_ = os.Setenv(name, value)
		}
	}
	scribe := func() { os.Exit(Main(os.Args)) }
	testscript.Main(m, map[string]func(){"scribe": scribe, "scribe-server": scribe})
}

// repository is a scratch git repository.
type repository struct {
	*testing.T
	dir string
}

const projectDir = ".scribe/docs/dev_plans/billing/"

// newRepository returns one with the project "billing", committed on main.
func newRepository(t *testing.T, initFlags ...string) repository {
	dir, err := filepath.EvalSymlinks(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	r := repository{t, dir}
	r.must("git", "init", "--quiet", "--initial-branch=main")
	r.must("scribe", append([]string{"init", "billing"}, initFlags...)...)
	r.commit("Start")
	return r
}

func (r repository) command(program string, args ...string) *exec.Cmd {
	cmd := exec.Command(program, args...)
	cmd.Dir = r.dir
	return cmd
}

// must runs a command that has to succeed, and returns its output.
func (r repository) must(program string, args ...string) string {
	r.Helper()
	cmd := r.command(program, args...)
	var stderr bytes.Buffer
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil {
		r.Fatalf("%s %.300q: %v\n%s%s", program, args, err, out, &stderr)
	}
	return string(out)
}

func (r repository) commit(message string) {
	r.Helper()
	r.must("git", "add", "--all")
	r.must("git", "commit", "--quiet", "--allow-empty", "--message", message)
}

func (r repository) read(file string) string {
	r.Helper()
	content, err := os.ReadFile(filepath.Join(r.dir, file))
	if err != nil {
		r.Fatal(err)
	}
	return string(content)
}

func (r repository) write(file, content string) {
	r.Helper()
	file = filepath.Join(r.dir, file)
	if err := os.MkdirAll(filepath.Dir(file), 0o777); err != nil {
		r.Fatal(err)
	}
	if err := os.WriteFile(file, []byte(content), 0o666); err != nil {
		r.Fatal(err)
	}
}

// messages counts how often a query returns each message.
func (r repository) messages(flags ...string) map[string]int {
	r.Helper()
	counts := map[string]int{}
	for line := range strings.Lines(r.must("scribe", append([]string{"log", "query", "--jsonl"}, flags...)...)) {
		var entry struct{ Message string }
		if err := json.Unmarshal([]byte(line), &entry); err != nil {
			r.Fatal(err)
		}
		counts[entry.Message]++
	}
	return counts
}
