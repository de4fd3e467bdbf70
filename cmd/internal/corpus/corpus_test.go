package corpus

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"scribe/cmd/internal/record"
	"scribe/store/docs"
	"scribe/store/logs"
	"scribe/store/projects"
	"scribe/store/search"
)

const dir = ".scribe/docs/dev_plans/p"

func newLibrary(t *testing.T, files map[string]string) docs.Library {
	t.Helper()
	t.Setenv("SCRIBE_CONFIG_DIR", t.TempDir())
	root := t.TempDir()
	for name, content := range files {
		file := filepath.Join(root, dir, name)
		must(t, os.MkdirAll(filepath.Dir(file), 0o777))
		must(t, os.WriteFile(file, []byte(content), 0o666))
	}

	opened, err := record.Open(root)
	must(t, err)
	t.Cleanup(opened.Close)

	return opened.Library(&projects.Project{Name: "p", Slug: "p", Dir: dir, ProgressLog: dir + "/PROGRESS_LOG.md"})
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func gather(t *testing.T, filter Filter) *Corpus {
	t.Helper()
	const entry = "[ℹ️] [2026-03-02 09:15:00 UTC] [Agent: ana] [Project: p] "
	library := newLibrary(t, map[string]string{
		"PHASE_PLAN.md":     "---\nlast_updated: 2026-01-05\n---\n# Plan\n<!-- ID: plan -->\nRetry\n\n# Blank\n_Why?_\n",
		"research/q.md":     "---\nlast_updated: 2026-02-05\n---\n# Queues\n",
		"research/INDEX.md": "# Index\n",
		"PROGRESS_LOG.md":   entry + "Retried | tries=3\n" + entry + "Retried | tries=3\n",
		"DOC_LOG.md":        entry + "Edited\n",
	})
	list, err := library.List()
	must(t, err)

	corpus, err := New(library.Workspace, filter)
	must(t, err)
	corpus.AddDocs(library, list)
	must(t, corpus.AddEntries(library, nil))

	return corpus
}

func TestWhatACorpusHolds(t *testing.T) {
	february := time.Date(2026, 2, 1, 0, 0, 0, 0, time.UTC)

	for filter, want := range map[Filter]string{
		{}:                        "# Plan Retry; # Queues; Retried · 3",
		{Type: "Research"}:        "# Queues",
		{Type: "doc_updates"}:     "Edited",
		{Path: dir + "/research"}: "# Queues",
		{Path: "PHASE_PLAN.md"}:   "# Plan Retry",
		{Since: february}:         "# Queues; Retried · 3",
		{Until: february}:         "# Plan Retry",
		{Text: "RETR"}:            "# Plan Retry; Retried · 3",
	} {
		var texts []string
		for _, passage := range gather(t, filter).Passages {
			texts = append(texts, strings.Join(strings.Fields(passage.Text), " "))
		}
		if got := strings.Join(texts, "; "); got != want {
			t.Errorf("%+v gives %q, not %q", filter, got, want)
		}
	}
}

func TestTheBestHitsFitTheLimits(t *testing.T) {
	corpus := gather(t, Filter{})
	ranked := []search.Hit{{Index: 2, Score: 0.9}, {Index: 1, Score: 0.5}, {Index: 0, Score: 0.1}}

	for limits, want := range map[Limits]string{
		{Sections: 5, Entries: 5, Total: 9}:                "research phase_plan progress",
		{Sections: 5, Entries: 5, Total: 2}:                "research progress",
		{Sections: 1, Entries: 0, Total: 9}:                "research",
		{Sections: 5, Entries: 5, Total: 9, MinScore: 0.6}: "progress",
	} {
		var types []string
		for _, hit := range SectionsFirst(corpus.Best(ranked, limits)) {
			types = append(types, hit.Type)
		}
		if got := strings.Join(types, " "); got != want {
			t.Errorf("%+v gives %q, not %q", limits, got, want)
		}
	}
}

func TestAnEntryReadsAsText(t *testing.T) {
	for value, want := range map[logs.Field]string{
		{Key: "reasoning", Value: `{"why":"a \"lost\" charge","what":"","how":"retry"}`}: `M · Why: a "lost" charge · How: retry`,
		{Key: "reasoning", Value: "plain"}:                                               "M · plain",
		{Key: "about", Value: `["a.go","b.go"]`}:                                         "M · a.go, b.go",
		{Key: "limits", Value: `{"tries":3,"on":["a",["b"]]}`}:                           "M · tries: 3 · on: a, b",
		{Key: "note", Value: "[not JSON"}:                                                "M · [not JSON",
		{Key: "supersedes", Value: "0123456789"}:                                         "M",
	} {
		if got := EntryText(logs.Entry{Message: "M", Meta: logs.Meta{value}}); got != want {
			t.Errorf("%v reads %q, not %q", value, got, want)
		}
	}
}

func TestOnlyPromptsAreLeftOutOfASection(t *testing.T) {
	for section, want := range map[string]string{
		"## A\n**Goal:** ship\n_List the steps, each small enough to review alone._": "## A\n**Goal:** ship\n",
		"## A\n*List the steps, each small\nenough to review alone.*\nShip":          "## A\n\n\nShip",
		"## A\n**Done when:** _The command or observation that proves it._\nShip":    "## A\n\nShip",
		"## A\n_Name the folders that matter and what belongs in each._\nShip":       "## A\n\nShip",
		"## A\n_Who is affected, and is there a workaround?_\nShip":                  "## A\n\nShip",
		"## A\n- [ ] The change is reviewed\n- [ ] Ship":                             "## A\n\n- [ ] Ship",
		"## A\n- [x] The change is reviewed":                                         "## A\n- [x] The change is reviewed",
		"## A\n_My own words._\nShip":                                                "## A\n_My own words._\nShip",
		"## A\n- [ ] The change is reviewed\n- [ ] Release and rollback are tried":   "",
	} {
		got, isFilled := withoutPrompts(section)
		if !isFilled {
			got = ""
		}
		if got != want {
			t.Errorf("%q leaves %q, not %q", section, got, want)
		}
	}
}

func TestASupersededEntryNeverComesBeforeItsSuccessors(t *testing.T) {
	corpus := gather(t, Filter{})
	corpus.chains = map[int]chain{0: {later: []string{"second", "third"}}, 1: {later: []string{"third"}}}
	corpus.replacing = map[string]int{"second": 1, "third": 2}

	got := corpus.withSuccessorsAhead([]search.Hit{{Index: 0, Score: 0.9}, {Index: 1, Score: 0.2}})
	want := []search.Hit{{Index: 2, Score: 0.9}, {Index: 1, Score: 0.9}, {Index: 0, Score: 0.9}}
	if !slices.Equal(got, want) {
		t.Errorf("the order is %v, not %v", got, want)
	}
}
