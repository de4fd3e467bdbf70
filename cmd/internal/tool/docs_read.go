package tool

import (
	"math"
	"slices"

	"scribe/cmd/internal/args"
	"scribe/store/docs"
)

// readDoc reads a document of the call's project, and warns of its damage.
func (c *call) readDoc(name string) (*docs.Text, error) {
	p, err := c.project()
	if err != nil {
		return nil, err
	}

	library := c.library(p)
	d, err := library.Find(name)
	if err != nil {
		return nil, err
	}
	t, err := library.Read(d)
	if err != nil {
		return nil, err
	}

	c.warnOfProblems(t)

	return t, nil
}

// window gives a client a page that fits its reply, and a shell everything.
func (c *call) window(paging Paging) (Window, error) {
	const rows = 200
	switch {
	case !c.session.Server:
		return paging.Window(nil, math.MaxInt32)
	case valueOr(paging.Page, 1) > 1: // Another size would give other rows.
		return paging.Window(nil, rows)
	}
	return paging.Window(nil, max(min(c.room(rows).left, rows), 1))
}

// Section is a section in a reply. Its lines count in the body.
type Section struct {
	ID        string `json:"id"`
	Heading   string `json:"heading"`
	Level     int    `json:"heading_level" compact:"-"`
	Source    string `json:"source" compact:"-"` // "anchor" or "heading".
	Line      int    `json:"line"`
	FileLine  int    `json:"file_line" compact:"-"`
	StartLine int    `json:"start_line" compact:"-"`
	EndLine   int    `json:"end_line"`
}

// ListSectionsRequest asks for a document's sections.
type ListSectionsRequest struct {
	Scoped
	Doc string
	Paging
}

func (r *ListSectionsRequest) metadata() any { return &r.Paging }

func (r *ListSectionsRequest) decode(d *args.Decoder, from *DocsRequest) error {
	r.Doc = from.name()
	return from.decodeMetadata(d, r)
}

// SectionsResult is a page of a document's sections.
type SectionsResult struct {
	Reply
	DocRef
	Sections   []Section  `json:"sections"`
	Pagination Pagination `json:"pagination" compact:"-"`
}

func listSections(c *call, r *ListSectionsRequest) (*SectionsResult, error) {
	t, err := c.readDoc(r.Doc)
	if err != nil {
		return nil, err
	}
	window, err := c.window(r.Paging)
	if err != nil {
		return nil, err
	}

	var sections []Section
	for _, s := range t.Sections() {
		section := Section{
			ID:        s.ID,
			Heading:   s.Heading,
			Level:     s.Level,
			Source:    "heading",
			Line:      s.Line,
			FileLine:  s.FileLine,
			StartLine: s.StartLine,
			EndLine:   s.EndLine,
		}
		if s.Anchored {
			section.Source = "anchor"
		}
		sections = append(sections, section)
	}

	result := &SectionsResult{DocRef: c.refTo("list_sections", t)}
	result.Sections, result.Pagination = pageOf(sections, window)
	return result, nil
}

// Doc is a document in a listing.
type Doc struct {
	Key     string `json:"doc"`
	Type    string `json:"doc_type"`
	Path    string `json:"path" compact:"-"`
	Title   string `json:"title"`
	Status  string `json:"status,omitempty"`
	Updated string `json:"last_updated,omitempty" compact:"-"`
	Lines   int    `json:"body_lines" compact:"-"`

	Relative string `json:"-"`
}

// ListDocsRequest asks for a project's documents.
type ListDocsRequest struct {
	Scoped
	Paging
}

func (r *ListDocsRequest) metadata() any { return &r.Paging }

func (r *ListDocsRequest) decode(d *args.Decoder, from *DocsRequest) error {
	return from.decodeMetadata(d, r)
}

// DocsResult is a page of a project's documents.
type DocsResult struct {
	Reply
	Action     string     `json:"action"`
	Docs       []Doc      `json:"docs"`
	Pagination Pagination `json:"pagination" compact:"-"`
}

func listDocs(c *call, r *ListDocsRequest) (*DocsResult, error) {
	window, err := c.window(r.Paging)
	if err != nil {
		return nil, err
	}
	p, err := c.project()
	if err != nil {
		return nil, err
	}

	library := c.library(p)
	list, err := library.List()
	if err != nil {
		return nil, err
	}

	result := &DocsResult{Action: "list_docs", Docs: []Doc{}}
	list, result.Pagination = pageOf(slices.DeleteFunc(list, library.IsUnregistered), window)
	for _, d := range list {
		row := Doc{Key: d.Key, Type: d.Type, Path: c.workspace.Abs(d.Path), Relative: d.Path}
		if t, err := library.Read(d); err != nil {
			c.warn("%v", err)
		} else {
			row.Title = Clip(t.Title(), 300)
			row.Status = Clip(t.Fact("status"), 100)
			row.Updated = Clip(library.LastUpdated(t), 100)
			row.Lines = t.LineCount()
		}
		result.Docs = append(result.Docs, row)
	}

	return result, nil
}
