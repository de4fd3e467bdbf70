package logquery

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"scribe/cmd/internal/args"
	"scribe/markdown"
	"scribe/store/docs"
	"scribe/store/logs"
)

func TestWhatAScopeReads(t *testing.T) {
	all := logs.Set{{Type: logs.Progress}, {Type: logs.Bugs}, {Type: logs.Security}, {Type: logs.Global}}
	for _, c := range []struct {
		scope           Scope
		logs            string
		docTypes        []string
		wide, wideNamed bool
	}{
		{scope: Scope{}, logs: "progress"},
		{scope: Scope{Name: "project", LogType: "all"}, logs: "progress bugs security global"},
		{scope: Scope{Name: "all_projects"}, logs: "progress", wide: true, wideNamed: true},
		{scope: Scope{Name: "research"}, docTypes: []string{docs.Research}, wide: true},
		{scope: Scope{Name: "bugs", LogType: "security"}, logs: "bugs security", docTypes: []string{docs.Bug}, wide: true},
		{scope: Scope{Name: "all", Kinds: []string{"global"}}, logs: "global", wide: true, wideNamed: true},
	} {
		set, err := c.scope.Logs(all)
		if err != nil || strings.Join(set.Types(), " ") != c.logs || !slices.Equal(c.scope.DocTypes(), c.docTypes) {
			t.Errorf("%+v reads %v and %v, %v", c.scope, set.Types(), c.scope.DocTypes(), err)
		}
		if c.scope.IsWide("") != c.wide || c.scope.IsWide("billing") != c.wideNamed {
			t.Errorf("%+v is of the wrong projects", c.scope)
		}
	}
}

func TestARangeNarrowsAPeriod(t *testing.T) {
	now := time.Date(2026, 3, 10, 12, 0, 0, 0, time.UTC)
	for typed, want := range map[[3]string]string{
		{"2026-03-01", "2026-03-02", ""}:  "03-01 00:00 to 03-02 23:59",
		{"2026-03-01", "", "last_2d"}:     "03-08 12:00 to 01-01 00:00",
		{"2026-03-09", "", "LAST_7D"}:     "03-09 00:00 to 01-01 00:00",
		{"", "", "yesterday"}:             "03-09 00:00 to 03-09 23:59",
		{"", "2026-03-10 08:00", "today"}: "03-10 00:00 to 03-10 08:00",
	} {
		p, err := ParsePeriod(typed[0], typed[1], now)
		if err == nil {
			p, err = p.Within(typed[2], now)
		}
		if got := p.Since.Format("01-02 15:04 to ") + p.Until.Format("01-02 15:04"); err != nil || got != want {
			t.Errorf("%q is %s, %v", typed, got, err)
		}
	}
}

func TestAListPassesWholeOrByAnyItem(t *testing.T) {
	for value, want := range map[string]string{`"a"`: "[a]", `3`: "[3]", `["a", 2]`: `[["a",2] a 2]`, `[{}]`: "[[{}]]"} {
		if got := fmt.Sprint(Condition(args.Member{Key: "k", Value: []byte(value)}).Values); got != want {
			t.Errorf("%s passes %s", value, got)
		}
	}
}

func TestConfidence(t *testing.T) {
	for stated, want := range map[string]bool{"": true, "0.8": true, "0.79": false, "high": false} {
		if MinConfidence(0.8)(logs.Entry{Meta: logs.Meta{{Key: "confidence", Value: stated}}}) != want {
			t.Errorf("%q does not give %t", stated, want)
		}
	}
}

func TestADocumentsOwnDateOutranksItsFiles(t *testing.T) {
	modified := time.Date(2026, 3, 10, 12, 0, 0, 0, time.UTC)
	for stated, want := range map[string]string{"": "03-10 12", "soon": "03-10 12", "2026-03-10": "03-10 12", "2026-01-02": "01-02 00"} {
		document, err := markdown.Parse([]byte("---\nlast_updated: " + stated + "\n---\n# Title\n\n## Part\n\nText\n"))
		if err != nil {
			t.Fatal(err)
		}
		if got := Sections(&docs.Text{Document: document}, "p", modified)[0].Time.Format("01-02 15"); got != want {
			t.Errorf("%q gives %s", stated, got)
		}
	}
}

func TestPathsInProse(t *testing.T) {
	for text, want := range map[string]string{
		"Fixed api/charge.go:42, (main.py) and main.py.": "api/charge.go main.py",
		"See https://example.com/a.html, e.g. v1.2":      "",
		"In lib/x.zig, but not 3/4.5 or .go or x.zig":    "lib/x.zig",
	} {
		if got := strings.Join(pathsIn(text), " "); got != want {
			t.Errorf("%q names %q", text, got)
		}
	}
}
