package health

import (
	"cmp"
	"math"
	"path"
	"slices"
	"strings"
	"time"

	"scribe/store/docs"
	"scribe/store/logs"
)

// Bug is a bug that nothing has closed.
type Bug struct {
	ID       string    `json:"bug_id"` // Its bug_id, or else its entry's ID or its report's key.
	Title    string    `json:"title"`
	Severity string    `json:"severity,omitempty"`
	Opened   time.Time `json:"opened_at,omitzero"`
	Report   string    `json:"report,omitempty"`

	aliases []string
	// An entry cannot overrule a report whose status is a closing one, or "reopened".
	closed, settled bool
}

// Is reports whether an entry's bug_id names the bug.
func (b Bug) Is(id string) bool {
	return slices.ContainsFunc(b.aliases, func(alias string) bool { return strings.EqualFold(alias, id) })
}

// IsReopened reports whether an open bug can be closed only through its report.
func (b Bug) IsReopened() bool { return b.settled }

// Closes reports whether an entry closes the bug that it names. A status in its
// metadata outranks its own.
func Closes(e logs.Entry) bool {
	if status, _ := e.Meta.Get("status"); status != "" {
		return isClosing(status)
	}
	if e.Status == "success" {
		return true
	}

	return e.Status == "info" && !opens(e)
}

func opens(e logs.Entry) bool {
	return e.Status == "bug" || e.LogType == logs.Bugs
}

func isClosing(status string) bool {
	closing := []string{
		"resolved", "validated", "implemented", "merged", "landed", "fixed", "done", "complete", "completed", "closed", "verified",
		"wontfix", "duplicate", "archived", "superseded",
	}

	return slices.Contains(closing, strings.ToLower(strings.Trim(strings.TrimSpace(status), "*_`")))
}

// OpenBugs returns the open bugs, the newest first. A bug opens with a report,
// or an entry whose status is "bug". It closes through its report's status, or
// a later entry with its bug_id, unless that says the bug is still there: by
// a status other than success or info, or by an open status in its metadata.
func OpenBugs(library docs.Library) ([]Bug, error) {
	bugs, err := reportedBugs(library)
	if err != nil {
		return nil, err
	}
	entries, err := bugEntries(library)
	if err != nil {
		return nil, err
	}

	if entries, err = withoutSuperseded(library, entries); err != nil {
		return nil, err
	}

	byAlias := map[string]int{}
	for i, bug := range bugs {
		for _, alias := range bug.aliases {
			byAlias[strings.ToLower(alias)] = i
		}
	}

	for _, e := range slices.Backward(entries) {
		id, _ := e.Meta.Get("bug_id")
		id = cmp.Or(id, e.ID)
		i, known := byAlias[strings.ToLower(id)]
		if !known && opens(e) {
			severity, _ := e.Meta.Get("severity")
			i = len(bugs)
			known = true
			aliases := []string{id, e.ID, e.ID[:min(len(e.ID), 8)]} // The log shows eight digits.
			if former, ok := e.Meta.Get(logs.AcceptedKey); ok {
				aliases = append(aliases, former, former[:min(len(former), 8)])
			}
			bugs = append(bugs, Bug{ID: id, Title: e.Message, Severity: severity, Opened: e.Time, aliases: aliases})
			for _, alias := range aliases {
				byAlias[strings.ToLower(alias)] = i
			}
		}

		switch {
		case !known || bugs[i].settled:
		case Closes(e):
			bugs[i].closed = true
		case opens(e):
			bugs[i].closed = false
		}
	}

	bugs = slices.DeleteFunc(bugs, func(b Bug) bool { return b.closed })
	slices.Reverse(bugs)
	slices.SortStableFunc(bugs, func(a, b Bug) int { return b.Opened.Compare(a.Opened) })
	return bugs, nil
}

// bugEntries returns the entries that open a bug or speak of one, the newest first.
func bugEntries(library docs.Library) ([]logs.Entry, error) {
	var entries []logs.Entry
	places := map[string]int{}
	for _, q := range []struct {
		logType string
		filter  logs.Filter
	}{
		{logs.Progress, logs.Filter{InLine: "bug_id=", Meta: []logs.Condition{{Key: "bug_id"}}}},
		{logs.Bugs, logs.Filter{}},
		{logs.Progress, logs.Filter{Statuses: []string{"bug"}}},
	} {
		matches, err := query(library, q.logType, q.filter)
		if err != nil {
			return nil, err
		}
		defer matches.Close()

		entries = slices.Grow(entries, matches.Total)
		for e, err := range matches.Newest(0, math.MaxInt) {
			if err != nil {
				return nil, err
			}
			if i, seen := places[e.ID]; !seen {
				places[e.ID] = len(entries)
				entries = append(entries, e)
			} else if e.LogType == logs.Bugs {
				entries[i].LogType = logs.Bugs
			}
		}
	}

	slices.SortStableFunc(entries, func(a, b logs.Entry) int { return b.Time.Compare(a.Time) })
	return entries, nil
}

// withoutSuperseded drops the entries that open a bug, if a later one of the project replaces them.
func withoutSuperseded(library docs.Library, entries []logs.Entry) ([]logs.Entry, error) {
	if !slices.ContainsFunc(entries, opens) {
		return entries, nil
	}

	const key = "supersedes"
	matches, err := query(library, logs.Progress, logs.Filter{InLine: key + "=", Meta: []logs.Condition{{Key: key}}})
	if err != nil {
		return nil, err
	}
	defer matches.Close()

	isSuperseded := map[string]bool{}
	for e, err := range matches.Newest(0, math.MaxInt) {
		if err != nil {
			return nil, err
		}
		ids, _ := e.Meta.Get(key)
		for id := range strings.SplitSeq(ids, ",") {
			isSuperseded[id] = id != ""
		}
	}

	return slices.DeleteFunc(entries, func(e logs.Entry) bool {
		former, _ := e.Meta.Get(logs.AcceptedKey)
		return opens(e) && (isSuperseded[e.ID] || isSuperseded[former])
	}), nil
}

func reportedBugs(library docs.Library) ([]Bug, error) {
	list, err := library.List()
	if err != nil {
		return nil, err
	}

	bugs := []Bug{}
	for _, d := range list {
		if d.Type != docs.Bug {
			continue
		}
		t, err := library.Read(d)
		if err != nil {
			return nil, err
		}

		date, slug, _ := strings.Cut(path.Base(path.Dir(d.Path)), "_")
		id := cmp.Or(t.Fact("bug_id"), t.Fact("case_id"), t.Fact("case"), t.Fact("bug id"))
		title, _, _ := strings.Cut(t.Title(), " — ")
		bug := Bug{
			ID:       cmp.Or(id, slug, d.Key),
			Title:    strings.TrimSpace(strings.TrimPrefix(title, "🐞")),
			Severity: t.Fact("severity"),
			Report:   d.Path,
		}

		bug.Opened, _ = time.Parse(time.DateOnly, date)
		bug.aliases = []string{bug.ID, slug, d.Key}
		bug.closed = isClosing(t.Fact("status")) || isClosing(t.HeaderFact("status"))
		bug.settled = bug.closed || strings.EqualFold(t.Fact("status"), "reopened")
		bugs = append(bugs, bug)
	}
	return bugs, nil
}
