package checklist

import (
	"scribe/cmd/internal/record"
	"scribe/store"
	"scribe/store/projects"
)

// Read returns the agenda of a project's checklist. A missing one has no items.
func Read(r record.Record, p *projects.Project) (Agenda, error) {
	library := r.Library(p)
	t, err := library.Read(library.Describe(File(p)))
	if store.IsMissing(err) {
		return Agenda{}, nil
	}
	if err != nil {
		return Agenda{}, err
	}

	agenda := AgendaOf(t.Document, TemplateOf(r, p))
	if problems := t.Problems(); len(problems) > 0 {
		agenda.Problems = append([]string{problems[0].Message}, agenda.Problems...)
	}

	return agenda, nil
}

// File returns the path of a project's checklist.
func File(p *projects.Project) string {
	return p.Dir + "/CHECKLIST.md"
}
