package tool

import (
	"slices"
	"strings"
	"time"

	"golang.org/x/text/unicode/norm"

	"scribe/store/docs"
	"scribe/store/logs"
	"scribe/store/projects"
	"scribe/store/search"
)

// corpus is what a search may find: the passages that pass its filters.
type corpus struct {
	searchOptions
	since, until time.Time
	passages     []search.Passage
	places       []place
	seen         map[string]bool // What not to add: entries by ID, and documents by path.
}

// place is where a passage stands. All those of a file share one Hit.
type place struct {
	file *Hit
	line int
	id   string
	time int64
}

func (f *corpus) hit(i int) Hit {
	at := f.places[i]
	hit := *at.file
	hit.Line = at.line
	if hit.Type == "doc" {
		hit.Section = at.id
		hit.Heading = f.passages[i].Title
	} else {
		hit.ID = at.id
		hit.Stamp = time.Unix(at.time, 0).UTC().Format(logs.TimeLayout)
	}
	return hit
}

func (o searchOptions) gather(c *call, doc string) (f *corpus, err error) {
	f = &corpus{searchOptions: o}
	if f.seen, err = c.workspace.RedactedIDs(); err != nil {
		return nil, err
	}
	if f.since, f.until, err = period(o.Start, o.End, c.now); err != nil {
		return nil, err
	}
	if o.FilePath != "" {
		if f.FilePath, err = c.workspace.Resolve(o.FilePath); err != nil {
			return nil, err
		}
	}
	chosen, err := o.projects(c, doc)
	if err != nil {
		return nil, err
	}
	for _, p := range chosen {
		library := c.library(p)
		if o.ContentType != "log" {
			err = f.addDocs(c, library, doc)
		}
		if o.ContentType != "doc" && doc == "*" && err == nil {
			err = f.addEntries(library)
		}
		if err != nil {
			return nil, err
		}
	}
	return f, nil
}

// projects returns all projects, unless a filter or a document narrows them.
func (o searchOptions) projects(c *call, doc string) ([]*projects.Project, error) {
	names := o.Slugs
	if o.Slug != "" {
		names = append(names, o.Slug)
	}
	var chosen []*projects.Project
	var err error
	switch {
	case len(names) > 0:
		for _, name := range names {
			p, err := c.registry.Get(name)
			if err != nil {
				return nil, err
			}
			chosen = append(chosen, p)
		}
	case c.named != "" || (doc != "*" && o.SlugPrefix == ""):
		p, err := c.project()
		chosen = append(chosen, p)
		if err != nil {
			return nil, err
		}
	default:
		if chosen, err = c.registry.All(); err == nil && len(chosen) == 0 {
			_, err = c.project()
		}
	}
	return slices.DeleteFunc(
		chosen,
		func(p *projects.Project) bool { return !strings.HasPrefix(p.Slug, strings.ToLower(o.SlugPrefix)) },
	), err
}

func (f *corpus) admits(file, docType string) bool {
	return (f.DocType == "" || strings.EqualFold(f.DocType, docType)) &&
		(f.FilePath == "" || f.FilePath == "." || strings.HasPrefix(file+"/", f.FilePath+"/") || strings.HasSuffix(file, "/"+f.FilePath))
}

func (f *corpus) add(passage search.Passage, at place, when time.Time) {
	inPeriod := !when.Before(f.since) && (f.until.IsZero() || !when.After(f.until))
	if inPeriod && (f.Mode != "exact" || strings.Contains(strings.ToLower(norm.NFC.String(passage.Text)), strings.ToLower(norm.NFC.String(f.Query)))) {
		at.time = when.Unix()
		f.passages = append(f.passages, passage)
		f.places = append(f.places, at)
	}
}

func (f *corpus) addDocs(c *call, library docs.Library, name string) error {
	list, err := docsNamed(library, name)
	if err != nil {
		return err
	}
	for _, d := range list {
		if f.seen[d.Path] || d.Type == docs.Index {
			continue
		}
		t, err := library.Read(d)
		f.seen[d.Path] = true
		if err != nil {
			c.warn("%v", err)
			continue
		}
		fields, _ := t.Frontmatter() // A malformed block names no type.
		if !f.admits(d.Path, d.Type) && !f.admits(d.Path, d.Key) && !f.admits(d.Path, fields.Text("doc_type")) {
			continue
		}
		file := &Hit{Type: "doc", File: d.Path, Slug: library.Project.Slug, Doc: d.Key, DocType: d.Type}
		updated := updatedAt(c.workspace, t)
		for _, passage := range docs.Written(t.Document) {
			f.add(
				search.Passage{Title: passage.Heading, Text: withoutAnchors(passage.Text)},
				place{file: file, line: passage.FileLine, id: passage.ID},
				updated,
			)
		}
	}
	return nil
}

// withoutAnchors drops the ID comments, which are no part of the prose. Each
// line keeps its number.
func withoutAnchors(text string) string {
	var out strings.Builder
	for {
		before, comment, found := strings.Cut(text, "<!-- ID:")
		id, after, closed := strings.Cut(comment, "-->")
		if !found || !closed || strings.Contains(id, "\n") {
			return out.String() + text
		}
		out.WriteString(before)
		text = after
	}
}

// addEntries leaves out the doc log, which repeats the documents' names and
// says nothing else, unless a filter asks for it.
func (f *corpus) addEntries(library docs.Library) error {
	set := slices.DeleteFunc(slices.Clone(library.Logs), func(log logs.Log) bool {
		return (log.Type == logs.DocUpdates && f.DocType == "" && f.FilePath == "") ||
			(f.DocType != "" && !strings.EqualFold(f.DocType, log.Type))
	})
	file := &Hit{}
	return logs.Walk(library.Workspace, set, func(line logs.Line) error {
		e := line.Entry
		if !line.IsEntry || f.seen[e.ID] || !f.admits(line.File, e.LogType) {
			return nil
		}
		f.seen[e.ID] = true
		if file.File != line.File {
			file = &Hit{Type: "log", File: line.File, Slug: library.Project.Slug, DocType: e.LogType}
		}
		text := e.Message
		for _, field := range e.Meta {
			if field.Key != "log_type" && field.Key != "content_type" {
				text += " · " + field.Value
			}
		}
		f.add(search.Passage{Text: text}, place{file: file, line: line.Number, id: e.ID}, e.Time)
		return nil
	})
}
