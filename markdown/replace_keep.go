package markdown

import (
	"slices"
	"strings"

	"scribe/markdown/internal/block"
)

// withKeptLines adds to a section's new text c those of its present lines that
// the rest of the document depends on: the markers of other blocks, and the
// definitions of links and footnotes that are still in use.
func (d *Document) withKeptLines(s section, c *Document) (*Document, error) {
	markers := d.lackedMarkers(s, c)
	kept := append(d.usedDefinitions(s, c, markers), markers...)
	if len(kept) == 0 {
		return c, nil
	}
	slices.SortFunc(kept, func(a, b lineRange) int { return a.start - b.start })

	// Markers that stand above the old text stay above the new.
	above := 0
	top := d.skipBlank(s.first, s.end)
	for above < len(kept) && kept[above].start == top && slices.Contains(markers, kept[above]) {
		top = d.skipBlank(kept[above].end, s.end)
		above++
	}
	if top == s.end {
		above = 0 // there is no old text
	}

	parts := []string{d.joinLines(kept[:above]), c.body, d.joinLines(kept[above:])}
	parts = slices.DeleteFunc(parts, func(part string) bool { return part == "" })

	return parseContent(strings.Join(parts, "\n"))
}

// joinLines returns runs of lines, with a blank line between those that do not touch.
func (d *Document) joinLines(ranges []lineRange) string {
	var out strings.Builder
	for i, lines := range ranges {
		if i > 0 && ranges[i-1].end < lines.start {
			out.WriteString("\n")
		}
		out.WriteString(terminated(toLF(d.body[d.start(lines.start):d.start(lines.end)])))
	}

	return out.String()
}

// lackedMarkers returns the section's foreign markers, less those that c brings itself.
func (d *Document) lackedMarkers(s section, c *Document) []lineRange {
	foreign := d.foreignMarkers(s)
	if len(foreign) == 0 {
		return nil
	}
	brought := slices.DeleteFunc(c.markers(), func(m marker) bool { return m.partner >= 0 && m.name != "scribe" })

	var lacked []lineRange
	for _, lines := range foreign {
		own, _ := d.markerAt(lines.start)
		i := slices.IndexFunc(brought, func(m marker) bool { return m.name == own.name && m.role == own.role })
		if i < 0 {
			lacked = append(lacked, lines)
		} else {
			brought = slices.Delete(brought, i, i+1)
		}
	}

	return lacked
}

// definition is the lines of a "[label]: target" or of a "[^label]: footnote".
type definition struct {
	lineRange
	label string // folded
}

// usedDefinitions returns the section's definitions that the document needs
// once c has replaced its text. Those within the ranges in kept stay anyway.
func (d *Document) usedDefinitions(s section, c *Document, kept []lineRange) []lineRange {
	inSection := d.definitions(s.first, s.end)
	if len(inSection) == 0 {
		return nil
	}

	unused := map[string]lineRange{}
	for _, def := range slices.Backward(inSection) { // of two with one label, the first counts
		if !slices.ContainsFunc(kept, func(r lineRange) bool { return r.start <= def.start && def.start < r.end }) {
			unused[def.label] = def.lineRange
		}
	}
	for _, def := range slices.Concat(c.definitions(0, c.LineCount()), d.definitions(0, s.first)) {
		delete(unused, def.label)
	}

	// A footnote that stays may use further definitions.
	var used []lineRange
	labels := slices.Concat(d.labelsUsed(0, s.first), d.labelsUsed(s.end, d.LineCount()), c.labelsUsed(0, c.LineCount()))
	for ; len(labels) > 0; labels = labels[1:] {
		if lines, found := unused[labels[0]]; found {
			delete(unused, labels[0])
			used = append(used, lines)
			labels = append(labels, d.labelsUsed(lines.start, lines.end)...)
		}
	}

	return used
}

// definitions returns those that start on the lines [start, end).
func (d *Document) definitions(start, end int) []definition {
	var found []definition
	for line := start; line < end; line++ {
		label := d.definedLabel(line)
		followsAnother := len(found) > 0 && found[len(found)-1].end == line
		opensBlock := d.kind(line) == block.Definition || d.kind(line) == block.Text
		if label == "" || (!opensBlock && !followsAnother && label[0] != '^') {
			continue
		}

		last := d.definitionEnd(line, end, label[0] == '^')
		found = append(found, definition{lineRange{line, last}, label})
		line = last - 1
	}

	return found
}

// definedLabel returns the label of a line of prose that starts with "[label]:", or "".
func (d *Document) definedLabel(line int) string {
	kind := d.kind(line)
	if kind != block.Definition && kind != block.Text && kind != block.Wrapped {
		return ""
	}
	rest, opened := strings.CutPrefix(d.content(line), "[")
	if !opened || d.outline.Lines[line].Depth > 0 {
		return ""
	}

	label, rest, _ := strings.Cut(rest, "]")
	if !strings.HasPrefix(rest, ":") {
		return ""
	}

	return foldText(label)
}

// definitionEnd returns the line after a definition. A link's may wrap, and a
// footnote also has the indented paragraphs below it.
func (d *Document) definitionEnd(start, limit int, isFootnote bool) int {
	end := start + 1
	for end < limit && d.definedLabel(end) == "" {
		next := end
		if isFootnote {
			next = d.skipBlank(end, limit)
		}

		wraps := d.kind(end) == block.Wrapped
		isIndented := next < limit && !d.blank(next) && (leadingSpace(d.line(next)) >= 2 || d.line(next)[0] == '\t')
		if !wraps && !isIndented {
			break
		}
		end = next + 1
	}

	return end
}

// labelsUsed returns what stands in brackets on the lines [start, end), outside
// fenced code, folded. It may list too much, which only keeps a definition.
func (d *Document) labelsUsed(start, end int) []string {
	var prose strings.Builder
	for line := start; line < end; line++ {
		if d.kind(line) != block.Fenced {
			prose.WriteString(d.content(line) + "\n")
		}
	}

	var labels []string
	for _, rest := range strings.Split(prose.String(), "[")[1:] {
		if label, _, closed := strings.Cut(rest, "]"); closed {
			labels = append(labels, foldText(label))
		}
	}

	return labels
}
