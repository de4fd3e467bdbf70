package docs

import (
	"strings"
	"testing"
	"time"

	"scribe/store/search"
)

func gather(t *testing.T, filter CorpusFilter) *Corpus {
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

	corpus, err := NewCorpus(library.Workspace, filter)
	must(t, err)
	corpus.AddDocs(library, list)
	must(t, corpus.AddEntries(library))

	return corpus
}

func TestWhatACorpusHolds(t *testing.T) {
	february := time.Date(2026, 2, 1, 0, 0, 0, 0, time.UTC)

	for filter, want := range map[CorpusFilter]string{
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
	corpus := gather(t, CorpusFilter{})
	ranked := []search.Hit{{Index: 2, Score: 0.9}, {Index: 1, Score: 0.5}, {Index: 0, Score: 0.1}}

	for limits, want := range map[Limits]string{
		{Sections: 5, Entries: 5, Total: 9}:                "research phase_plan progress",
		{Sections: 5, Entries: 5, Total: 2}:                "research progress",
		{Sections: 1, Entries: 0, Total: 9}:                "research",
		{Sections: 5, Entries: 5, Total: 9, MinScore: 0.6}: "progress",
	} {
		var types []string
		for _, hit := range corpus.Best(ranked, limits) {
			types = append(types, corpus.Origin(hit.Index).Type)
		}
		if got := strings.Join(types, " "); got != want {
			t.Errorf("%+v gives %q, not %q", limits, got, want)
		}
	}
}
