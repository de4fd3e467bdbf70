package record

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"scribe/store"
	"scribe/store/docs"
	"scribe/store/health"
	"scribe/store/logs"
	"scribe/store/projects"
)

// CheckDefault refuses a project's default that could not be used, and warns of
// one with no effect. Other keys and priorities pass, as in the Python Scribe.
func CheckDefault(key string, value json.RawMessage) (warning string, err error) {
	if string(value) == "null" {
		return "", nil
	}

	switch key {
	case "agent", "emoji":
		if value[0] != '"' {
			return "", store.Invalid("defaults.%s must be text, not %.60s", key, value)
		}
	case "priority":
		if _, ok := health.Priority(value); !ok {
			return fmt.Sprintf("the priority %.60s counts as low; the others are medium, high, critical or a number", value), nil
		}
	default:
		return fmt.Sprintf("defaults.%s is stored, but only agent, emoji and priority have an effect", key), nil
	}
	return "", nil
}

// Library returns the documents and logs of a project.
func (r Record) Library(p *projects.Project) docs.Library {
	return docs.Library{Workspace: r.Workspace, Project: p, Logs: logs.Of(r.Workspace, r.Settings, p)}.ReadingDatesOnce()
}

// CheckLogPlace refuses for a progress log a file that has another job, and a
// new place for one that has entries, since no query would find those any more.
func (r Record) CheckLogPlace(p *projects.Project, to string) (warning string, err error) {
	if to == "" || to == p.ProgressLog {
		return "", nil
	}
	all, err := r.Registry.All()
	if err != nil {
		return "", err
	}

	for _, other := range append(all, p) {
		isInFolder := other.Dir != p.Dir && strings.HasPrefix(to, other.Dir+"/")
		if isInFolder || r.uses(other, to) {
			return "", store.Invalid("%s belongs to the project %q, so it cannot be a new progress log", to, other.Name)
		}
	}

	_, total, err := r.Latest(p, logs.Filter{}, 0)
	if err != nil {
		return "", err
	}
	if total > 0 {
		return "", store.Errorf("LOG_IN_USE", "the progress log of %q is %s, which has entries", p.Name, p.ProgressLog).
			WithHint("move that file and its archives to %s first, or leave progress_log out", to)
	}

	log := logs.Log{Path: to}
	if !r.Workspace.Exists(to) || log.Reaches(r.Workspace, 1) {
		return "", nil
	}
	warning = to + " has other text; entries go below it, and a rotation moves all that follows the first of them to an archive"
	return warning, log.Adopt(r.Workspace)
}

// uses reports whether a file is one of a project's plans or logs.
func (r Record) uses(p *projects.Project, file string) bool {
	library := r.Library(p)
	return slices.ContainsFunc(append(library.Core(), library.LogDocs()...), func(d docs.Doc) bool { return strings.EqualFold(d.Path, file) })
}

// Latest returns the newest entries of a project's progress log that pass a
// filter, and how many pass it.
func (r Record) Latest(p *projects.Project, filter logs.Filter, limit int) (entries []logs.Entry, total int, err error) {
	matcher, err := filter.Compile()
	if err != nil {
		return nil, 0, err
	}
	matches, err := logs.Query(r.Workspace, r.Library(p).Logs[:1], matcher)
	if err != nil {
		return nil, 0, err
	}
	defer matches.Close()

	for e, err := range matches.Newest(0, limit) {
		if err != nil {
			return nil, 0, err
		}
		entries = append(entries, e)
	}
	return entries, matches.Total, nil
}
