package markdown

import (
	"strings"

	"scribe/markdown/internal/block"
)

// Item is a checklist item: "- [x] label | proof=text <!-- ID: id -->". A box
// with any other mark, such as "-" or "✗", is an item that is not done.
type Item struct {
	ID      string
	Label   string
	Proof   string
	Checked bool
	Section string // the anchored section that holds it, else the nearest heading's

	Line     int
	FileLine int
	EndLine  int    // after Line if its text is wrapped
	Raw      string // its lines as stored, without the last line end
}

// item is an Item as offsets of the body.
type item struct {
	line, end int
	box       span // the mark between the brackets
	id        string
	idSpan    span // the ID comment; empty if there is none
	proof     span // from the " | proof=" on; where it would go if there is none
	proofText int  // the offset of what follows "proof="
	textEnd   int
}

type span struct{ start, end int }

const proofPrefix = " | proof="

// Items returns the checklist items in order, nested ones included.
func (d *Document) Items() []Item {
	found := d.items(0, d.LineCount())
	if len(found) == 0 {
		return nil
	}

	sections := d.sections()
	ids := d.sectionIDs()
	items := make([]Item, len(found))
	next := 0
	anchored := -1

	for i, it := range found {
		for ; next < len(sections) && sections[next].top <= it.line; next++ {
			if sections[next].id != "" {
				anchored = next
			}
		}

		items[i] = d.describeItem(it)
		if anchored >= 0 && it.line < sections[anchored].limit {
			items[i].Section = ids[anchored]
		} else if next > 0 {
			items[i].Section = ids[next-1]
		}
	}
	return items
}

func (d *Document) describeItem(it item) Item {
	proof := unwrapped(d.body[it.proofText:it.proof.end])
	return Item{
		ID:       it.id,
		Label:    d.label(it),
		Proof:    unescapeItemText(proof),
		Checked:  d.isChecked(it),
		Line:     it.line + 1,
		FileLine: d.fileLine(it.line),
		EndLine:  it.end,
		Raw:      trimEOL(d.body[d.start(it.line):d.start(it.end)]),
	}
}

// label returns an item's text on one line, less its ID and proof.
func (d *Document) label(it item) string {
	cuts := []span{it.idSpan, it.proof}
	if it.proof.start < it.idSpan.start {
		cuts = []span{it.proof, it.idSpan}
	}

	var parts []string
	from := it.box.end + 1
	for _, cut := range append(cuts, span{it.textEnd, it.textEnd}) {
		for line := range strings.Lines(d.body[from:max(from, cut.start)]) {
			line = strings.Trim(line, " \t\r\n")
			if line != "" {
				parts = append(parts, line)
			}
		}
		from = max(from, cut.end)
	}
	return unescapeItemText(strings.Join(parts, " "))
}

// items returns the items that start on the lines [start, end).
func (d *Document) items(start, end int) []item {
	var items []item
	for i := start; i < end; i++ {
		line := d.outline.Lines[i]
		if line.Item && (line.Kind == block.Text || line.Kind == block.Title) && boxLength(d.content(i)) > 0 {
			items = append(items, d.itemAt(i))
		}
	}
	return items
}

func (d *Document) isChecked(it item) bool {
	return strings.EqualFold(d.body[it.box.start:it.box.end], "x")
}

func (d *Document) itemAt(line int) item {
	start := int(d.outline.Lines[line].Content)
	from := start + boxLength(d.content(line))
	it := item{line: line, end: line + 1, box: span{start + 1, from - 1}}
	for d.kind(it.end) == block.Wrapped {
		it.end++
	}

	// The ID may have a line of its own under the text.
	if d.kind(it.end) == block.Comment {
		if below := d.outline.Lines[it.end]; !below.Item && below.Depth == d.outline.Lines[line].Depth {
			it.id, _ = block.Anchor(d.content(it.end))
		}
	}

	text := strings.TrimRight(d.body[from:d.start(it.end)], whiteSpace)
	it.textEnd = from + len(text)
	if id, at := findItemID(text); id != "" {
		it.id = id
		it.idSpan = span{from + at.start, from + at.end}
		if at.end == len(text) {
			text = strings.TrimRight(text[:at.start], whiteSpace)
		}
	}

	end := from + len(text)
	it.proof = span{end, end}
	it.proofText = end
	if bar, value := findProof(text); bar >= 0 {
		it.proofText = from + value
		it.proof = span{from + bar, d.proofEnd(it, it.proofText, end)}
	}

	return it
}

// findItemID finds the ID comment that ends text, or else the first one that
// is not quoted as code.
func findItemID(text string) (string, span) {
	if at := strings.LastIndex(text, "<!--"); at >= 0 {
		if id, length := block.Anchor(text[at:]); at+length == len(text) {
			return id, span{at, len(text)}
		}
	}

	for from := 0; ; from += len("<!--") {
		at := indexOutsideCode(text[from:], "<!--")
		if at < 0 {
			return "", span{}
		}
		from += at
		if id, length := block.Anchor(text[from:]); length > 0 {
			return id, span{from, from + length}
		}
	}
}

// indexOutsideCode finds the first needle that is not between two backticks.
func indexOutsideCode(text, needle string) int {
	for from := 0; ; {
		prose, rest, _ := strings.Cut(text[from:], needle)
		if from+len(prose) == len(text) {
			return -1
		}
		closer := 0
		if strings.Count(prose, "`")%2 == 1 {
			closer = strings.IndexByte(rest, '`') + 1
		}
		if closer == 0 {
			return from + len(prose)
		}
		from += len(prose) + len(needle) + closer
	}
}

// itemEscapes pairs what would end a label or proof with markdown that renders
// the same. An ampersand is escaped only where it would read as one of these.
func itemEscapes() []string {
	return []string{
		"|", `\|`, "<!--", "&lt;!--", "\n", "&#10;", "\r", "&#13;",
		"&lt;!--", "&amp;lt;!--", "&#", "&amp;#", "&amp;", "&amp;amp;",
	}
}

// escapeItemText makes text safe on an item's line. If the line has an unpaired
// backtick, one in text would pair with it and hide what lies between.
func escapeItemText(text string, openBacktick bool) string {
	pairs := itemEscapes()
	if openBacktick {
		pairs = append(pairs, "`", "&#96;")
	}
	return strings.NewReplacer(pairs...).Replace(strings.TrimSpace(text))
}

func unescapeItemText(text string) string {
	if !strings.ContainsAny(text, `\&`) {
		return text
	}
	pairs := append(itemEscapes(), "`", "&#96;")
	for i := 0; i < len(pairs); i += 2 {
		pairs[i], pairs[i+1] = pairs[i+1], pairs[i]
	}
	return strings.NewReplacer(pairs...).Replace(text)
}
