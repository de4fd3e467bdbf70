package briefing

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"scribe/store/health"
	"scribe/store/logs"
)

// latestOf reads entries that are given with the newest first.
func latestOf(all ...logs.Entry) Latest {
	for i := range all {
		all[i].ID = strconv.Itoa(i)
		all[i].Time = time.Date(2026, 3, 2, 1, 0, 0, 0, time.UTC)
	}
	return func(filter logs.Filter, limit int) ([]logs.Entry, int, error) {
		matcher, err := filter.Compile()
		matches := slices.DeleteFunc(slices.Clone(all), func(e logs.Entry) bool { return !matcher.Match(e) })
		return matches[:min(len(matches), limit)], len(matches), err
	}
}

func TestAnEntryStandsUnderTheFirstHeadingThatFitsIt(t *testing.T) {
	entries := []logs.Entry{
		{Agent: "a", Message: "failed", Status: "error", Meta: logs.Meta{{Key: logs.ReasoningKey, Value: `{"why":"a\nb"}`}}},
		{Agent: "a", Message: "slow", Status: "warn"},
		{Agent: "a", Message: "chosen", Meta: logs.Meta{{Key: "category", Value: "decision"}}},
	}
	entries = append(entries, slices.Repeat([]logs.Entry{{Agent: "a", Message: "x"}}, 9)...)

	lists, err := EntriesOf(latestOf(entries...), time.FixedZone("", -8*3600))
	got := strings.ReplaceAll(fmt.Sprint(lists), "2026-03-01 a: ", "")
	if want := "{{[failed — why: a b chosen] 0} {[slow] 0} {[x x x x] 5}}"; err != nil || got != want {
		t.Errorf("the lists are %s, %v", got, err)
	}
}

func TestTheListsStaySmall(t *testing.T) {
	long := strings.Repeat("word ", 1000)
	var entries []logs.Entry
	for _, status := range []string{"plan", "error", "info"} {
		entries = append(entries, slices.Repeat([]logs.Entry{{Agent: long, Message: long, Status: status}}, 99)...)
	}

	lists, err := EntriesOf(latestOf(entries...), time.UTC)
	items := Items(slices.Repeat([]health.Item{{ID: long, Text: long}}, 99))
	bugs := Bugs(slices.Repeat([]health.Bug{{ID: long, Title: long}}, 99))
	const room = 6000 // The map and the commands take the rest.
	if size := len(fmt.Sprint(lists, items, bugs)); err != nil || size > room || items.Omitted != 83 {
		t.Errorf("they take %d bytes and omit %d items, %v", size, items.Omitted, err)
	}
}
