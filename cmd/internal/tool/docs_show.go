package tool

import (
	"cmp"
	"strings"

	"scribe/cmd/internal/args"
	"scribe/store"
	"scribe/store/docs"
)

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
	room := c.room(maxReplyBytes)
	size := room.left

	number := 0
	for line := range strings.Lines(t.Body()) {
		number++
		if number < result.StartLine || number > result.EndLine {
			continue
		}
		if room.take(len(line)) {
			content.WriteString(line)
			continue
		}

		if content.Len() == 0 {
			content.WriteString(Clip(line, size))
			c.warn("line %d is too long for a reply; pass start_line and a larger max_chars for all of it", number)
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
