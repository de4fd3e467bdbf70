package health

import (
	"testing"
	"time"

	"scribe/store/docs"
	"scribe/store/logs"
)

func TestCloses(t *testing.T) {
	for _, c := range []struct {
		status, inMetadata, logType string
		want                        bool
	}{
		{"success", "", logs.Progress, true},
		{"success", "open", logs.Progress, false},
		{"success", "in_progress", logs.Bugs, false},
		{"info", "", logs.Progress, true},
		{"info", "", logs.Bugs, false},
		{"warn", "", logs.Progress, false},
		{"bug", "**Fixed**", logs.Bugs, true},
	} {
		e := logs.Entry{Status: c.status, LogType: c.logType}
		if c.inMetadata != "" {
			e.Meta = logs.Meta{{Key: "status", Value: c.inMetadata}}
		}
		if Closes(e) != c.want {
			t.Errorf("%+v is wrong", c)
		}
	}
}

func TestOnlyWordsMakeADocumentWritten(t *testing.T) {
	const scaffold = "# T\n- **Author:** ana\n## A\n_Who, and why?_\n1. a\n1. b\n- [ ] c\n"

	for document, isSame := range map[string]bool{
		"# T\n\n* __Author:__ bo\n\n## A\n\n*Who,\nand why?*\n\n1. a\n2. b\n\n* [ ] c\n": true,
		scaffold + "Ana.\n": false,
		scaffold + "✓\n":    false,
		"# T\n## A\n_Who, and why?_\n1. a\n1. b\n- [x] c\n": false,
	} {
		if (wordsOf([]byte(document)) == wordsOf([]byte(scaffold))) != isSame {
			t.Errorf("%q is judged wrongly", document)
		}
	}
}

func TestDriftScore(t *testing.T) {
	now := time.Now()

	for _, c := range []struct {
		plans Docs
		score float64
	}{
		{Docs{LastUpdate: &now, DriftDays: new(6.9)}, 0},
		{Docs{LastUpdate: &now, DriftDays: new(7.0)}, 7},
		{Docs{LastUpdate: &now, DriftDays: new(1.0), Unfinished: []string{docs.Checklist}}, 6},
	} {
		c.plans.judge()
		if c.plans.DriftScore != c.score || c.plans.Suspected != (c.score > 0) {
			t.Errorf("%+v should score %v", c.plans, c.score)
		}
	}
}

func TestStaleness(t *testing.T) {
	for days, want := range map[float64]string{2: "fresh", 2.1: "warming", 7: "warming", 30: "stale", 31: "frozen"} {
		if got := Staleness(days); got != want {
			t.Errorf("%v days are %s, not %s", days, got, want)
		}
	}
}

func TestAgo(t *testing.T) {
	now := time.Now()

	for since, want := range map[time.Duration]string{
		-time.Hour: "in the future", time.Second: "just now", time.Minute: "1 minute ago", 47 * time.Hour: "47 hours ago", 2 * day: "2 days ago",
	} {
		if got := Ago(now.Add(-since), now); got != want {
			t.Errorf("%v is %q, not %q", since, got, want)
		}
	}
}
