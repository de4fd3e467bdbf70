package tool

import (
	"cmp"
	"math"
	"strings"

	"scribe/cmd/internal/args"
	"scribe/store"
	"scribe/store/docs"
)

// readDoc reads the request's document, after decoding its metadata into options.
func (c *call) readDoc(r *DocsRequest, options any) (*docs.Text, error) {
	if err := r.options(c, options); err != nil {
		return nil, err
	}
	p, err := c.project()
	if err != nil {
		return nil, err
	}
	library := c.library(p)
	d, err := library.Find(r.name())
	if err != nil {
		return nil, err
	}
	t, err := library.Read(d)
	if err == nil {
		c.warnOfProblems(t)
	}
	return t, err
}

// readPaged is readDoc for a listing. paging lies within options.
func (c *call) readPaged(r *DocsRequest, options any, paging *Paging) (*docs.Text, Window, error) {
	t, err := c.readDoc(r, options)
	if err != nil {
		return nil, Window{}, err
	}
	window, err := c.window(*paging)
	return t, window, err
}

// window gives a client a page that fits its reply, and a shell everything.
func (c *call) window(paging Paging) (Window, error) {
	if c.session.Server {
		return paging.Window(nil, 200)
	}
	return paging.Window(nil, math.MaxInt32)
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

func showDoc(c *call, r *DocsRequest) (Result, error) {
	t, err := c.readDoc(r, &struct{}{})
	if err != nil {
		return nil, err
	}
	result := &ShowResult{DocRef: c.refTo(r, t), Title: t.Title(), BodyLines: t.LineCount(), SHA256: t.Hash(), Frontmatter: args.Object{}}
	fields, _ := t.Frontmatter() // A malformed block has had its warning.
	for _, f := range fields {
		result.Frontmatter = append(result.Frontmatter, args.Member(f))
	}
	if err := result.choose(r, t); err != nil {
		return nil, err
	}
	var content strings.Builder
	number := 0
	for line := range strings.Lines(t.Body()) {
		number++
		if number < result.StartLine || number > result.EndLine {
			continue
		}
		if c.session.Server && content.Len()+len(line) > maxReplyBytes {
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
		content.WriteString(line)
	}
	result.Content = content.String()
	result.FileLine = result.StartLine + t.BodyOffset()
	return result, nil
}

// choose sets the lines to show.
func (result *ShowResult) choose(r *DocsRequest, t *docs.Text) error {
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

// SectionsResult is a page of a document's sections.
type SectionsResult struct {
	Reply
	DocRef
	Sections   []Section  `json:"sections"`
	Pagination Pagination `json:"pagination" compact:"-"`
}

func listSections(c *call, r *DocsRequest) (Result, error) {
	var paging Paging
	t, window, err := c.readPaged(r, &paging, &paging)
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
	result := &SectionsResult{DocRef: c.refTo(r, t)}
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

// DocsResult is a page of a project's documents.
type DocsResult struct {
	Reply
	Action     string     `json:"action"`
	Docs       []Doc      `json:"docs"`
	Pagination Pagination `json:"pagination" compact:"-"`
}

func listDocs(c *call, r *DocsRequest) (Result, error) {
	var paging Paging
	if err := r.options(c, &paging); err != nil {
		return nil, err
	}
	window, err := c.window(paging)
	if err != nil {
		return nil, err
	}
	p, err := c.project()
	if err != nil {
		return nil, err
	}
	library := c.library(p)
	list, err := library.List()
	result := &DocsResult{Action: r.Action, Docs: []Doc{}}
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
	return result, err
}
