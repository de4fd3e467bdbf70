package promisetest

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"scribe/cmd/internal/shell"
)

// Program runs a command line, and returns its exit code.
type Program func(env *shell.Env, words []string) int

// Transcript runs command lines in the current folder, and returns what each
// printed and its exit code. A word of a line may be quoted as in Go.
func Transcript(t *testing.T, program Program, lines []string) string {
	var text strings.Builder
	for _, line := range lines {
		var stdout, stderr strings.Builder
		env := shell.New()
		env.Stdin = strings.NewReader("")
		env.Stdout = &stdout
		env.Stderr = &stderr

		code := program(env, splitWords(t, line))

		fmt.Fprintf(&text, "$ %s\n%s", line, &stdout)
		if stderr.Len() > 0 {
			fmt.Fprintf(&text, "[stderr]\n%s", &stderr)
		}
		fmt.Fprintf(&text, "[exit %d]\n\n", code)
	}

	return text.String()
}

func splitWords(t *testing.T, line string) []string {
	words := strings.Fields(line)
	for i, word := range words {
		if !strings.HasPrefix(word, `"`) {
			continue
		}

		unquoted, err := strconv.Unquote(word)
		if err != nil {
			t.Fatalf(`cannot read %s; write a space as \x20`, word)
		}
		words[i] = unquoted
	}

	return words
}

// AlsoAsJSON returns each line, and then the same with --json at its end.
func AlsoAsJSON(lines ...string) []string {
	var both []string
	for _, line := range lines {
		both = append(both, line, line+" --json")
	}

	return both
}

// CheckGolden holds a text to a file. With update, it writes the file.
func CheckGolden(t *testing.T, file, got string, update bool) {
	if update {
		if err := os.WriteFile(file, []byte(got), 0o666); err != nil {
			t.Fatal(err)
		}
	}

	content, err := os.ReadFile(file)
	if err != nil {
		t.Fatal(err)
	}
	want := strings.ReplaceAll(string(content), "\r\n", "\n")
	if got == want {
		return
	}

	for run := range strings.SplitSeq(got, "]\n\n$ ") {
		if !strings.Contains(want, run) {
			t.Errorf("this is new or has changed:\n%s", run)
		}
	}
	t.Errorf("%s differs; if that is meant, run this test with -update", filepath.Base(file))
}
