package markdown

import (
	"slices"
	"strings"

	"scribe/markdown/internal/block"
	"scribe/markdown/internal/inline"
)

const (
	tocStart = "<!-- TOC:start -->"
	tocEnd   = "<!-- TOC:end -->"
)

// GenerateTOC writes a table of contents between "<!-- TOC:start -->" and
// "<!-- TOC:end -->", which it puts at the top of the body if they are absent
// and there is a heading. It is idempotent.
func (d *Document) GenerateTOC(style AnchorStyle) ([]byte, error) {
	if err := d.readyForOutline(style); err != nil {
		return nil, err
	}
	toc, found, err := d.findTOC()
	if err != nil {
		return nil, err
	}
	if found {
		// What lies between the markers must not count towards its successor.
		emptied, err := Parse(d.splice(toc.start, toc.end, ""))
		if err != nil {
			return nil, err
		}
		return d.splice(toc.start, toc.end, emptied.tocEntries(style)), nil
	}
	entries := d.tocEntries(style)
	if entries == "" {
		return []byte(d.src), nil
	}
	text := tocStart + "\n" + entries + tocEnd + "\n"
	if !d.blank(0) {
		text += "\n"
	}
	return d.splice(0, 0, text), nil
}

// readyForOutline refuses an edit that needs every heading when damage may hide some.
func (d *Document) readyForOutline(style AnchorStyle) *Error {
	if style != "" && style != GitHubAnchors && style != ASCIIAnchors {
		return refuse("ANCHOR_STYLE_INVALID", "the anchor style %q is not github or ascii", style)
	}
	return d.damageIn(0, d.LineCount())
}

// findTOC returns the lines between the markers.
func (d *Document) findTOC() (toc lineRange, found bool, err error) {
	const code = "TOC_MARKERS_INVALID"
	var markers []int
	for i, line := range d.outline.Lines {
		if (line.Kind != block.Comment && line.Kind != block.HTML) || line.Depth > 0 {
			continue
		}
		text := strings.TrimSpace(d.content(i))
		if text != tocStart && text != tocEnd {
			continue
		}
		if len(markers) == 2 || (text == tocStart) != (len(markers) == 0) {
			return toc, false, d.refuseAt(i, code, "%s at %s is out of place: a document has one pair of TOC markers", text, d.place(i))
		}
		markers = append(markers, i)
	}
	switch len(markers) {
	case 0:
		return toc, false, nil
	case 1:
		return toc, false, d.refuseAt(markers[0], code, "%s at %s has no %s", tocStart, d.place(markers[0]), tocEnd)
	}
	toc = lineRange{markers[0] + 1, markers[1]}
	for _, s := range d.sections() {
		if s.id != "" && toc.start <= s.anchor && s.anchor < toc.end {
			return toc, false, d.refuseAt(
				s.anchor,
				code,
				"section %q at %s lies between the TOC markers and would be lost",
				s.id,
				d.place(s.anchor),
			)
		}
	}
	return toc, true, nil
}

// outlineHeadings returns the indexes of the headings that head a section.
func (d *Document) outlineHeadings() []int {
	var indexes []int
	for _, s := range d.sections() {
		i, found := slices.BinarySearchFunc(d.outline.Headings, s.heading.Line, func(h block.Heading, line int) int {
			return h.Line - line
		})
		if found && s.heading.Level > 0 {
			indexes = append(indexes, i)
		}
	}
	return indexes
}

// tocEntries indents by the headings above and not by level, because a list
// that skips a level renders as code.
func (d *Document) tocEntries(style AnchorStyle) string {
	var out strings.Builder
	var above []int
	slugs := d.slugs(style)
	for _, i := range d.outlineHeadings() {
		h := d.outline.Headings[i]
		label := inline.Parse(h.Text, d.labels()).Label()
		if label == "" {
			continue
		}
		for len(above) > 0 && above[len(above)-1] >= h.Level {
			above = above[:len(above)-1]
		}
		out.WriteString(strings.Repeat("  ", len(above)) + "- [" + label + "](#" + slugs[i] + ")\n")
		above = append(above, h.Level)
	}
	return out.String()
}
