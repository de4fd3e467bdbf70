package markdown

import (
	"path"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"scribe/markdown/internal/block"
)

// NormalizeHeadings writes every heading as numbered ATX ("## 1.2 Title"),
// including Setext headings and "#Title". It points the document's links to
// its own headings at their new anchors, and regenerates a table of contents,
// if there is one, in the given style. fileName, which may be empty, lets it
// recognise own links of the form "PLAN.md#title". It is idempotent.
func (d *Document) NormalizeHeadings(style AnchorStyle, fileName string) ([]byte, error) {
	before, err := parse(d.src, block.ScanLoose)
	if err != nil {
		return nil, err
	}
	if err := before.readyForOutline(style); err != nil {
		return nil, err
	}
	toc, hasTOC, err := before.findTOC()
	if err != nil {
		return nil, err
	}

	numbered, err := parse(string(replaceAll(d.head(), d.body, before.numberHeadings(toc))), block.ScanLoose)
	if err != nil {
		return nil, err
	}
	if len(numbered.outline.Headings) != len(before.outline.Headings) {
		return nil, refuse("NORMALIZE_HEADERS_GUARDRAIL", "numbering would turn %d headings into %d",
			len(before.outline.Headings), len(numbered.outline.Headings))
	}

	edited := replaceAll(d.head(), numbered.body, numbered.relink(before, fileName))
	if !hasTOC {
		return edited, nil
	}
	relinked, err := Parse(edited)
	if err != nil {
		return nil, err
	}
	return relinked.GenerateTOCIn(fileName, style)
}

// UnspacedHeadings returns the lines such as "#Title", which are no headings as
// they stand, and which NormalizeHeadings makes headings of.
func (d *Document) UnspacedHeadings() []string {
	var lines []string
	loose := block.ScanLoose(d.body)
	for _, h := range loose.Headings {
		if d.kind(h.Line) != block.Title && strings.HasPrefix(d.content(h.Line), "#") {
			lines = append(lines, d.content(h.Line))
		}
	}

	return lines
}

func (d *Document) numberHeadings(toc lineRange) []replacement {
	var edits []replacement
	var counts [6]int
	taken := d.headingNumbers()

	for _, i := range d.outlineHeadings() {
		h := d.outline.Headings[i]
		if h.Text == "" || (toc.start <= h.Line && h.Line < toc.end) {
			continue
		}

		counts[h.Level-1]++
		clear(counts[h.Level:])
		parts := make([]string, h.Level)
		for level := range parts {
			counts[level] = max(counts[level], 1)
			parts[level] = strconv.Itoa(counts[level])
		}

		end := d.start(h.End-1) + len(d.line(h.End-1))
		edits = append(edits, replacement{
			start: d.start(h.Line),
			end:   end,
			text:  numberedHeading(h, strings.Join(parts, "."), taken),
		})
	}
	return edits
}

// outlineNumbers is the numbers that headings start with, each with how many
// headings there are at the level of its own.
type outlineNumbers map[string]int

func (d *Document) headingNumbers() outlineNumbers {
	var perLevel [7]int
	for _, h := range d.outline.Headings {
		perLevel[h.Level]++
	}
	numbers := outlineNumbers{}
	for _, h := range d.outline.Headings {
		if number, rest := leadingNumber(h.Text); rest != "" && number != "" {
			numbers[number] = perLevel[h.Level]
		}
	}
	return numbers
}

// hasRelative reports whether another heading's number is the parent or a neighbour
// of this one, which marks both as part of an outline.
func (taken outlineNumbers) hasRelative(number string) bool {
	cut := strings.LastIndexByte(number, '.') + 1
	stem := number[:cut]
	last, _ := strconv.Atoi(number[cut:])

	hasNeighbour := taken[stem+strconv.Itoa(last-1)] > 0 || taken[stem+strconv.Itoa(last+1)] > 0
	hasParent := last <= taken[number]+1 && taken[strings.TrimSuffix(stem, ".")] > 0

	return hasNeighbour || hasParent
}

// titleOf drops a heading's outline number, but keeps one that belongs to its
// words, as in "3.11 support", "12 Factor apps" or "2.1.0 - 2026-03-01".
func (taken outlineNumbers) titleOf(h block.Heading, number string) string {
	old, rest := leadingNumber(h.Text)
	if old == number && rest != "" {
		return rest
	}
	title := unnumbered(h.Text)
	if title == h.Text || strings.ContainsAny(old[len(old)-1:], ".)") {
		return title
	}

	parts := strings.Split(old, ".")
	next, _ := utf8.DecodeRuneInString(rest)
	readsAsTitle := !unicode.IsLower(next) && !strings.ContainsRune("-–—(%+", next) && len(parts[len(parts)-1]) == 1
	fitsOutline := len(parts) <= h.Level && taken.hasRelative(old)
	isChapter := h.Level == 1 && len(old) == 1
	if readsAsTitle || fitsOutline || isChapter {
		return title
	}
	return h.Text
}

func numberedHeading(h block.Heading, number string, taken outlineNumbers) string {
	title := taken.titleOf(h, number)
	line := strings.Repeat("#", h.Level) + " " + number + " " + title
	if _, text := block.ATX(line); text != number+" "+title {
		line += " #" // or the title's own last "#" would be dropped as a closer
	}
	if h.Glued {
		return "---" + line
	}
	return line
}

// relink points links at the anchors that the headings of before have in d.
// A link keeps the anchor style that it was written in.
func (d *Document) relink(before *Document, fileName string) []replacement {
	renamed := map[string]string{}
	for _, style := range []AnchorStyle{ASCIIAnchors, GitHubAnchors} {
		slugs := d.slugs(style)
		for i, old := range before.slugs(style) {
			renamed[old] = slugs[i]
		}
	}

	links, ids := d.links()
	for _, id := range append(ids, "") {
		delete(renamed, id)
	}

	var edits []replacement
	for _, at := range links {
		link := d.describeLink(at)
		own := !link.External && (link.Path == "" || path.Clean(link.Path) == fileName)
		slug, found := renamed[strings.ToLower(link.Fragment)]
		hash := strings.IndexByte(d.body[at.start:at.end], '#')
		if own && found && hash >= 0 && slug != strings.ToLower(link.Fragment) {
			edits = append(edits, replacement{start: at.start + hash + 1, end: at.end, text: slug})
		}
	}
	return edits
}
