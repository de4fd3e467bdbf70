package importer

import (
	"slices"
	"strings"
	"time"

	"scribe/store"
	"scribe/store/logs"
)

// holdings is what one log has, or will have once the plan is carried out.
type holdings struct {
	lines   map[string][]string  // The distinct lines of each ID.
	gists   map[gist][]logs.Meta // Only of what the files have already.
	planned map[string]bool      // The IDs that only the plan has.
}

// gist is what a rebuilt line shares with the line that the Python Scribe wrote.
type gist struct {
	second         time.Time
	agent, message string
}

func gistOf(e logs.Entry) gist {
	return gist{second: e.Time.Truncate(time.Second), agent: e.Agent, message: e.Message}
}

// markTwins finds the rows that only their metadata tells apart.
func markTwins(rows []row) {
	var forms []*row
	for i := range rows {
		forms = append(forms, &rows[i])
		if rows[i].misread != nil {
			forms = append(forms, rows[i].misread)
		}
	}

	first := map[gist]string{}
	shared := map[gist]bool{}
	for _, r := range forms {
		key := gistOf(r.Entry)
		if line, isSeen := first[key]; !isSeen {
			first[key] = r.stored
		} else if line != r.stored {
			shared[key] = true
		}
	}

	for _, r := range forms {
		r.hasTwin = shared[gistOf(r.Entry)]
	}
}

// shelf reads each log once.
type shelf struct {
	workspace *store.Workspace
	logs      map[string]*holdings // By the path of the live file.
}

func (s *shelf) load(set logs.Set) error {
	for _, log := range set {
		if s.logs[log.Path] != nil {
			continue
		}

		held := &holdings{lines: map[string][]string{}, gists: map[gist][]logs.Meta{}, planned: map[string]bool{}}
		s.logs[log.Path] = held
		err := logs.Walk(s.workspace, logs.Set{log}, func(line logs.Line) error {
			if line.IsEntry {
				held.add(line.Entry)
				key := gistOf(line.Entry)
				held.gists[key] = append(held.gists[key], line.Entry.Meta)
			}
			return nil
		})
		if err != nil {
			return err
		}
	}
	return nil
}

func (h *holdings) add(e logs.Entry) {
	if !h.hasLine(e) {
		h.lines[e.ID] = append(h.lines[e.ID], e.Line)
	}
}

func (h *holdings) hasLine(e logs.Entry) bool {
	return slices.Contains(h.lines[e.ID], e.Line)
}

// has reports whether the log has the row's text, in any form that either program writes.
func (h *holdings) has(r row) bool {
	if h.hasLine(r.Entry) || (r.isRebuilt && h.hasGist(r)) {
		return true
	}
	if r.misread != nil && (h.has(*r.misread) || len(h.lines[r.misread.ID]) > 0) {
		return true
	}

	first, ok := logs.Parse([]byte(r.firstLine))
	return ok && h.hasLine(first)
}

// hasGist compares metadata only where it must, since the Python Scribe cut and
// escaped the values in a line.
func (h *holdings) hasGist(r row) bool {
	return slices.ContainsFunc(h.gists[gistOf(r.Entry)], func(held logs.Meta) bool { return !r.hasTwin || covers(held, r.Meta) })
}

// covers reports whether a line has all of a row's metadata, in Python's spelling or in JSON's.
func covers(line, wanted logs.Meta) bool {
	plain := func(value string) string { return strings.ToLower(strings.ReplaceAll(value, " ", "")) }
	for _, field := range wanted {
		value, isPrinted := line.Get(field.Key)
		if !isPrinted && field.Key == "log_type" {
			continue // Early lines leave it out.
		}
		if !isPrinted || plain(value) != plain(field.Value) {
			return false
		}
	}
	return true
}

// standing is how a row stands to a project's logs.
type standing int

const (
	absent    standing = iota
	present            // A log has it.
	differing          // A log has its ID, on a line with other text.
)

// find returns the row's own log, and how the row stands.
func (s *shelf) find(set logs.Set, r row) (logs.Log, standing) {
	own, err := set.Get(r.LogType)
	if err != nil {
		own = set[0] // The Python Scribe wrote an unknown type to the progress log.
	}

	for _, log := range set {
		if s.logs[log.Path].has(r) {
			return own, present
		}
	}

	lines := s.logs[own.Path].lines[r.ID]
	isCopy := func(line string) bool {
		return string(logs.WithoutLogType([]byte(line))) == string(logs.WithoutLogType([]byte(r.Line)))
	}
	switch {
	case len(lines) == 0:
		return own, absent
	case r.isRebuilt || slices.ContainsFunc(lines, isCopy):
		return own, present
	}
	return own, differing
}
