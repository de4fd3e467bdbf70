package markdown

import (
	"strings"

	"scribe/markdown/internal/block"
)

// ItemExtent returns two lines of an item that Items gave. The first ends its
// own text, with an ID that has a line to itself. The second ends all that is
// nested in it: notes, code and sub-items.
func (d *Document) ItemExtent(it Item) (textEnd, end int) {
	textEnd = it.EndLine
	for d.kind(textEnd) == block.Lazy || d.kind(textEnd) == block.Wrapped {
		textEnd++
	}

	end = textEnd
	for line := textEnd; line < d.LineCount() && d.isNested(line, it.Line-1); line++ {
		if strings.Trim(d.line(line), " \t>") != "" {
			end = line + 1
		}
	}

	if end > textEnd && d.kind(textEnd) == block.Comment && !d.outline.Lines[textEnd].Item {
		if id, _ := block.Anchor(d.content(textEnd)); id != "" {
			textEnd++
		}
	}

	return textEnd, end
}

// isNested reports whether a line goes on with the list item that another opens.
func (d *Document) isNested(line, opener int) bool {
	if d.blank(line) || d.kind(line) == block.Lazy {
		return true
	}
	if d.outline.Lines[line].Depth < d.outline.Lines[opener].Depth {
		return false
	}

	// The next item of the list is as deep, but its marker stands left of this item's text.
	marker := d.body[d.start(opener):d.outline.Lines[opener].Content]
	text := d.line(line)
	indent := text[:len(text)-len(strings.TrimLeft(text, " \t>"))]

	return indent == text || columns(indent) >= columns(marker)
}

// columns returns the width of the ASCII text that starts a line.
func columns(text string) int {
	width := 0
	for _, c := range text {
		if c == '\t' {
			width += 3 - width%4
		}
		width++
	}

	return width
}
