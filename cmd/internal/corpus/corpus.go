// Package corpus gathers what a search may find, and chooses among its hits.
//
// The record gives sections and entries; the rest of the repository gives the
// sections of its own markdown, and its commits. Nothing is written or kept.
package corpus

import (
	"slices"
	"strings"
	"time"

	"scribe/cmd/internal/links"
	"scribe/store"
	"scribe/store/docs"
	"scribe/store/files"
	"scribe/store/logs"
	"scribe/store/search"
	"scribe/store/text"
)

// The kinds of passage.
const (
	Section = "doc"
	Entry   = "log"
	Commit  = "commit"
)

// Filter narrows what a search may find. Its zero value admits everything
// but the doc log, which only repeats the documents' names.
type Filter struct {
	Type         string    // Of a document or a log, or a document's key.
	Path         string    // A file or a folder, from the root; or the end of a file's path.
	Since, Until time.Time // Either may be zero.
	Text         string    // What a passage must hold, in any letter case.
}

// Corpus is the passages that pass a filter.
type Corpus struct {
	Passages []search.Passage
	Unread   []error // One for each document that could not be read.

	workspace *store.Workspace
	filter    Filter
	places    []place
	seen      map[string]bool // What not to add: entries by ID, and documents by path.
	chains    map[int]chain   // Of the superseded entries, by index.
	replacing map[string]int  // The index of each entry that supersedes another, by its ID.
}

// Origin is where a passage stands.
type Origin struct {
	Kind    string
	Project string // Its folder's name. It is empty outside the record.
	File    string
	Doc     string // The key of a section's document.
	Type    string // Of the document or the log.
	Line    int    // In the file.
	ID      string // Of the section, the entry or the commit.
	Author  string // Of a commit.
	Time    time.Time

	SupersededBy []string
}

// place is an Origin in little memory, since a log may have a million entries.
type place struct {
	file *Origin // Shared by the passages of one file.
	line int
	id   string
	time int64
}

// chain is the IDs of the entries that replace one: directly, and to the end.
type chain struct {
	next, later []string
}

// New returns an empty corpus. It never takes in a redacted entry.
func New(w *store.Workspace, filter Filter) (*Corpus, error) {
	redacted, err := w.RedactedIDs()
	if err != nil {
		return nil, err
	}

	if filter.Path != "" {
		if filter.Path, err = w.Resolve(filter.Path); err != nil {
			return nil, err
		}
		if stored, err := files.Guard(w, filter.Path); err == nil {
			filter.Path = stored // In the Unicode form that the disk has.
		}
	}
	filter.Text = fold(filter.Text)

	return &Corpus{workspace: w, filter: filter, seen: redacted, chains: map[int]chain{}, replacing: map[string]int{}}, nil
}

// Rest returns an empty corpus with the same filter, for what lies outside the record.
// It shares what this one has seen, so that no document is in both.
func (c *Corpus) Rest() *Corpus {
	return &Corpus{workspace: c.workspace, filter: c.filter, seen: c.seen}
}

func (c *Corpus) origin(index int) Origin {
	at := c.places[index]
	origin := *at.file
	origin.Line = at.line
	origin.ID = at.id
	origin.Time = time.Unix(at.time, 0).UTC()
	origin.SupersededBy = c.chains[index].next

	return origin
}

// AddDocs adds the sections of some documents, less what nobody has filled in.
func (c *Corpus) AddDocs(library docs.Library, list []docs.Doc) {
	for _, d := range list {
		if c.seen[d.Path] || d.Type == docs.Index {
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

		file := &Origin{Kind: Section, Project: library.Project.Slug, File: d.Path, Doc: d.Key, Type: d.Type}
		updated := library.UpdatedAt(t)
		for _, section := range docs.Written(t.Document) {
			if written, isFilled := withoutPrompts(withoutComments(section.Text, "<!-- ID:")); isFilled {
				passage := search.Passage{Title: section.Heading, Text: written}
				c.add(passage, place{file: file, line: section.FileLine, id: section.ID}, updated)
			}
		}
	}
}

// AddEntries adds the entries of a project's logs, each once. The graph may be nil.
func (c *Corpus) AddEntries(library docs.Library, graph *links.Graph) error {
	set := slices.DeleteFunc(slices.Clone(library.Logs), c.filter.skipsLog)
	file := &Origin{}

	return logs.Walk(library.Workspace, set, func(line logs.Line) error {
		e := line.Entry
		if !line.IsEntry || c.seen[e.ID] || !c.filter.admits(line.File, e.LogType) {
			return nil
		}
		c.seen[e.ID] = true

		if file.File != line.File {
			file = &Origin{Kind: Entry, Project: library.Project.Slug, File: line.File, Type: e.LogType}
		}
		if c.add(search.Passage{Text: EntryText(e)}, place{file: file, line: line.Number, id: e.ID}, e.Time) {
			c.noteLinks(e, graph)
		}

		return nil
	})
}

// noteLinks keeps the links of the entry that was added last.
func (c *Corpus) noteLinks(e logs.Entry, graph *links.Graph) {
	index := len(c.Passages) - 1
	if next := graph.SupersededBy(e); next != nil {
		c.chains[index] = chain{next: next, later: links.IDs(graph.Later(e))}
	}
	if graph.Predecessors(e) != nil {
		c.replacing[e.ID] = index
	}
}

// add reports whether the passage passed the filter.
func (c *Corpus) add(passage search.Passage, at place, when time.Time) bool {
	f := c.filter
	if when.Before(f.Since) || (!f.Until.IsZero() && when.After(f.Until)) {
		return false
	}
	if f.Text != "" && !strings.Contains(fold(passage.Text), f.Text) {
		return false
	}

	at.time = when.Unix()
	c.Passages = append(c.Passages, passage)
	c.places = append(c.places, at)

	return true
}

func fold(s string) string {
	return strings.ToLower(text.Composed(s))
}

// admits reports whether a file passes that goes by any of the types.
func (f Filter) admits(file string, types ...string) bool {
	isWanted := func(own string) bool { return strings.EqualFold(f.Type, own) }
	if f.Type != "" && !slices.ContainsFunc(types, isWanted) {
		return false
	}
	if f.Path == "" || f.Path == "." {
		return true
	}

	return strings.HasPrefix(file+"/", f.Path+"/") || strings.HasSuffix(file, "/"+f.Path)
}

func (f Filter) skipsLog(log logs.Log) bool {
	if f.Type != "" {
		return !strings.EqualFold(f.Type, log.Type)
	}

	return log.Type == logs.DocUpdates && f.Path == ""
}
