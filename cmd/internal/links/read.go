package links

import (
	"math"
	"slices"
	"strings"

	"scribe/store"
	"scribe/store/config"
	"scribe/store/logs"
)

// Read returns the Graph of a whole workspace, since an entry may replace one of
// any log and any project, archived ones too.
func Read(w *store.Workspace, settings *config.Settings) (*Graph, error) {
	catalog, err := logs.NewCatalog(w, settings)
	if err != nil {
		return nil, err
	}
	return ReadLogs(w, catalog.Logs)
}

// ReadLogs returns the Graph of the links that some logs hold.
func ReadLogs(w *store.Workspace, set logs.Set) (*Graph, error) {
	successors, err := all(w, set, HasKey(SupersedesKey))
	if err != nil || len(successors) == 0 {
		return nil, err
	}

	renamed, err := renamedIDs(w)
	if err != nil {
		return nil, err
	}
	return NewGraph(successors, renamed), nil
}

// renamedIDs returns the ID that "log accept" gave each entry, by the one it had.
func renamedIDs(w *store.Workspace) (map[string]string, error) {
	tombstones, err := w.Tombstones()
	renamed := map[string]string{}
	for _, tombstone := range tombstones {
		if tombstone.Entry != "" && tombstone.Successor != "" {
			renamed[tombstone.Entry] = tombstone.Successor
		}
	}
	return renamed, err
}

// HasKey returns the filter of the entries with a key of plain letters in their
// metadata. A query with it decodes no other line.
func HasKey(key string) logs.Filter {
	return logs.Filter{InLine: key + "=", Meta: []logs.Condition{{Key: key}}}
}

// Failures returns the newest entries with the status error that nothing
// replaces, and how many there are.
func (g *Graph) Failures(w *store.Workspace, set logs.Set, limit int) (failures []logs.Entry, total int, err error) {
	stands := func(e logs.Entry) bool { return !g.IsSuperseded(e) }
	return Newest(w, set, logs.Filter{Statuses: []string{"error"}, Where: stands}, limit)
}

// Find returns the one entry whose ID starts with some digits, or did before
// "log accept" gave it another.
func Find(w *store.Workspace, set logs.Set, digits string) (logs.Entry, error) {
	digits = strings.ToLower(strings.TrimSpace(digits))
	if len(digits) < ShortestID {
		return logs.Entry{}, store.Invalid("give at least %d digits of the entry's ID, not %q", ShortestID, digits)
	}

	found, err := withID(w, set, digits)
	if err != nil {
		return logs.Entry{}, err
	}

	switch len(found) {
	case 0:
		return findRemoved(w, set, digits)
	case 1:
		return found[0], nil
	}
	return logs.Entry{}, store.Errorf("ENTRY_AMBIGUOUS", "both %s and %s start with %s", found[0].ID, found[1].ID, digits).
		WithHint("give more digits of the ID")
}

// withID returns up to two entries whose IDs start with the digits.
func withID(w *store.Workspace, set logs.Set, digits string) ([]logs.Entry, error) {
	if !isHex(digits) {
		return nil, nil
	}

	hasID := func(e logs.Entry) bool { return strings.HasPrefix(strings.ToLower(e.ID), digits) }
	found, _, err := Newest(w, set, logs.Filter{InLine: "[ID: " + digits, Where: hasID}, 2)
	if err != nil || len(found) > 0 {
		return found, err
	}

	// The ID of a line that has none is made from its text, so only reading all finds it.
	found, _, err = Newest(w, set, logs.Filter{Where: hasID}, 2)
	return found, err
}

// findRemoved asks the tombstones about an ID that no entry has.
func findRemoved(w *store.Workspace, set logs.Set, digits string) (logs.Entry, error) {
	tombstones, err := w.Tombstones()
	if err != nil {
		return logs.Entry{}, err
	}

	for _, tombstone := range tombstones { // The oldest first, so one pass follows a chain.
		switch {
		case tombstone.Kind != store.Redacted || !strings.HasPrefix(tombstone.Entry, digits):
		case tombstone.Successor == "":
			return logs.Entry{}, store.Errorf("ENTRY_NOT_FOUND", "the entry %s was redacted", tombstone.Entry)
		default:
			digits = tombstone.Successor
			if found, err := withID(w, set, digits); err != nil {
				return logs.Entry{}, err
			} else if len(found) > 0 {
				return found[0], nil
			}
		}
	}
	return logs.Entry{}, store.Errorf("ENTRY_NOT_FOUND", "no log has an entry with the ID %.60q", digits).
		WithHint("scribe log query TEXT --type all --all-projects shows each entry's ID")
}

// all returns every entry that passes a filter, the newest first.
func all(w *store.Workspace, set logs.Set, filter logs.Filter) ([]logs.Entry, error) {
	entries, _, err := Newest(w, set, filter, math.MaxInt)
	return entries, err
}

// Newest returns the newest entries that pass a filter, and how many pass it.
func Newest(w *store.Workspace, set logs.Set, filter logs.Filter, limit int) (entries []logs.Entry, total int, err error) {
	matcher, err := filter.Compile()
	if err != nil {
		return nil, 0, err
	}
	matches, err := logs.Query(w, set, matcher)
	if err != nil {
		return nil, 0, err
	}
	defer matches.Close()

	entries = slices.Grow(entries, max(min(limit, matches.Total), 0))
	for e, err := range matches.Newest(0, limit) {
		if err != nil {
			return nil, 0, err
		}
		entries = append(entries, e)
	}
	return entries, matches.Total, nil
}
