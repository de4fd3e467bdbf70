package doctor

import (
	"fmt"
	"slices"
	"strings"

	"scribe/cmd/internal/wording"
	"scribe/store"
	"scribe/store/config"
	"scribe/store/docs"
	"scribe/store/logs"
	"scribe/store/projects"
)

func (v *Visit) checkFormat() {
	w := v.Workspace
	lacking := w.LacksRules()

	switch {
	case !w.Exists(store.Dir):
		v.note("format", Advice, "there is no "+store.Dir+" here yet", "scribe init")
	case !w.Prepared():
		v.mend("format", Advice, "no format version or git rules yet; the first write adds them", w.Prepare)
	case len(lacking) > 0:
		v.mend("format", Problem, "scribe's rules for git are missing from "+strings.Join(lacking, " and "), w.Prepare)
	default:
		v.note("format", Fine, fmt.Sprintf("version %d", store.FormatVersion), "")
	}
}

func (v *Visit) checkJournals() {
	for _, file := range v.Workspace.Unfinished() {
		v.note("writes", Problem, "an interrupted change could not be finished: "+file,
			"make the repository writable, then run any scribe command")
	}

	for _, journal := range v.Workspace.StrangeJournals() {
		if len(journal.Steps) == 0 {
			v.note("writes", Problem, journal.File+" looks like an interrupted change, but this checkout did not write it, so it is never run",
				"delete the file, and commit that")
			continue
		}

		detail := "nothing confirms that this checkout wrote " + journal.File +
			"; delete it unless you expect its steps: " + strings.Join(journal.Steps, "; ")
		v.mend("writes", Problem, detail, func() error { return v.Workspace.FinishJournal(journal.File) })
	}
}

func (v *Visit) checkSettings() []config.Value {
	values, problems := v.Settings.Values()
	for _, err := range problems {
		v.fail("settings", err)
	}

	for _, value := range v.Settings.Distrusted() {
		v.note("settings", Advice, value.Name+" ("+value.Source+") is ignored, since a repository's files may not name a server",
			"move it to your environment, or to a .env that git ignores")
	}
	return values
}

func (v *Visit) checkProjects() {
	all, err := v.Registry.All()
	if err != nil {
		v.fail("projects", err)
		return
	}

	if active, err := v.Active(); err == nil {
		v.note("projects", Fine, wording.Count(len(all), "project")+"; the active one is "+active.Name, "")
	} else {
		v.note("projects", Advice, err.Error(), hintOf(err))
	}

	var libraries []docs.Library
	seen := map[string]bool{}
	for _, p := range all {
		library := docs.Library{Workspace: v.Workspace, Project: p, Logs: logs.Of(v.Workspace, v.Settings, p)}
		libraries = append(libraries, library)

		for _, d := range library.Missing() {
			v.note("documents", Advice, d.Path+" is registered in "+p.Name+", but is missing",
				"if it moved: scribe doc create FILE --register --as "+d.Key)
		}
		for _, log := range library.Logs {
			if !seen[log.Path] {
				seen[log.Path] = true
				v.checkStranded(p, log)
				v.checkLoose(log)
			}
		}
	}
	v.checkLocks(libraries)
}

// checkStranded finds the entries that the Python Scribe noted but never wrote.
func (v *Visit) checkStranded(p *projects.Project, log logs.Log) {
	stranded, err := log.Stranded(v.Workspace)
	if err != nil {
		v.fail("journal", err)
	}
	if len(stranded) == 0 {
		return
	}

	var lines []byte
	for _, e := range stranded {
		lines = append(lines, e.Line+"\n"...)
	}
	header := func(log logs.Log) ([]byte, error) { return v.Header(p, log) }

	detail := fmt.Sprintf("the Python Scribe's %s.journal has %s that never reached the log", log.Path, wording.Count(len(stranded), "entry"))
	v.mend("journal", Problem, detail, func() error {
		return v.Workspace.Apply(func(plan *store.Plan) error { return log.Append(v.Workspace, plan, header, lines) })
	})
}

func (v *Visit) checkLoose(log logs.Log) {
	loose, err := log.Loose(v.Workspace)
	if err != nil {
		v.fail("logs", err)
	}
	if loose == 0 {
		return
	}

	detail := log.Path + " has " + wording.Count(loose, "entry") + " outside a code block, where a formatter may rewrite an entry"
	v.mend("logs", Advice, detail, func() error { return log.Enclose(v.Workspace) })
}

func (v *Visit) checkLocks(libraries []docs.Library) {
	var held []string
	for _, library := range libraries {
		for _, d := range append(library.Core(), library.LogDocs()...) {
			if v.Workspace.IsLocked(d.Path) && !slices.Contains(held, d.Path) {
				held = append(held, d.Path)
			}
		}
	}

	if held == nil {
		v.note("locks", Fine, "none is held", "")
		return
	}
	v.note("locks", Advice, "another process holds the lock of "+strings.Join(held, ", "),
		"if it stays, end that process; a lock dies with its holder, so never delete the file")
}
