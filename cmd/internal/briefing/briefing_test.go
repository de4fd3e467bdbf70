package briefing

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"scribe/cmd/internal/args"
	"scribe/cmd/internal/checklist"
	"scribe/cmd/internal/evidence"
	"scribe/cmd/internal/links"
	"scribe/markdown"
	"scribe/store/health"
	"scribe/store/logs"
)

func entry(number int, message string, meta ...logs.Field) logs.Entry {
	return logs.Entry{
		ID:      fmt.Sprintf("%08x0000", number),
		Time:    time.Date(2026, 3, 2, 1, 0, 0, 0, time.UTC),
		Agent:   "a",
		Message: message,
		Meta:    meta,
	}
}

func page(entries ...logs.Entry) Page {
	return Page{Entries: entries, Total: len(entries)}
}

func factsWith(decisions int, message string) Facts {
	f := Facts{Zone: time.UTC, Description: "About it", Map: func(size int) string { return strings.Repeat("folder/file\n", size/20) }}
	for i := range decisions {
		f.Decisions.Standing = append(f.Decisions.Standing, links.Chain{Entry: entry(1000+i, message)})
	}

	return f
}

func TestAnEntryStandsUnderTheFirstHeadingThatFitsIt(t *testing.T) {
	failed := entry(1, "failed", logs.Field{Key: logs.ReasoningKey, Value: `{"why":"a\nb"}`})
	planned := entry(2, "planned")

	f := factsWith(0, "")
	f.Zone = time.FixedZone("", -8*3600)
	f.Failures = page(failed)
	f.Plans = page(failed, planned)
	f.Recent = Page{Entries: []logs.Entry{failed, planned, entry(3, "x")}, Total: 9}

	b := Of(f)
	got := strings.ReplaceAll(fmt.Sprint(b.Failures, b.Decisions, b.Recent), "2026-03-01 a: ", "")
	if want := "{[failed — why: a b] 0} {[planned] 0} {[x] 6}"; got != want || !b.HasOnlyPlans {
		t.Errorf("the lists are %s", got)
	}
}

func TestASupersededEntryIsMarkedWithoutItsWords(t *testing.T) {
	old := entry(1, "Use a queue")
	f := factsWith(0, "")
	f.Graph = links.NewGraph([]logs.Entry{entry(2, "Use a table", links.SupersedesField([]string{old.ID}))}, nil)
	f.Recent = page(old)

	if got := Of(f).Recent.Shown; !slices.Equal(got, []string{"2026-03-02 a: 00000001 is superseded by 00000002"}) {
		t.Errorf("it is shown as %q", got)
	}
}

func TestADecisionNeverGivesWayToTheRest(t *testing.T) {
	message := strings.Repeat("word ", 80) + "end"

	var sawMap, sawCut, sawOmitted bool
	for count := 1; count < 100; count++ {
		f := factsWith(count, message)
		f.Recent = page(entry(1, "x"))
		b := Of(f)

		isCut := !strings.Contains(b.Decisions.Shown[0], message)
		hasRest := b.Map != "" || b.HasCommands || b.Description != "" || len(b.Recent.Shown) > 0
		if hasRest && (isCut || b.Decisions.Omitted > 0) {
			t.Fatalf("%d decisions give way: %+v", count, b)
		}
		sawMap = sawMap || b.Map != ""
		sawCut = sawCut || (isCut && b.Decisions.Omitted == 0)
		sawOmitted = sawOmitted || b.Decisions.Omitted > 0
	}

	if !sawMap || !sawCut || !sawOmitted {
		t.Errorf("a map: %t, cut decisions: %t, omitted ones: %t", sawMap, sawCut, sawOmitted)
	}
}

func TestTheWholeStaysSmallAndHasADecision(t *testing.T) {
	for _, word := range []string{"word ", `"\`, "支付"} {
		long := strings.Repeat(word, 1000)
		e := entry(1, long)
		e.Agent = long

		f := factsWith(99, long)
		f.HandOffs = slices.Repeat([]links.HandOff{{Text: long, Branch: long, Entry: e}}, 9)
		f.Work.Free = slices.Repeat([]checklist.Item{{Item: markdown.Item{ID: long, Label: long}}}, 99)
		f.Bugs = slices.Repeat([]health.Bug{{ID: long, Title: long}}, 99)
		f.Evidence.Commands = slices.Repeat([]evidence.Command{{Name: long, State: evidence.Stale}}, 99)
		f.Decisions.Disagreements = slices.Repeat([]links.Disagreement{{Over: e, Rivals: slices.Repeat([]logs.Entry{e}, 9)}}, 9)
		f.Failures = page(slices.Repeat([]logs.Entry{e}, 9)...)

		b := Of(f)
		if size := len(args.Marshal(b)); size > limit-500 || len(b.Decisions.Shown) == 0 {
			t.Errorf("with %q it takes %d bytes, and has %d decisions", word, size, len(b.Decisions.Shown))
		}
	}
}
