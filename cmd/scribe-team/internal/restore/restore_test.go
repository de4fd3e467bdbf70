package restore

import (
	"os"
	"reflect"
	"slices"
	"testing"

	"scribe/store"
	"scribe/store/docs"
)

func document(name, content string) file {
	f := fixed(name, content)
	f.suits = docs.IsMarkdown
	return f
}

// folderWithPlan returns a workspace that has the file plan.md.
func folderWithPlan(t *testing.T) *store.Workspace {
	w, _, err := open(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = w.Close() })

	if err := os.WriteFile(w.Abs("plan.md"), []byte("ours"), 0o666); err != nil {
		t.Fatal(err)
	}
	return w
}

func TestAFileThatIsThereChangesOnlyIfAskedTo(t *testing.T) {
	plan := []string{"plan.md"}

	for name, c := range map[string]struct {
		content string
		options Options
		chosen  []string
		outcome Outcome
		code    string
	}{
		"the same":    {content: "ours", chosen: []string{"new.md"}, outcome: Outcome{Unchanged: plan}},
		"another":     {content: "theirs", code: "FILE_EXISTS"},
		"kept":        {content: "theirs", options: Options{Keep: true}, chosen: []string{"new.md"}, outcome: Outcome{Kept: plan}},
		"overwritten": {content: "theirs", options: Options{Overwrite: true}, chosen: []string{"new.md", "plan.md"}},
	} {
		var outcome Outcome
		files, err := outcome.choose(folderWithPlan(t), []file{document("new.md", ""), document("plan.md", c.content)}, c.options)

		var chosen []string
		for _, f := range files {
			chosen = append(chosen, f.path)
		}
		if !slices.Equal(chosen, c.chosen) || !reflect.DeepEqual(outcome, c.outcome) || store.CodeOf(err) != c.code {
			t.Errorf("%s: %q is chosen, with %+v, %v", name, chosen, outcome, err)
		}
	}
}

func TestTheDatabaseIsNotTrustedWithPaths(t *testing.T) {
	for _, name := range []string{"../plan.md", "/plan.md", ".git/plan.md", store.StateDir + "/plan.md", "main.go"} {
		var outcome Outcome
		chosen, err := outcome.choose(folderWithPlan(t), []file{document(name, "theirs")}, Options{Overwrite: true})

		if len(chosen) != 0 || len(outcome.Problems) != 1 || err != nil {
			t.Errorf("%s gives %d files, the problems %q and %v", name, len(chosen), outcome.Problems, err)
		}
	}
}
