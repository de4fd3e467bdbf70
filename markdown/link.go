package markdown

import (
	"net/url"
	"sort"
	"strings"

	"golang.org/x/text/unicode/norm"

	"scribe/markdown/internal/block"
	"scribe/markdown/internal/inline"
)

// Link is a link or image outside code, math and comments. A reference link is
// listed once, at its definition.
type Link struct {
	Target   string // as written, less markdown's escapes
	Path     string // percent-decoded, without query; "" for this document
	Fragment string // percent-decoded, without the "#"
	External bool   // it has a scheme or a host; Path and Fragment are then empty
	Image    bool
	Line     int
	FileLine int
}

// link is the place of a Link's target in the body.
type link struct {
	span
	image bool
}

// Links returns the links of the body in order.
func (d *Document) Links() []Link {
	found, _ := d.links()
	links := make([]Link, len(found))
	for i, at := range found {
		links[i] = d.describeLink(at)
	}
	return links
}

// Anchors returns the fragments that a link to this document may have: section
// and item IDs, HTML ids, those written as "{#id}", and the headings' anchors
// on GitHub and in style.
func (d *Document) Anchors(style AnchorStyle) map[string]bool {
	_, names := d.links()
	names = append(names, d.slugs(GitHubAnchors)...)
	if style == ASCIIAnchors {
		names = append(names, d.slugs(style)...)
	}

	for i, line := range d.outline.Lines {
		if line.Kind == block.Title || line.Kind == block.Text || line.Kind == block.Wrapped {
			_, id := cutHeadingID(d.content(i))
			names = append(names, id)
		}
	}
	for _, s := range d.sections() {
		names = append(names, s.id)
	}
	for _, it := range d.items(0, d.LineCount()) {
		names = append(names, it.id)
	}

	anchors := map[string]bool{"": true, "top": true} // browsers know these two
	for _, name := range names {
		anchors[name] = true
		anchors[norm.NFC.String(name)] = true
	}
	return anchors
}

// cutHeadingID takes off a heading the ID that Hugo, Jekyll, MkDocs, Pandoc and
// Docusaurus read in "Title {#id}", "Title {: #id .class}" or "Title {/* #id */}".
func cutHeadingID(heading string) (title, id string) {
	heading = strings.TrimRight(heading, " \t#")
	if !strings.HasSuffix(heading, "}") {
		return heading, ""
	}

	open := strings.LastIndexByte(heading, '{')
	for word := range strings.FieldsSeq(strings.Trim(heading[open+1:], ":/*}\\")) {
		if open >= 0 && len(word) > 1 && word[0] == '#' {
			return strings.TrimRight(heading[:open], " \t\\"), inline.Unescape(word[1:])
		}
	}

	return heading, ""
}

func (d *Document) describeLink(at link) Link {
	line := sort.Search(d.LineCount(), func(i int) bool { return d.start(i) > at.start }) - 1
	l := Link{Target: inline.Unescape(d.body[at.start:at.end]), Image: at.image, Line: line + 1, FileLine: d.fileLine(line)}

	scheme, _, found := strings.Cut(l.Target, ":")
	l.External = (found && !strings.ContainsAny(scheme, "/#? ")) || strings.HasPrefix(l.Target, "//")
	if l.External {
		return l
	}

	file, fragment, _ := strings.Cut(l.Target, "#")
	file, _, _ = strings.Cut(file, "?")
	l.Path = percentDecoded(file)
	l.Fragment = percentDecoded(fragment)
	return l
}

func percentDecoded(text string) string {
	if decoded, err := url.PathUnescape(text); err == nil {
		return decoded
	}
	return text
}

// links returns the link targets in order, and the ids of HTML elements.
func (d *Document) links() (links []link, ids []string) {
	for line := 0; line < d.LineCount(); {
		start := int(d.outline.Lines[line].Content)
		end := d.inlineEnd(line)
		if d.kind(line) == block.Definition {
			_, target, _ := inline.Definition(d.content(line))
			links = append(links, link{span: span{start + target.Start, start + target.End}})
		} else if end > line && strings.ContainsAny(d.body[start:d.start(end)], "[<") {
			markup := inline.Parse(d.body[start:d.start(end)], d.labels())
			for _, l := range markup.Links {
				links = append(links, link{span{start + l.Target.Start, start + l.Target.End}, l.Image})
			}
			ids = append(ids, markup.IDs...)
		}
		line = max(end, line+1)
	}
	return links, ids
}

// inlineEnd returns the end of the block of inline markup that starts at a
// line, or that line if it starts none.
func (d *Document) inlineEnd(line int) int {
	end := line + 1
	switch d.kind(line) {
	case block.Text:
		for d.kind(end) == block.Wrapped || d.kind(end) == block.Lazy {
			end++
		}
	case block.HTML:
		for d.kind(end) == block.HTML {
			end++
		}
	case block.Title:
	case block.Comment:
		if !strings.Contains(d.line(line), "-->") {
			return line
		}
	default:
		return line
	}
	return end
}
