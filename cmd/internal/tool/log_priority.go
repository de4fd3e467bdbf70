package tool

import (
	"iter"
	"slices"
	"strings"

	"scribe/store/logs"
)

// priorities are those of the Python Scribe, the most urgent first.
var priorities = [...]string{"critical", "high", "medium", "low"}

// priorityOf returns an entry's own priority, or else the one that its status implies.
func priorityOf(e logs.Entry) string {
	given, _ := e.Meta.Get("priority")
	if given = strings.ToLower(given); slices.Contains(priorities[:], given) {
		return given
	}

	switch e.Status {
	case "error", "bug":
		return "high"
	case "info":
		return "low"
	}
	return "medium"
}

// byPriority is Matches.Newest with the most urgent entries first, and the newest first among equals.
func byPriority(matches *logs.Matches, skip, take int) iter.Seq2[logs.Entry, error] {
	return func(yield func(logs.Entry, error) bool) {
		var groups [len(priorities)][]logs.Entry
		for e, err := range matches.Newest(0, matches.Total) {
			if err != nil {
				yield(e, err)
				return
			}
			if rank := slices.Index(priorities[:], priorityOf(e)); len(groups[rank]) < skip+take {
				groups[rank] = append(groups[rank], e)
			}
		}

		for _, e := range slices.Concat(groups[:]...)[skip : skip+take] {
			if !yield(e, nil) {
				return
			}
		}
	}
}
