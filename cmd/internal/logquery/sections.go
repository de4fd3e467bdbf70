package logquery

import (
	"slices"
	"strconv"
	"time"

	"scribe/store/docs"
	"scribe/store/logs"
	"scribe/store/text"
)

// SectionsIn returns the sections of a project's documents of some types. It
// passes over the paths in seen and adds to them, since projects share reports.
func SectionsIn(library docs.Library, docTypes []string, seen map[string]bool) ([]logs.Entry, error) {
	if len(docTypes) == 0 {
		return nil, nil
	}
	list, err := library.List()
	if err != nil {
		return nil, err
	}

	var entries []logs.Entry
	for _, d := range list {
		if !slices.Contains(docTypes, d.Type) || seen[d.Path] {
			continue
		}
		seen[d.Path] = true

		t, err := library.Read(d)
		if err != nil {
			return nil, err
		}
		entries = append(entries, sectionsAt(t, library.Project.Name, library.UpdatedAt(t))...)
	}
	return entries, nil
}

// Sections gives each section of a document the shape of an entry, dated when
// the document was last updated.
func Sections(t *docs.Text, project string, modified time.Time) []logs.Entry {
	return sectionsAt(t, project, t.UpdatedAt(modified))
}

func sectionsAt(t *docs.Text, project string, updated time.Time) (entries []logs.Entry) {
	d := t.Doc
	for _, passage := range slices.Backward(docs.Written(t.Document)) {
		entries = append(entries, logs.Entry{
			ID:      text.Hash([]byte(d.Path + "#" + passage.ID))[:16],
			Time:    updated,
			Emoji:   "📄",
			Project: project,
			Message: passage.Text,
			LogType: kindOf(d.Type),
			Meta: logs.Meta{
				{Key: "file", Value: d.Path},
				{Key: "line", Value: strconv.Itoa(passage.FileLine)},
				{Key: "section", Value: passage.ID},
			},
		})
	}
	return entries
}
