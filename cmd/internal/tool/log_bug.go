package tool

import (
	"slices"
	"strings"

	"scribe/store/health"
	"scribe/store/logs"
	"scribe/store/projects"
)

// closedBy returns the ID of the open bug that an entry is about to close, or "".
// It is only for the reply, so a record that cannot be read stops no append.
func (c *call) closedBy(p *projects.Project, e logs.Entry, to logs.Log) string {
	e.LogType = to.Type
	id, _ := e.Meta.Get("bug_id")
	if id == "" || !health.Closes(e) {
		return ""
	}
	open, err := health.OpenBugs(c.library(p))
	if err != nil || len(open) == 0 {
		return ""
	}

	i := slices.IndexFunc(open, func(b health.Bug) bool { return b.Is(id) })
	if i < 0 {
		c.warn("the entry closes nothing, since no open bug has the ID %q; open are %s", Clip(id, 60), firstBugIDs(open))
		return ""
	}
	if open[i].IsReopened() {
		c.warn("the bug stays open while %s has the status reopened", open[i].Report)
		return ""
	}
	return open[i].ID
}

func firstBugIDs(bugs []health.Bug) string {
	var ids []string
	for _, b := range bugs[:min(len(bugs), 10)] {
		ids = append(ids, Clip(b.ID, 60))
	}
	return strings.Join(ids, ", ")
}
