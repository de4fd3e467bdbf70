package tool

import (
	"cmp"
	"math"
	"strings"

	"scribe/cmd/internal/args"
	"scribe/store"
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
	if c.session.Server {
		return paging.Window(nil, 200)
	}
	return paging.Window(nil, math.MaxInt32)
}

// ShowDocRequest asks for a document, or for a section or some lines of it.
type ShowDocRequest struct {
	Scoped
	Doc                string
	Section            string
	StartLine, EndLine int // In the body, from 1. A 0 leaves that end open.
}

func (r *ShowDocRequest) metadata() any { return &struct{}{} }

func (r *ShowDocRequest) decode(d *args.Decoder, from *DocsRequest) error {
	r.Doc = from.name()
	r.Section = from.Section
	r.StartLine = from.StartLine
	r.EndLine = from.EndLine

	return from.decodeMetadata(d, r)
}

// ShowResult is a document's text, or a part of it.
type ShowResult struct {
	Reply
	DocRef
	Title       string      `json:"title" compact:"-"`
	Frontmatter args.Object `json:"frontmatter" compact:"-"`
	Section     string      `json:"section,omitempty"`
	Content     string      `json:"content"` // Lines of the body.
	StartLine   int         `json:"start_line"`
	EndLine     int         `json:"end_line"`
	FileLine    int         `json:"file_line" compact:"-"` // StartLine, counted in the file.
	BodyLines   int         `json:"body_lines"`
	SHA256      string      `json:"sha256" compact:"-"`
	NextLine    int         `json:"next_line,omitempty"` // Set if the reply stops short.

	Head string `json:"-"` // The frontmatter as it is stored, if all was asked for.
}

func showDoc(c *call, r *ShowDocRequest) (*ShowResult, error) {
	t, err := c.readDoc(r.Doc)
	if err != nil {
		return nil, err
	}

	result := &ShowResult{
		DocRef:      c.refTo("show", t),
		Title:       t.Title(),
		BodyLines:   t.LineCount(),
		SHA256:      t.Hash(),
		Frontmatter: args.Object{},
	}
	fields, _ := t.Frontmatter() // A malformed block has had its warning.
	for _, f := range fields {
		result.Frontmatter = append(result.Frontmatter, args.Member(f))
	}

	if err := result.choose(r, t); err != nil {
		return nil, err
	}
	result.fill(c, t)
	result.FileLine = result.StartLine + t.BodyOffset()

	return result, nil
}

// fill sets the content to the chosen lines, or to as many as a reply holds.
func (result *ShowResult) fill(c *call, t *docs.Text) {
	var content strings.Builder
	number := 0
	for line := range strings.Lines(t.Body()) {
		number++
		if number < result.StartLine || number > result.EndLine {
			continue
		}
		if !c.session.Server || content.Len()+len(line) <= maxReplyBytes {
			content.WriteString(line)
			continue
		}

		if content.Len() == 0 {
			content.WriteString(Clip(line, maxReplyBytes))
			c.warn("line %d is too long for a reply; read_file reads it in chunks", number)
			number++
		}
		result.EndLine = number - 1
		result.NextLine = number
		c.warn("the reply stops at line %d of %d; for the rest, pass start_line=%d", number-1, t.LineCount(), number)

		break
	}

	result.Content = content.String()
}

// choose sets the lines to show.
func (result *ShowResult) choose(r *ShowDocRequest, t *docs.Text) error {
	result.StartLine = cmp.Or(r.StartLine, 1)
	result.EndLine = min(cmp.Or(r.EndLine, t.LineCount()), t.LineCount())
	hasRange := r.StartLine != 0 || r.EndLine != 0

	switch {
	case r.Section != "" && hasRange:
		return store.Invalid("give a section or lines, not both")
	case r.Section != "":
		section, err := t.Section(r.Section)
		result.Section = section.ID
		result.StartLine = section.StartLine
		result.EndLine = section.EndLine
		return docs.Explain(t.Doc, err)
	case r.StartLine > t.LineCount():
		return store.Invalid("line %d is past the end: the body of %s has %s", r.StartLine, t.Doc.Path, Count(t.LineCount(), "line"))
	case hasRange && (result.StartLine < 1 || result.StartLine > result.EndLine):
		return store.Invalid("the body of %s has the lines 1 to %d, so not %d to %d", t.Doc.Path, t.LineCount(),
			result.StartLine, cmp.Or(r.EndLine, result.EndLine))
	case !hasRange:
		result.Head = string(t.Source[:len(t.Source)-len(t.Body())])
	}
	return nil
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
	list, result.Pagination = pageOf(list, window)
	for _, d := range list {
		row := Doc{Key: d.Key, Type: d.Type, Path: c.workspace.Abs(d.Path), Relative: d.Path}
		if t, err := library.Read(d); err != nil {
			c.warn("%v", err)
		} else {
			row.Title = Clip(t.Title(), 300)
			row.Status = Clip(t.Fact("status"), 100)
			row.Updated = Clip(t.Fact("last_updated"), 100)
			row.Lines = t.LineCount()
		}
		result.Docs = append(result.Docs, row)
	}

	return result, nil
}
