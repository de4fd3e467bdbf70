package docs

import "scribe/store/projects"

// IsUnregistered reports whether a file was created with the wish that the project
// not list it. It is still found by its name, searched and verified.
func (l Library) IsUnregistered(d Doc) bool {
	return l.Project.Unregistered[l.relative(d.Path)]
}

// setUnregistered plans to record whether the project leaves a file out of its lists.
func (e *Editor) setUnregistered(d Doc, unregistered bool) (err error) {
	if e.IsUnregistered(d) == unregistered {
		return nil
	}

	change := projects.Change{Time: e.Time, Agent: e.Agent, Unregistered: map[string]bool{e.relative(d.Path): unregistered}}
	e.Project, err = e.Project.Record(e.Plan, change)
	return err
}
