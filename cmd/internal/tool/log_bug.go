package tool

import (
	"cmp"
	"slices"
	"strings"

	"scribe/cmd/internal/links"
	"scribe/store"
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

// bugToClose returns the bug that a name stands for: its bug_id, its report's
// name, or the first digits of the ID of the entry that opened it.
func (a *appending) bugToClose(name string) (health.Bug, error) {
	open, err := health.OpenBugs(a.library(a.to))
	if err != nil {
		return health.Bug{}, err
	}
	if i := slices.IndexFunc(open, func(b health.Bug) bool { return b.Is(name) }); i >= 0 {
		return open[i], nil
	}

	e, err := a.find(name)
	if code := store.CodeOf(err); code == "ENTRY_NOT_FOUND" || code == "INVALID_ARGUMENT" {
		err = store.Errorf("ENTRY_NOT_FOUND", "no open bug has the ID %.60q", name).
			WithHint("the open bugs of %s are: %s", a.to.Name, cmp.Or(firstBugIDs(open), "none"))
	}
	if err != nil {
		return health.Bug{}, err
	}

	i := slices.IndexFunc(open, func(b health.Bug) bool { return b.Is(bugIDOf(e)) })
	switch {
	case e.Project != a.to.Name && !a.hasLogged(e):
		return health.Bug{}, store.Invalid("%s is an entry of the project %q, and a bug closes only in its own", links.Short(e.ID), e.Project).
			WithHint("add --project %s", ShellWord(e.Project))
	case i >= 0:
		return open[i], nil
	case e.Status != "bug":
		return health.Bug{}, store.Invalid("the entry %s is no bug, so it cannot be closed", links.Short(e.ID)).
			WithHint("--supersedes replaces an entry of any kind")
	}

	a.warn("the bug %s was not open", links.Short(e.ID))
	return health.Bug{ID: bugIDOf(e)}, nil
}

// hasLogged reports whether the project's logs hold an entry, which may have a former name of the project.
func (a *appending) hasLogged(e logs.Entry) bool {
	_, err := links.Find(a.workspace, a.logs, e.ID)
	return err == nil
}

// bugIDOf returns the name under which an entry's bug is tracked.
func bugIDOf(e logs.Entry) string {
	id, _ := e.Meta.Get(links.BugKey)
	return cmp.Or(id, e.ID)
}

// closingMeta returns the metadata with which an entry closes the bug that it
// names, even if its own status would not.
func closingMeta(e logs.Entry, bug health.Bug) (logs.Meta, error) {
	isReadForBugs := slices.Contains([]string{"", logs.Progress, logs.Bugs, logs.Security}, e.LogType)
	switch {
	case e.Status == "bug":
		return nil, store.Invalid("an entry cannot both be a bug and close one").WithHint("log the new bug in an entry of its own")
	case !isReadForBugs:
		return nil, store.Invalid("an entry in the %s log closes no bug", e.LogType).WithHint("log it to the progress log")
	case bug.Report == "" && e.Time.Before(bug.Opened):
		return nil, store.Invalid("the bug is dated %s, and an entry dated before that cannot close it", bug.Opened.Format(logs.TimeLayout)).
			WithHint("give a later --time")
	case health.Closes(e):
		return e.Meta, nil
	}
	return withFields(e.Meta, logs.Field{Key: "status", Value: "closed"})
}

// howToClose is for the reply to an entry that opens a bug.
func (c *call) howToClose(e logs.Entry) string {
	if e.Status != "bug" || health.Closes(e) {
		return ""
	}

	if c.recorded {
		return "append_entry with closes=" + links.Short(e.ID)
	}
	return `scribe log append "how it was fixed" --closes ` + links.Short(e.ID)
}
