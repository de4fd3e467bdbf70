// Package block finds the CommonMark block structure of a text in one pass.
//
// It classifies lines and builds no tree, which is all that splicing edits
// need. It departs from CommonMark in that "---## Title", which older templates
// wrote, is a heading, and in that a table or a merge conflict is never the
// text of a Setext heading. Lines end in LF or CRLF and count from 0.
package block

import "strings"

// MaxDepth is how deep lists and quotes may nest.
const MaxDepth = 100

// Kind says what a line holds once its list and quote markers are set aside.
type Kind uint8

// The kinds of line.
const (
	Blank      Kind = iota
	Text            // opens a paragraph
	Wrapped         // continues a paragraph
	Lazy            // continues a paragraph without its indent or quote marker
	Title           // the text of a heading
	Underline       // the second part of a Setext heading
	Rule            // a thematic break
	Fenced          // fenced code, fences included
	Indented        // indented code
	Comment         // opens an HTML comment
	Raw             // the rest of a comment, or a block such as <pre>
	HTML            // an HTML block that a blank line ends
	Definition      // a link reference definition
)

// Line locates and classifies one line.
type Line struct {
	Start   int32 // offset of the line
	Content int32 // offset of what follows its markers and indent
	Kind    Kind
	Depth   uint8 // lists and quotes around it
	Item    bool  // a list marker comes right before Content
}

// Heading is an ATX or Setext heading.
type Heading struct {
	Line, End int    // its lines; End is exclusive
	Level     int    // 1 to 6
	Text      string // with inline markup, on one line
	Glued     bool   // a rule shares its line
}

// Unclosed is a fence or raw HTML block that runs over text not meant for it.
type Unclosed struct {
	Line, End int
	Fence     bool
}

// Outline is the block structure of a text.
type Outline struct {
	Lines    []Line
	Headings []Heading
	Unclosed []Unclosed
	TooDeep  int  // 1 + the first line past MaxDepth, where the scan ended, or 0
	OpenHTML bool // the text ends in an HTML block, which would take in the next line
}

// Scan returns the structure of text.
func Scan(text string) Outline {
	return scan(text, false)
}

// ScanLoose is Scan, but takes "#Title" for the heading its author meant.
func ScanLoose(text string) Outline {
	return scan(text, true)
}

func scan(text string, loose bool) Outline {
	s := scanner{text: text, loose: loose}
	s.Lines = make([]Line, 0, strings.Count(text, "\n")+1)

	for start := 0; start < len(text) && s.TooDeep == 0; {
		line, _, _ := strings.Cut(text[start:], "\n")
		c := cursor{text: strings.TrimSuffix(line, "\r")}
		s.item = false
		kind := s.classify(&c)
		_, content := c.peek()

		s.Lines = append(s.Lines, Line{
			Start:   int32(start),
			Content: int32(start + content),
			Kind:    kind,
			Depth:   uint8(len(s.containers)),
			Item:    s.item,
		})
		start += len(line) + 1
	}

	if len(s.containers) == 0 {
		if s.leaf.kind == Fenced || s.leaf.kind == Raw {
			s.reportUnclosed(len(s.Lines))
		}
		s.OpenHTML = s.leaf.kind == HTML
	}
	return s.Outline
}

// cursor is a position in a line. The column may lie inside a tab.
type cursor struct {
	text     string
	pos, col int
}

// peek returns the width of the white space ahead and the offset after it.
func (c *cursor) peek() (indent, next int) {
	col := c.col
	for next = c.pos; next < len(c.text); next++ {
		switch c.text[next] {
		case ' ':
			col++
		case '\t':
			col += 4 - col%4
		default:
			return col - c.col, next
		}
	}
	return col - c.col, next
}

// skip moves on by a number of columns.
func (c *cursor) skip(columns int) {
	for ; columns > 0 && c.pos < len(c.text); columns-- {
		c.col++
		if c.text[c.pos] != '\t' || c.col%4 == 0 {
			c.pos++
		}
	}
}

// skipQuote moves past an indent, a quote marker and its optional space.
func (c *cursor) skipQuote(indent int) {
	c.skip(indent + 1)
	if c.pos < len(c.text) && isSpace(c.text[c.pos]) {
		c.skip(1)
	}
}
