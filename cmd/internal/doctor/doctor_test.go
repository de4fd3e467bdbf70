package doctor

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"scribe/cmd/internal/record"
	"scribe/store/projects"
)

func TestEachFaultIsFoundAndFixedOnlyIfThatIsSafe(t *testing.T) {
	const (
		log   = ".scribe/docs/dev_plans/p/PROGRESS_LOG.md"
		entry = "[✅] [2026-01-01 10:00:00 UTC] [Agent: a] [Project: p] done\n"
	)
	t.Setenv("SCRIBE_CONFIG_DIR", t.TempDir())

	for _, test := range []struct{ name, file, content, found, afterFix string }{
		{"format", ".scribe/format", "1\n", Problem, Fixed},
		{"logs", log, "# Log\n\n" + entry, Advice, Fixed},
		{"settings", ".scribe/config/scribe.yaml", "log-layout: single\n", Problem, Problem},
		{"writes", ".scribe/state/pending/x.json", `{"steps":[{"op":"remove","path":"a"}]}`, Problem, Fixed},
		{"writes", ".scribe/state/pending/x.json", "not JSON", Problem, Problem},
	} {
		dir := t.TempDir()
		file := filepath.Join(dir, test.file)
		if err := os.MkdirAll(filepath.Dir(file), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(file, []byte(test.content), 0o666); err != nil {
			t.Fatal(err)
		}

		for i, want := range []string{test.found, test.afterFix} {
			opened, err := record.Open(dir)
			if err != nil {
				t.Fatal(err)
			}
			active := func() (*projects.Project, error) { return opened.Registry.Active("") }
			checks, _ := (&Visit{Record: opened, Fix: i == 1, Active: active}).Run()
			opened.Close()

			if !slices.ContainsFunc(checks, func(c Check) bool { return c.Name == test.name && c.Status == want }) {
				t.Errorf("with %s, no check of %s is %q: %v", test.file, test.name, want, checks)
			}
		}
	}
}
