package markdown

import (
	"strings"

	"scribe/markdown/internal/block"
)

// Position is where Append puts content.
type Position string

// The positions. The zero value means After.
const (
	Before Position = "before" // above the section's heading
	Inside Position = "inside" // first in the section, below its heading and anchor
	After  Position = "after"  // last in the section, above the rule that ends it
)

// Append inserts content at a section, or at the end of the document if id is
// empty. A blank line parts it from the text around it, unless it continues a
// list or a table. With allowAppend, a missing section is added at the end.
func (d *Document) Append(id string, position Position, content string, allowAppend bool) ([]byte, error) {
	if position != "" && position != Before && position != Inside && position != After {
		return nil, refuse("APPEND_POSITION_INVALID", "the position %q is not before, inside or after", position)
	}
	c, err := readContent(content)
	if err != nil {
		return nil, err
	}

	if id == "" {
		if position == Before || position == Inside {
			return nil, refuse("STRUCTURED_EDIT_SECTION_REQUIRED", "the position %q needs a section", position)
		}
		return d.appendToEnd(c)
	}

	s, missing := d.findIntact(id)
	switch {
	case missing != nil && allowAppend && missing.Code == codeSectionMissing:
		return d.addSection(id, c)
	case missing != nil:
		return nil, missing
	case position == Before:
		return d.insert(s.top, c)
	case position == Inside && s.glued > 0 && c.body != "":
		anchor := d.body[d.start(s.anchor):s.glued]
		gluedText := d.body[s.glued:d.start(s.first)]
		return d.checked(d.splice(s.anchor, s.first, anchor+"\n"+c.body+"\n"+gluedText))
	case position == Inside:
		return d.insert(d.skipBlank(s.first, s.end), c)
	}
	return d.insert(d.appendLine(s), c)
}

func (d *Document) appendToEnd(c *Document) ([]byte, error) {
	end := len(d.outline.Lines)
	for _, u := range d.outline.Unclosed {
		if u.End == end {
			return nil, d.unclosedError(u)
		}
	}
	return d.insert(end, c)
}

// insert puts c above a line.
func (d *Document) insert(line int, c *Document) ([]byte, error) {
	text := c.body
	if text == "" {
		return []byte(d.src), nil
	}

	opening := d.kind(line-1) == block.Rule || (d.opensSection(line-1) && c.kind(0) != block.Title)
	if !d.blank(line-1) && !opening && !continues(d, line-1, c, 0) {
		text = "\n" + text
	}
	if !d.blank(line) && !continues(c, c.LineCount()-1, d, line) {
		text += "\n"
	}

	return d.checked(d.splice(line, line, text))
}

// opensSection reports whether a line is a heading or a bare comment, such as
// an anchor, which text may follow directly.
func (d *Document) opensSection(line int) bool {
	kind := d.kind(line)
	return kind == block.Title || kind == block.Underline ||
		(kind == block.Comment && strings.HasSuffix(strings.TrimSpace(d.line(line)), "-->"))
}

// continues reports whether line j of b carries on the list or table that line
// i of a is in.
func continues(a *Document, i int, b *Document, j int) bool {
	if strings.HasPrefix(a.content(i), "|") && strings.HasPrefix(b.content(j), "|") {
		startsTable := j+1 < b.LineCount() && strings.Trim(b.content(j+1), "|-: ") == "" && !b.blank(j+1)
		return !startsTable
	}
	inList := a.outline.Lines[i].Depth > 0 && !strings.HasPrefix(strings.TrimSpace(a.line(i)), ">")
	return inList && b.outline.Lines[j].Item
}
