package audit

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"scribe/store"
	"scribe/store/config"
)

// The old versions of a long log are read from today's file only where they are the start of it.
func TestWhyReadsALongLogWhateverItsPast(t *testing.T) {
	const log = ".scribe/docs/dev_plans/p/PROGRESS_LOG.md"
	t.Setenv("SCRIBE_CONFIG_DIR", t.TempDir())
	t.Setenv("GIT_CONFIG_GLOBAL", os.DevNull)
	root := t.TempDir()
	check := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	git := func(args ...string) {
		check(exec.Command("git", append([]string{"-C", root, "-c", "user.name=a", "-c", "user.email=a@example.com"}, args...)...).Run())
	}

	git("init")
	check(os.MkdirAll(filepath.Dir(filepath.Join(root, log)), 0o777))
	for _, messages := range []string{"one", "one two", "one six two", "one six two ten"} {
		content := "# Progress Log — p\n" + strings.Repeat("Filler\n", longLog/6)
		for message := range strings.FieldsSeq(messages) {
			content += "[ℹ️] [2026-03-02 09:15:00 UTC] [Agent: ana] [Project: p] " + message + "\n"
		}

		check(os.WriteFile(filepath.Join(root, log), []byte(content), 0o666))
		check(os.WriteFile(filepath.Join(root, "a.txt"), []byte(messages), 0o666))
		git("add", "--all")
		git("commit", "--message", messages)
	}

	w, err := store.Open(root)
	check(err)
	defer w.Close()
	settings, err := config.Load(w)
	check(err)
	auditor, err := New(w, settings)
	check(err)
	defer auditor.Close()

	for line, want := range map[int][]string{0: {"ten", "six", "two", "one"}, 1: {"ten"}} {
		x, err := auditor.Why("a.txt", line, 10)
		check(err)

		var got []string
		for i, reason := range x.Reasons {
			if reason.Commit == x.Commits[i].Hash {
				got = append(got, reason.Message)
			}
		}
		if !slices.Equal(got, want) {
			t.Errorf("line %d has the entries %q, not %q", line, got, want)
		}
	}
}
