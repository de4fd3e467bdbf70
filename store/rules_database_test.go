package store

import (
	"os/exec"
	"strings"
	"testing"
)

func TestGitIgnoresThePythonScribesDatabase(t *testing.T) {
	w := open(t, ".scribe/scribe.db", "x", ".scribe/scribe.db-wal", "x", ".scribe/scribe.db-shm", "x", ".scribe/scribe.db-journal", "x")
	check(t, w.Prepare())
	check(t, exec.Command("git", "init", "-q", w.Root()).Run())

	added, err := exec.Command("git", "-C", w.Root(), "add", "-A", "--dry-run").Output()
	if err != nil || strings.Contains(string(added), "scribe.db") || !strings.Contains(string(added), ".scribe/format") {
		t.Errorf("git would %s (%v)", added, err)
	}
}

func TestTheDatabasesRuleIsMissedOnlyWhereThereIsADatabase(t *testing.T) {
	older := strings.Replace(strings.Join(ignoreRules(), "\n"), pythonDatabaseRule, "", 1)
	for file, want := range map[string]int{".scribe/other": 0, ".scribe/scribe.db": 1, ".scribe/scribe.db-wal": 1} {
		w := open(t, file, "x", ".scribe/.gitignore", older, ".scribe/.gitattributes", strings.Join(attributeRules(), "\n"))
		if lacking := w.LacksRules(); len(lacking) != want {
			t.Errorf("with %s, rules are missed in %q", file, lacking)
		}

		check(t, w.Prepare())
		if lacking := w.LacksRules(); len(lacking) > 0 {
			t.Errorf("with %s, Prepare leaves rules out of %q", file, lacking)
		}
	}
}
