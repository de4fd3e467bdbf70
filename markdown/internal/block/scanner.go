package block

import "strings"

// container is an open quote or list item.
type container struct {
	indent int  // of an item's content; 0 for a quote
	empty  bool // an item with nothing in it so far
}

// leaf is the open block that takes further lines.
type leaf struct {
	kind     Kind   // Text, Definition, Fenced, Raw, HTML, or Blank for none
	line     int    // where it opened
	closer   string // the fence, or the text that ends a Raw block
	untitled bool   // a paragraph is a table or holds a conflict, and so is no heading
	anchored bool   // a fence holds a section anchor
	reopened bool   // after that anchor, it holds the opening of a like fence
}

type scanner struct {
	Outline
	text       string
	loose      bool
	containers []container
	leaf       leaf
	item       bool
}

func (s *scanner) classify(c *cursor) Kind {
	matched := s.matchContainers(c)
	if matched == len(s.containers) {
		if kind, ok := s.continueLeaf(c); ok {
			return kind
		}
	}

	for s.TooDeep == 0 {
		indent, next := c.peek()
		rest := c.text[next:]
		switch {
		case rest == "":
			s.open(matched, leaf{})
			return Blank
		case indent >= 4 && !s.inParagraph():
			s.open(matched, leaf{})
			return Indented
		case indent >= 4 || isLetter(rest[0]):
			return s.paragraphLine(matched, rest)
		}

		if kind, ok := s.openLeaf(matched, rest); ok {
			return kind
		}
		if !s.openContainer(matched, c) {
			return s.paragraphLine(matched, rest)
		}
		matched++
	}
	return Blank
}

func (s *scanner) inParagraph() bool {
	return s.leaf.kind == Text || s.leaf.kind == Definition
}

// matchContainers consumes the markers and indents of the open containers, and
// returns how many of them the line continues.
func (s *scanner) matchContainers(c *cursor) int {
	for i := range s.containers {
		open := &s.containers[i]
		indent, next := c.peek()
		blank := next == len(c.text)
		switch {
		case open.indent == 0:
			if blank || indent > 3 || c.text[next] != '>' {
				return i
			}
			c.skipQuote(indent)
		case blank:
			if open.empty {
				return i
			}
		case indent >= open.indent:
			c.skip(open.indent)
			open.empty = false
		default:
			return i
		}
	}
	return len(s.containers)
}

// continueLeaf gives the line to an open block that takes lines verbatim.
func (s *scanner) continueLeaf(c *cursor) (Kind, bool) {
	switch s.leaf.kind {
	case Fenced:
		indent, next := c.peek()
		if indent < 4 {
			s.continueFence(c.text[next:])
		}
		return Fenced, true
	case Raw:
		_, next := c.peek()
		if rest := c.text[next:]; closesRaw(rest, s.leaf.closer) {
			if s.leaf.closer == "-->" && isAnchor(rest) {
				s.reportUnclosed(len(s.Lines) + 1)
			}
			s.leaf = leaf{}
		}
		return Raw, true
	case HTML:
		_, next := c.peek()
		return HTML, next < len(c.text)
	}
	return Blank, false
}

// continueFence closes the fence at its closer. One that holds an anchor and
// then "```go" was left open, and has borrowed a later block's closer.
func (s *scanner) continueFence(rest string) {
	switch {
	case !strings.HasPrefix(rest, s.leaf.closer):
		s.leaf.anchored = s.leaf.anchored || isAnchor(rest)
	case trim(rest[run(rest, rest[0]):]) != "":
		s.leaf.reopened = s.leaf.anchored
	default:
		if s.leaf.reopened {
			s.reportUnclosed(len(s.Lines) + 1)
		}
		s.leaf = leaf{}
	}
}

func (s *scanner) reportUnclosed(end int) {
	s.Unclosed = append(s.Unclosed, Unclosed{Line: s.leaf.line, End: end, Fence: s.leaf.kind == Fenced})
}

// open closes the containers that the line did not continue and starts a leaf.
func (s *scanner) open(matched int, next leaf) {
	s.containers = s.containers[:matched]
	next.line = len(s.Lines)
	s.leaf = next
}

func (s *scanner) paragraphLine(matched int, rest string) Kind {
	if s.leaf.kind == Text {
		if matched < len(s.containers) {
			return Lazy
		}
		s.leaf.untitled = s.leaf.untitled || isDelimiterRow(rest) || opensConflict(rest)
		return Wrapped
	}
	if s.leaf.kind == Definition {
		matched = len(s.containers)
	}
	kind := Text
	if isDefinition(rest) {
		kind = Definition
	}
	s.open(matched, leaf{kind: kind, untitled: opensConflict(rest)})
	return kind
}

func (s *scanner) openLeaf(matched int, rest string) (Kind, bool) {
	switch rest[0] {
	case '#':
		return Title, s.openATX(matched, rest, false)
	case '`', '~':
		n := run(rest, rest[0])
		if n >= 3 && (rest[0] == '~' || !strings.Contains(rest[n:], "`")) {
			s.open(matched, leaf{kind: Fenced, closer: rest[:n]})
			return Fenced, true
		}
	case '<':
		return s.openHTML(matched, rest)
	case '=', '-', '*', '_':
		if s.leaf.kind == Text && !s.leaf.untitled && matched == len(s.containers) && isUnderline(rest) {
			s.closeSetext(rest[0])
			return Underline, true
		}
		if IsRule(rest) {
			s.open(matched, leaf{})
			return Rule, true
		}
		if matched == 0 && strings.HasPrefix(rest, "---#") {
			return Title, s.openATX(matched, rest[3:], true)
		}
	}
	return Blank, false
}

func (s *scanner) openATX(matched int, rest string, glued bool) bool {
	level, text := ATX(rest)
	if level == 0 && s.loose && matched == 0 {
		level, text = unspacedATX(rest)
	}
	if level == 0 {
		return false
	}
	s.open(matched, leaf{})
	line := len(s.Lines)
	s.Headings = append(s.Headings, Heading{Line: line, End: line + 1, Level: level, Text: text, Glued: glued})
	return true
}

func (s *scanner) closeSetext(underline byte) {
	var parts []string
	for i := s.leaf.line; i < len(s.Lines); i++ {
		s.Lines[i].Kind = Title
		text, _, _ := strings.Cut(s.text[s.Lines[i].Content:], "\n")
		parts = append(parts, trim(strings.TrimSuffix(text, "\r")))
	}
	heading := Heading{Line: s.leaf.line, End: len(s.Lines) + 1, Level: 2, Text: strings.Join(parts, " ")}
	if underline == '=' {
		heading.Level = 1
	}
	s.Headings = append(s.Headings, heading)
	s.leaf = leaf{}
}

func (s *scanner) openHTML(matched int, rest string) (Kind, bool) {
	if closer := rawCloser(rest); closer != "" {
		s.open(matched, leaf{kind: Raw, closer: closer})
		if closesRaw(rest, closer) {
			s.leaf = leaf{}
		}
		if closer == "-->" {
			return Comment, true
		}
		return Raw, true
	}
	if opensBlockTag(rest) || (!s.inParagraph() && isLoneTag(rest)) {
		s.open(matched, leaf{kind: HTML})
		return HTML, true
	}
	return Blank, false
}

func (s *scanner) openContainer(matched int, c *cursor) bool {
	indent, next := c.peek()
	rest := c.text[next:]

	var opened container
	if rest[0] == '>' {
		c.skipQuote(indent)
	} else {
		width := listMarker(rest, s.inParagraph() && matched == len(s.containers))
		if width == 0 {
			return false
		}
		c.skip(indent + width)
		gap, content := c.peek()
		opened.empty = content == len(c.text)
		if opened.empty || gap > 4 {
			gap = 1
		}
		c.skip(gap)
		opened.indent = indent + width + gap
	}

	s.open(matched, leaf{})
	s.containers = append(s.containers, opened)
	s.item = opened.indent > 0
	if len(s.containers) > MaxDepth {
		s.TooDeep = len(s.Lines) + 1
	}
	return true
}
