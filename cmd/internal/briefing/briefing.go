// Package briefing chooses and words what prime lists. Each text is cut to one
// short line with its secrets masked, and the limits here add up to less than
// 10,000 characters whatever the project's size.
package briefing

import (
	"slices"
	"strings"
	"time"

	"scribe/cmd/internal/wording"
	"scribe/store/health"
	"scribe/store/logs"
)

// List is the first few of a list, and the number left out.
type List struct {
	Shown   []string `json:"shown"`
	Omitted int      `json:"omitted"`
}

func listOf[T any](all []T, most int, line func(T) string) List {
	list := List{Shown: []string{}}
	for _, one := range all[:min(len(all), most)] {
		list.Shown = append(list.Shown, line(one))
	}
	list.Omitted = len(all) - len(list.Shown)
	return list
}

// Projects lists the names of projects.
func Projects(names []string) List {
	return listOf(names, 40, func(name string) string { return wording.OneLine(name, 120) })
}

// Items lists open items, each with its ID if it has one.
func Items(open []health.Item) List {
	return listOf(open, 16, func(item health.Item) string {
		return strings.TrimSuffix(wording.OneLine(item.Text, 110)+" ("+wording.OneLine(item.ID, 45)+")", " ()")
	})
}

// Bugs lists open bugs.
func Bugs(open []health.Bug) List {
	return listOf(open, 4, func(bug health.Bug) string {
		return wording.OneLine(bug.Title, 110) + " (" + wording.OneLine(bug.ID, 40) + ")"
	})
}

// Entries is the latest entries, each under the first heading that fits it.
type Entries struct {
	Decisions, Failures, Recent List
}

// Latest returns the newest entries that pass a filter, and how many pass it.
type Latest func(filter logs.Filter, limit int) (entries []logs.Entry, total int, err error)

// EntriesOf lists the entries of a log, with their dates in a zone.
func EntriesOf(latest Latest, zone *time.Location) (Entries, error) {
	const most = 4
	var lists Entries
	shown := map[string]bool{}

	for _, heading := range []struct {
		list   *List
		filter logs.Filter
	}{
		{&lists.Decisions, logs.Filter{Where: isDecision}},
		{&lists.Failures, logs.Filter{Statuses: []string{"error", "warn"}}},
		{&lists.Recent, logs.Filter{}},
	} {
		entries, total, err := latest(heading.filter, most+len(shown))
		if err != nil {
			return Entries{}, err
		}

		unread := total - len(entries)
		entries = slices.DeleteFunc(entries, func(e logs.Entry) bool { return shown[e.ID] })
		*heading.list = listOf(entries, most, func(e logs.Entry) string {
			shown[e.ID] = true
			return entryLine(e, zone)
		})
		heading.list.Omitted += unread
	}
	return lists, nil
}

func isDecision(e logs.Entry) bool {
	category, _ := e.Meta.Get("category")
	_, hasReasons := e.Meta.Get(logs.ReasoningKey)
	_, isMarked := e.Meta.Get("decision")
	return e.Status == "plan" || category == "decision" || hasReasons || isMarked
}

func entryLine(e logs.Entry, zone *time.Location) string {
	text := e.Message
	if reasoning, ok := e.Meta.Reasoning(); ok && reasoning.Why != "" {
		text = wording.OneLine(text, 90) + " — why: " + reasoning.Why
	}
	return e.Time.In(zone).Format(time.DateOnly) + " " + wording.OneLine(e.Agent, 24) + ": " + wording.OneLine(text, 170)
}
