package docs

import (
	"slices"
	"strings"
	"time"

	"scribe/store"
	"scribe/store/internal/portable"
	"scribe/store/logs"
	"scribe/store/search"
)

// CorpusFilter narrows what a search may find. Its zero value admits everything
// but the doc log, which only repeats the documents' names.
type CorpusFilter struct {
	Type         string    // Of a document or a log, or a document's key.
	Path         string    // A file or a folder, from the root; or the end of a file's path.
	Since, Until time.Time // Either may be zero.
	Text         string    // What a passage must hold, in any letter case.
}

// Corpus is what a search may find: the sections and entries that pass a filter.
type Corpus struct {
	Passages []search.Passage
	Unread   []error // One for each document that could not be read.

	filter CorpusFilter
	places []place
	seen   map[string]bool // What not to add: entries by ID, and documents by path.
}

// Origin is where a passage of a Corpus stands.
type Origin struct {
	IsEntry bool
	Project string // Its folder's name.
	File    string
	Doc     string // The key of a section's document.
	Type    string // Of the document or the log.
	Line    int    // In the file.
	ID      string // Of the section or the entry.
	Time    time.Time
}

// place is an Origin in little memory, since a log may have a million entries.
type place struct {
	file *Origin // Shared by the passages of one file.
	line int
	id   string
	time int64
}

// NewCorpus returns an empty corpus. It never takes in a redacted entry.
func NewCorpus(w *store.Workspace, filter CorpusFilter) (*Corpus, error) {
	redacted, err := w.RedactedIDs()
	if err != nil {
		return nil, err
	}

	if filter.Path != "" {
		if filter.Path, err = w.Resolve(filter.Path); err != nil {
			return nil, err
		}
		filter.Path = portable.Respell(w, filter.Path)
	}
	filter.Text = portable.Fold(filter.Text)

	return &Corpus{filter: filter, seen: redacted}, nil
}

// Origin returns where the passage with an index stands.
func (c *Corpus) Origin(index int) Origin {
	at := c.places[index]
	origin := *at.file
	origin.Line = at.line
	origin.ID = at.id
	origin.Time = time.Unix(at.time, 0).UTC()

	return origin
}

// AddDocs adds the sections of some documents, less those that nobody has filled in.
func (c *Corpus) AddDocs(library Library, list []Doc) {
	for _, d := range list {
		if c.seen[d.Path] || d.Type == Index {
			continue
		}
		c.seen[d.Path] = true

		t, err := library.Read(d)
		if err != nil {
			c.Unread = append(c.Unread, err)
			continue
		}
		fields, _ := t.Frontmatter() // A malformed block names no type.
		if !c.filter.admits(d.Path, d.Type, d.Key, fields.Text("doc_type")) {
			continue
		}

		file := &Origin{Project: library.Project.Slug, File: d.Path, Doc: d.Key, Type: d.Type}
		updated := library.UpdatedAt(t)
		for _, section := range Written(t.Document) {
			passage := search.Passage{Title: section.Heading, Text: withoutAnchors(section.Text)}
			c.add(passage, place{file: file, line: section.FileLine, id: section.ID}, updated)
		}
	}
}

// AddEntries adds the entries of a project's logs, each once.
func (c *Corpus) AddEntries(library Library) error {
	set := slices.DeleteFunc(slices.Clone(library.Logs), c.filter.skipsLog)
	file := &Origin{}

	return logs.Walk(library.Workspace, set, func(line logs.Line) error {
		e := line.Entry
		if !line.IsEntry || c.seen[e.ID] || !c.filter.admits(line.File, e.LogType) {
			return nil
		}
		c.seen[e.ID] = true

		if file.File != line.File {
			file = &Origin{IsEntry: true, Project: library.Project.Slug, File: line.File, Type: e.LogType}
		}
		c.add(search.Passage{Text: entryText(e)}, place{file: file, line: line.Number, id: e.ID}, e.Time)

		return nil
	})
}

func (c *Corpus) add(passage search.Passage, at place, when time.Time) {
	f := c.filter
	if when.Before(f.Since) || (!f.Until.IsZero() && when.After(f.Until)) {
		return
	}
	if f.Text != "" && !strings.Contains(portable.Fold(passage.Text), f.Text) {
		return
	}

	at.time = when.Unix()
	c.Passages = append(c.Passages, passage)
	c.places = append(c.places, at)
}

// Limits bounds the hits of a search.
type Limits struct {
	Sections, Entries, Total int
	MinScore                 float64
}

// Best takes hits in order of score until each limit is reached, and returns
// the sections before the entries.
func (c *Corpus) Best(ranked []search.Hit, limits Limits) []search.Hit {
	var sections, entries []search.Hit
	for _, hit := range ranked {
		if len(sections)+len(entries) == limits.Total || hit.Score < limits.MinScore {
			break
		}

		isEntry := c.places[hit.Index].file.IsEntry
		if isEntry && len(entries) < limits.Entries {
			entries = append(entries, hit)
		} else if !isEntry && len(sections) < limits.Sections {
			sections = append(sections, hit)
		}
	}

	return append(sections, entries...)
}

// admits reports whether a file passes that goes by any of the types.
func (f CorpusFilter) admits(file string, types ...string) bool {
	isWanted := func(own string) bool { return strings.EqualFold(f.Type, own) }
	if f.Type != "" && !slices.ContainsFunc(types, isWanted) {
		return false
	}
	if f.Path == "" || f.Path == "." {
		return true
	}

	return strings.HasPrefix(file+"/", f.Path+"/") || strings.HasSuffix(file, "/"+f.Path)
}

func (f CorpusFilter) skipsLog(log logs.Log) bool {
	if f.Type != "" {
		return !strings.EqualFold(f.Type, log.Type)
	}

	return log.Type == logs.DocUpdates && f.Path == ""
}

// entryText returns an entry's message and the values of its metadata.
func entryText(e logs.Entry) string {
	text := e.Message
	for _, field := range e.Meta {
		if field.Key != "log_type" && field.Key != "content_type" {
			text += " · " + field.Value
		}
	}

	return text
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
