package markdown

import (
	"cmp"
	"slices"
	"sort"
	"strings"

	"scribe/markdown/internal/block"
)

// section is a Section as lines and offsets of the body.
type section struct {
	id      string // of its anchor; "" for a bare heading
	heading block.Heading
	anchor  int // the anchor's line, or the bare heading's
	top     int // its first line, heading or anchor
	first   int // the line after its heading and anchor
	glued   int // the offset of text that follows the anchor on its line, or 0
	end     int // the line after its last text
	limit   int // where the next section starts
	rank    int // unanchored headings deeper than this belong to it
}

func (d *Document) findSections() []section {
	sections := d.anchoredSections()
	claimed := make([]bool, len(d.outline.Lines))
	for _, s := range sections {
		if s.heading.Level > 0 {
			claimed[s.heading.Line] = true
		}
	}

	anchored := sections
	for _, h := range d.outline.Headings {
		if !claimed[h.Line] && d.outline.Lines[h.Line].Depth == 0 && !d.isRuledText(h, anchored) {
			sections = append(sections, section{heading: h, anchor: h.Line, top: h.Line, first: h.End, rank: h.Level})
		}
	}
	if len(sections) > len(anchored) {
		slices.SortFunc(sections, func(a, b section) int { return a.top - b.top })
	}

	d.closeSections(sections)
	return sections
}

// isRuledText reports whether a Setext heading is really the last paragraph of
// a section, with the "---" that precedes the next anchored one.
func (d *Document) isRuledText(h block.Heading, anchored []section) bool {
	if h.End-h.Line == 1 || strings.TrimSpace(d.line(h.End-1)) != "---" {
		return false
	}
	next := d.skipBlank(h.End, len(d.outline.Lines))
	i, found := slices.BinarySearchFunc(anchored, next, func(s section, line int) int { return s.top - line })
	if !found || i == 0 {
		return false
	}

	level := anchored[i].heading.Level
	return level > 0 && level <= max(anchored[i-1].rank, 2)
}

// closeSections ends each section at the next anchored one, or at the next
// heading that is not beneath it.
func (d *Document) closeSections(sections []section) {
	var open []*section
	closeLast := func(limit int) {
		s := open[len(open)-1]
		open = open[:len(open)-1]
		s.limit = limit
		s.end = d.trimBlank(s.first, limit)
		if s.end > s.first && d.isSeparator(s.end-1, sections) {
			s.end = d.trimBlank(s.first, s.end-1)
		}
	}

	for i := range sections {
		next := &sections[i]
		for len(open) > 0 && !open[len(open)-1].holds(next) {
			closeLast(next.top)
		}
		open = append(open, next)
	}
	for len(open) > 0 {
		closeLast(len(d.outline.Lines))
	}
}

// holds reports whether next is part of s. A like heading right under an
// anchor is, because content that starts with its own heading lands there.
func (s *section) holds(next *section) bool {
	underAnchor := s.id != "" && next.top == s.anchor+1 && s.glued == 0
	return next.id == "" && (next.rank > s.rank || (next.rank == s.rank && underAnchor))
}

// isSeparator reports whether a line is a rule, and not a section's underline.
func (d *Document) isSeparator(line int, sections []section) bool {
	if d.outline.Lines[line].Depth > 0 || !block.IsRule(d.content(line)) {
		return false
	}
	if d.kind(line) == block.Underline {
		i := sort.Search(len(sections), func(i int) bool { return sections[i].top > line })
		return i == 0 || sections[i-1].heading.End != line+1
	}
	return d.kind(line) == block.Rule || d.kind(line) == block.HTML
}

func (d *Document) anchoredSections() []section {
	sections := make([]section, 0, len(d.outline.Headings))
	free := 0 // the first line that no section has claimed
	rank := 2

	for line, l := range d.outline.Lines {
		if l.Depth > 0 || (l.Kind != block.Comment && l.Kind != block.HTML && l.Kind != block.Title) {
			continue
		}
		s, ok := d.sectionAt(line, free)
		if !ok {
			continue
		}

		s.rank = cmp.Or(s.heading.Level, max(rank, 2))
		free = s.first
		rank = s.rank
		sections = append(sections, s)
	}
	return sections
}

// sectionAt reads the anchor on a line and finds its heading: on the same
// line, above it or below it, whichever is closest.
func (d *Document) sectionAt(line, free int) (section, bool) {
	if d.kind(line) == block.Title || d.headingAt(line).Level > 0 {
		id := trailingAnchor(d.content(line))
		if id == "" || line < free {
			return section{}, false
		}
		h := d.headingAt(line)
		return section{id: id, heading: h, anchor: line, top: h.Line, first: h.End}, true
	}

	id, length := block.Anchor(d.content(line))
	if length == 0 {
		return section{}, false
	}

	s := section{id: id, anchor: line, top: line, first: line + 1}
	var below block.Heading
	if strings.TrimSpace(d.content(line)[length:]) != "" {
		s.glued = int(d.outline.Lines[line].Content) + length
	} else {
		below = d.unanchoredHeadingAt(d.skipBlank(line+1, len(d.outline.Lines)))
	}

	above := d.headingAt(d.trimBlank(0, line) - 1)
	closerBelow := below.Level > 0 && below.Line == line+1 && above.End < line
	if above.Level > 0 && above.Line >= free && !closerBelow {
		s.heading = above
		s.top = above.Line
	} else if below.Level > 0 && !below.Glued {
		s.heading = below
		s.first = below.End
	}
	return s, true
}

func trailingAnchor(text string) string {
	text = strings.TrimRight(text, " \t#")
	if !strings.HasSuffix(text, "-->") {
		return ""
	}
	id, _ := block.Anchor(text[max(strings.LastIndex(text, "<!--"), 0):])
	return id
}

// headingAt returns the top-level heading that covers a line; its Level is 0
// if there is none. It counts one that an HTML block above has run over.
func (d *Document) headingAt(line int) block.Heading {
	kind := d.kind(line)
	if kind == block.Blank || d.outline.Lines[line].Depth > 0 {
		return block.Heading{}
	}

	switch kind {
	case block.HTML:
		text, glued := strings.CutPrefix(d.content(line), "---")
		level, text := block.ATX(text)
		return block.Heading{Line: line, End: line + 1, Level: level, Text: text, Glued: glued}
	case block.Title, block.Underline:
		headings := d.outline.Headings
		return headings[sort.Search(len(headings), func(i int) bool { return headings[i].End > line })]
	}
	return block.Heading{}
}

func (d *Document) unanchoredHeadingAt(line int) block.Heading {
	h := d.headingAt(line)
	if h.Level == 0 || trailingAnchor(h.Text) != "" {
		return block.Heading{}
	}
	if kind := d.kind(h.End); kind == block.Comment || kind == block.HTML {
		// Where each anchor precedes its heading, another heading follows that anchor.
		if _, length := block.Anchor(d.content(h.End)); length > 0 && d.headingAt(h.End+1).Level == 0 {
			return block.Heading{}
		}
	}
	return h
}
