package markdown

import (
	"strings"

	"scribe/markdown/internal/block"
	"scribe/markdown/internal/diff"
)

// spliceLines replaces whole lines, the bytes [start, end) of the file, with
// the lines of text. A file without a final newline stays without one.
func (l layout) spliceLines(start, end int, text string) []byte {
	before := l.src[:start]
	old := l.src[start:end]
	after := l.src[end:]
	text = l.keepLineEnds(old, terminated(text))
	if after != "" || !l.unterminated() {
		return concat(before, text, after)
	}

	switch {
	case text == "" && old == "":
		return concat(before)
	case text == "":
		return concat(trimEOL(before))
	case old == "":
		before += l.eol
	}
	return concat(before, trimEOL(text))
}

// keepLineEnds gives text the document's line ends, except that a line kept
// from old keeps its own, which matters where they are mixed.
func (l layout) keepLineEnds(old, text string) string {
	if l.native(old) == old {
		return l.native(text)
	}

	stored := diff.Split(old)
	wanted := diff.Split(toLF(text))
	var out strings.Builder
	done := 0
	for _, c := range diff.Lines(diff.Split(toLF(old)), wanted) {
		out.WriteString(strings.Join(stored[done:c.A], ""))
		out.WriteString(l.native(strings.Join(wanted[c.B:c.BEnd], "")))
		done = c.AEnd
	}
	return out.String() + strings.Join(stored[done:], "")
}

// splice is spliceLines for the lines [start, end) of the body.
func (d *Document) splice(start, end int, text string) []byte {
	head := len(d.head())
	return d.spliceLines(head+d.start(start), head+d.start(end), text)
}

func terminated(text string) string {
	if text == "" || strings.HasSuffix(text, "\n") {
		return text
	}
	return text + "\n"
}

// readContent parses the content of a structural edit, less the blank lines
// around it, and refuses any that would swallow what follows.
func readContent(content string) (*Document, error) {
	content = toLF(strings.TrimPrefix(content, bom))
	text := strings.TrimLeft(content, " \t\n")
	content = content[strings.LastIndexByte(content[:len(content)-len(text)], '\n')+1:]
	last := len(strings.TrimRight(content, " \t\n"))
	if n := strings.IndexByte(content[last:], '\n'); n >= 0 {
		content = content[:last+n]
	}
	if text == "" {
		content = ""
	}

	c, err := parseContent(terminated(content))
	if err != nil {
		return nil, err
	}
	if len(c.outline.Unclosed) > 0 {
		u := c.outline.Unclosed[0]
		return nil, refuse(c.unclosedError(u).Code, "line %d of the content, %.40q, is not closed and would swallow the text below it",
			u.Line+1, c.line(u.Line))
	}
	return c, nil
}

// needsGap reports whether a blank line must part the content c from a line
// that comes right after it, for that line to keep its meaning.
func (d *Document) needsGap(c *Document, line int) bool {
	if d.blank(line) || c.body == "" {
		return false
	}

	last := c.outline.Lines[len(c.outline.Lines)-1]
	inParagraph := last.Kind == block.Text || last.Kind == block.Wrapped || last.Kind == block.Lazy
	switch kind := d.kind(line); {
	case kind != block.Underline && block.IsRule(d.content(line)):
		return c.outline.OpenHTML || (inParagraph && last.Depth == 0)
	case kind == block.Title:
		h := d.headingAt(line)
		return c.outline.OpenHTML || h.End-h.Line > 1
	case kind == block.Indented:
		return true
	}
	return c.outline.OpenHTML
}
