package explain

import (
	"slices"
	"strings"
	"testing"

	"scribe/cmd/internal/lineage"
	"scribe/store/audit"
	"scribe/store/logs"
)

func TestHowATargetIsRead(t *testing.T) {
	exists := func(path string) bool { return slices.Contains([]string{"a.go", "odd:1", "a.md"}, path) }

	for typed, want := range map[string]Target{
		"a.go":            {Path: "a.go"},
		"a.go:3":          {Path: "a.go", First: 3, Last: 3},
		"a.go:3:14":       {Path: "a.go", First: 3, Last: 3},
		"a.go:3-7":        {Path: "a.go", First: 3, Last: 7},
		"a.go:Queue::pop": {Path: "a.go", Symbol: "Queue::pop"},
		"a.md:I/O":        {Path: "a.md", Symbol: "I/O"},
		"odd:1":           {Path: "odd:1"},
		"odd:1:2":         {Path: "odd:1", First: 2, Last: 2},
		`C:\gone.go`:      {Path: `C:\gone.go`},
		"src/gone.go:4":   {Path: "src/gone.go", First: 4, Last: 4},
		"a.go:0":          {},
		"a.go:7-3":        {},
		"a.go:-3":         {},
		"a.go:":           {},
	} {
		got, err := ParseTarget(typed, exists)
		if got != want || (err != nil) != (want == Target{}) {
			t.Errorf("%s gives %+v and %v, not %+v", typed, got, err, want)
		}
	}
}

func TestTheOrderOfOneCommitsEntries(t *testing.T) {
	about := subject{
		path:    "src/pay.go",
		defined: []string{"chargeCard"},
		lines:   []lineage.Line{{Number: 40, Text: "time.Sleep(backoff * retries)"}},
	}
	var reasons []Reason
	for _, message := range []string{
		"Ran the tests", "New logo", "Sleep with a backoff between retries", "Split chargeCard",
		"Tidied pay.go:300", "Dark theme", "See pay.go:42",
	} {
		reasons = append(reasons, Reason{Reason: audit.Reason{Entry: logs.Entry{Message: message}, Names: strings.Contains(message, "pay.go")}})
	}
	reasons[0].Meta = logs.Meta{{Key: "kind", Value: "run"}}

	var got []string
	for _, reason := range about.order(reasons) {
		if reason.Folded {
			reason.Message = "(" + reason.Message + ")"
		}
		got = append(got, reason.Message)
	}
	want := []string{
		"See pay.go:42", "Tidied pay.go:300", "Split chargeCard", "Sleep with a backoff between retries",
		"(New logo)", "(Dark theme)", "(Ran the tests)",
	}
	if !slices.Equal(got, want) {
		t.Errorf("the order is %q, not %q", got, want)
	}
}
