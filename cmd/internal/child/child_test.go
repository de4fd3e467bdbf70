//go:build unix

package child

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestTheExitCodeIsTheOneThatAShellGives(t *testing.T) {
	dir := t.TempDir()
	for name, mode := range map[string]os.FileMode{"no-first-line": 0o755, "not-executable": 0o644} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte("exit 7\n"), mode); err != nil {
			t.Fatal(err)
		}
	}

	for _, c := range []struct {
		words           []string
		code            int
		signal, problem string
	}{
		{words: []string{"sh", "-c", "exit 0"}},
		{words: []string{"sh", "-c", "exit 3"}, code: 3},
		{words: []string{"sh", "-c", "kill -KILL $$"}, code: 137, signal: "SIGKILL"},
		{words: []string{"./no-first-line"}, code: 7},
		{words: []string{"./not-executable"}, code: 126, problem: "permission denied"},
		{words: []string{"./absent"}, code: 127, problem: "command not found"},
		{words: []string{""}, code: 127, problem: "command not found"},
	} {
		outcome := Run(Command{Words: c.words, Dir: dir, Stdout: new(bytes.Buffer), Stderr: new(bytes.Buffer)})

		if outcome.ExitCode != c.code || outcome.Signal != c.signal {
			t.Errorf("%q ends with %d and the signal %q", c.words, outcome.ExitCode, outcome.Signal)
		}
		if (outcome.Problem != nil) != (c.problem != "") || !strings.Contains(outcome.Output, c.problem) {
			t.Errorf("%q has the problem %v and the output %q", c.words, outcome.Problem, outcome.Output)
		}
	}
}

func TestEachStreamIsPassedOnAndKept(t *testing.T) {
	var stdout, stderr bytes.Buffer
	outcome := Run(Command{
		Words:  []string{"sh", "-c", "cat; echo second >&2"},
		Stdin:  strings.NewReader("first\n"),
		Stdout: &stdout,
		Stderr: &stderr,
	})

	if stdout.String() != "first\n" || stderr.String() != "second\n" {
		t.Errorf("stdout has %q and stderr %q", &stdout, &stderr)
	}
	if outcome.Output != "first\nsecond\n" && outcome.Output != "second\nfirst\n" {
		t.Errorf("%q is kept", outcome.Output)
	}
}
