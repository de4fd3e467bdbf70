package logs

import (
	"encoding/json"
	"slices"

	"scribe/store"
)

// Stranded returns the entries that the Python Scribe noted in its journal
// beside the log, never marked as written, and that the log does not have.
func (l Log) Stranded(w *store.Workspace) ([]Entry, error) {
	content, _, err := w.ReadText(l.Path + ".journal")
	if store.IsMissing(err) {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}

	entries := uncommitted(store.SplitRecords(l.Path, content))
	if len(entries) == 0 {
		return nil, nil
	}

	known, err := w.RedactedIDs()
	if err != nil {
		return nil, err
	}
	err = Walk(w, Set{l}, func(line Line) error {
		known[line.Entry.ID] = true
		return nil
	})

	return slices.DeleteFunc(entries, func(e Entry) bool {
		was := known[e.ID]
		known[e.ID] = true
		return was
	}), err
}

func uncommitted(records []store.Record) []Entry {
	type operation struct {
		Op      string `json:"op"`
		ID      string `json:"id"`
		Of      string `json:"ref_id"`
		Content string `json:"content"`
	}

	var appends []operation
	committed := map[string]bool{}
	for _, record := range records {
		var o operation
		switch {
		case json.Unmarshal(record.JSON, &o) != nil:
		case o.Op == "append":
			appends = append(appends, o)
		case o.Op == "commit":
			committed[o.Of] = true
		}
	}

	var entries []Entry
	for _, o := range appends {
		for _, line := range store.SplitRecords("", []byte(o.Content)) {
			if e, ok := Parse(line.JSON); ok && !committed[o.ID] {
				entries = append(entries, e)
			}
		}
	}
	return entries
}
