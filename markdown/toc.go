package markdown

import (
	"path"
	"slices"
	"strings"

	"scribe/markdown/internal/block"
	"scribe/markdown/internal/inline"
)

const (
	tocStart = "<!-- TOC:start -->"
	tocEnd   = "<!-- TOC:end -->"

	// MDX does not compile HTML's comments.
	mdxTOCStart = "{/* TOC:start */}"
	mdxTOCEnd   = "{/* TOC:end */}"
)

// GenerateTOC writes a table of contents between "<!-- TOC:start -->" and
// "<!-- TOC:end -->", which it puts at the top of the body if they are absent
// and there is a heading. It is idempotent, and leaves alone a table that a
// formatter has only laid out differently. It refuses, with TOC_EXISTS, to add
// a table beside that of another tool.
func (d *Document) GenerateTOC(style AnchorStyle) ([]byte, error) {
	return d.GenerateTOCIn("", style)
}

// GenerateTOCIn is GenerateTOC for a file whose name is known. In an .mdx file
// the markers are "{/* TOC:start */}" and "{/* TOC:end */}".
func (d *Document) GenerateTOCIn(fileName string, style AnchorStyle) ([]byte, error) {
	if err := d.readyForOutline(style); err != nil {
		return nil, err
	}
	toc, found, err := d.findTOC()
	if err != nil {
		return nil, err
	}

	isMDX := strings.EqualFold(path.Ext(fileName), ".mdx")
	if found {
		return d.renewTOC(toc, style, isMDX)
	}

	if line := d.foreignTOC(); line >= 0 {
		return nil, d.refuseAt(line, "TOC_EXISTS", "another tool keeps a table of contents at %s: %.80s",
			d.place(line), strings.TrimSpace(d.line(line)))
	}

	entries := d.tocEntries(style, isMDX)
	if len(entries) == 0 {
		return []byte(d.src), nil
	}

	text := tocStart + "\n" + tocList(entries) + tocEnd + "\n"
	if isMDX {
		text = mdxTOC(entries)
	}
	if !d.blank(0) {
		text += "\n"
	}

	return d.splice(0, 0, text), nil
}

// mdxTOC has blank lines, without which the last marker would be part of the list.
func mdxTOC(entries []tocEntry) string {
	return mdxTOCStart + "\n\n" + tocList(entries) + "\n" + mdxTOCEnd + "\n"
}

// renewTOC replaces the lines between the markers, unless they are up to date.
func (d *Document) renewTOC(toc lineRange, style AnchorStyle, isMDX bool) ([]byte, error) {
	// What lies between the markers must not count towards its successor.
	emptied, err := Parse(d.splice(toc.start, toc.end, ""))
	if err != nil {
		return nil, err
	}

	hasMDXMarkers := strings.HasPrefix(d.content(toc.end), "{")
	entries := emptied.tocEntries(style, isMDX || hasMDXMarkers)
	if d.lists(toc, entries) && (hasMDXMarkers || !isMDX) {
		return []byte(d.src), nil
	}
	if isMDX || hasMDXMarkers {
		return d.splice(toc.start-1, toc.end+1, mdxTOC(entries)), nil
	}

	// The blank lines that a formatter put around the list stay.
	if first := d.skipBlank(toc.start, toc.end); first < toc.end {
		toc = lineRange{first, d.trimBlank(first, toc.end)}
	}

	return d.splice(toc.start, toc.end, tocList(entries)), nil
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
	for i := range d.outline.Lines {
		text, _ := d.commentAt(i)
		if text != "TOC:start" && text != "TOC:end" {
			continue
		}

		isStart := text == "TOC:start"
		if len(markers) == 2 || isStart != (len(markers) == 0) {
			return toc, false, d.refuseAt(i, code, "%s at %s is out of place: a document has one pair of TOC markers",
				strings.TrimSpace(d.line(i)), d.place(i))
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
			return toc, false, d.refuseAt(s.anchor, code, "section %q at %s lies between the TOC markers and would be lost",
				s.id, d.place(s.anchor))
		}
	}

	return toc, true, nil
}

// foreignTOC returns the line where another tool's table of contents starts, or -1.
func (d *Document) foreignTOC() int {
	comments := []string{
		"toc", "ts", "doctoc", "mtoc", "tocify", "markdowntoc", "markdown toc", "mdformat toc", "vim markdown toc",
		"vscode markdown toc", "table of contents", "auto generated content toc",
	}
	placeholders := []string{"[toc]", "[[toc]]", "[[_toc_]]", "{:toc}", "{{toc}}"}

	for i, line := range d.outline.Lines {
		if text, isComment := d.commentAt(i); isComment {
			words := slices.DeleteFunc(markerWords(text), func(word string) bool { return word == "start" || word == "begin" })
			name := strings.Join(words, " ") + " "
			if slices.ContainsFunc(comments, func(known string) bool { return strings.HasPrefix(name, known+" ") }) {
				return i
			}
		}

		isProse := line.Kind == block.Text || line.Kind == block.Lazy
		text := strings.TrimSpace(d.content(i))
		if isProse && slices.ContainsFunc(placeholders, func(known string) bool { return strings.EqualFold(known, text) }) {
			return i
		}
	}

	return -1
}

// outlineHeadings returns the indexes of the headings that head a section.
func (d *Document) outlineHeadings() []int {
	byLine := func(h block.Heading, line int) int { return h.Line - line }

	var indexes []int
	for _, s := range d.sections() {
		i, found := slices.BinarySearchFunc(d.outline.Headings, s.heading.Line, byLine)
		if found && s.heading.Level > 0 {
			indexes = append(indexes, i)
		}
	}

	return indexes
}

// tocEntry is a line of a table of contents.
type tocEntry struct {
	depth       int // from 0
	label, slug string
}

// tocEntries indents by the headings above and not by level, because a list
// that skips a level renders as code.
func (d *Document) tocEntries(style AnchorStyle, isMDX bool) []tocEntry {
	var entries []tocEntry
	var above []int
	slugs := d.slugs(style)

	for _, i := range d.outlineHeadings() {
		h := d.outline.Headings[i]
		if title, id := cutHeadingID(h.Text); isMDX && id != "" {
			h.Text = title
			slugs[i] = id
		}
		label := inline.Parse(h.Text, d.labels()).Label()
		if label == "" {
			continue
		}

		for len(above) > 0 && above[len(above)-1] >= h.Level {
			above = above[:len(above)-1]
		}
		entries = append(entries, tocEntry{depth: len(above), label: label, slug: slugs[i]})
		above = append(above, h.Level)
	}

	return entries
}

func tocList(entries []tocEntry) string {
	var out strings.Builder
	for _, e := range entries {
		out.WriteString(strings.Repeat("  ", e.depth) + "- [" + e.label + "](#" + e.slug + ")\n")
	}

	return out.String()
}

// lists reports whether some lines hold just these entries, whatever their
// bullets, indents, wrapping, emphasis marks and blank lines.
func (d *Document) lists(lines lineRange, entries []tocEntry) bool {
	// markdownlint takes the punctuation off the end of a heading.
	words := func(markup string) string {
		return strings.TrimRight(strings.Join(strings.Fields(d.plain(markup)), " "), ".,;:!")
	}

	for line := d.skipBlank(lines.start, lines.end); line < lines.end; line = d.skipBlank(line, lines.end) {
		at := d.outline.Lines[line]
		if len(entries) == 0 || !at.Item || int(at.Depth) != entries[0].depth+1 {
			return false
		}

		text := d.content(line)
		for line++; line < lines.end && d.kind(line) == block.Wrapped; line++ {
			text += " " + d.content(line)
		}
		label, opened := strings.CutPrefix(strings.TrimSpace(text), "[")
		label, linked := strings.CutSuffix(label, "](#"+entries[0].slug+")")
		if !opened || !linked || words(label) != words(entries[0].label) {
			return false
		}
		entries = entries[1:]
	}

	return len(entries) == 0
}
