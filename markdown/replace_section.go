package markdown

import (
	"strings"
	"unicode"

	"scribe/markdown/internal/block"
)

// ReplaceSection replaces the text of a section. Its heading, its anchor and
// the blank lines and rule around the text stay. So do the markers of a block that
// reaches outside it, and the link and footnote definitions still in use. Content that starts by
// repeating the heading does not double it; content that starts with a heading
// and the section's own anchor replaces the heading. With allowAppend, a
// missing section is added at the end.
func (d *Document) ReplaceSection(id, content string, allowAppend bool) ([]byte, error) {
	s, missing := d.findIntact(id)
	if missing != nil && (!allowAppend || missing.Code != codeSectionMissing) {
		return nil, missing
	}
	c, err := readContent(content)
	if err != nil {
		return nil, err
	}
	if missing != nil {
		return d.addSection(id, c)
	}

	heading, rest := d.splitHeading(s, c)
	text, err := readContent(rest)
	if err != nil {
		return nil, err
	}

	sameHeader := heading == "" || heading == d.headingSource(s)
	hasText := sameHeader && d.alreadyHolds(s, d.contentStart(s), text.body)
	hasContent := d.alreadyHolds(s, d.contentStart(s), c.body) || d.alreadyHolds(s, d.start(s.top), c.body)
	if hasText || hasContent {
		return []byte(d.src), nil
	}

	if err := d.refuseRepeatedIDs(text); err != nil {
		return nil, err
	}
	if text, err = d.withKeptLines(s, text); err != nil {
		return nil, err
	}
	edited := d.splice(s.top, s.end, d.header(s, heading)+d.sectionBody(s, text))
	if d.kind(s.first-1) == block.HTML {
		return d.checked(edited) // only here does the content not read as it does alone
	}
	return edited, nil
}

// splitHeading takes the section's own heading and anchor off the start of c.
// It returns the heading only if that is to replace the present one.
func (d *Document) splitHeading(s section, c *Document) (heading, rest string) {
	for _, own := range c.sections() {
		if own.id != "" && sameText(own.id, s.id) && c.onlyHeadingsAbove(own.top) {
			from := c.start(own.first)
			if own.glued > 0 {
				from = own.glued
			}
			return c.headingsAbove(own.top) + c.headingSource(own), c.body[from:]
		}
	}

	h := c.headingAt(0)
	switch {
	case h.Level == 0 || s.heading.Level == 0 || h.Level > s.heading.Level:
		return "", c.body
	case sameHeading(c.plain(h.Text), d.plain(s.heading.Text)):
		return "", c.body[c.start(h.End):]
	case s.heading.Line > s.anchor && h.Level == s.heading.Level && c.sections()[0].id == "":
		// A heading under the anchor came with earlier content, and goes with it.
		return c.body[:c.start(h.End)], c.body[c.start(h.End):]
	}
	return "", c.body
}

func sameHeading(a, b string) bool {
	a = strings.ReplaceAll(strings.TrimSpace(a), " & ", " and ")
	b = strings.ReplaceAll(strings.TrimSpace(b), " & ", " and ")
	return foldText(unnumbered(a)) == foldText(unnumbered(b))
}

func (d *Document) onlyHeadingsAbove(line int) bool {
	for i := range line {
		if kind := d.kind(i); kind != block.Blank && kind != block.Title && kind != block.Underline && kind != block.Rule {
			return false
		}
	}
	return true
}

// headingsAbove returns the lines before line, from the first heading on.
func (d *Document) headingsAbove(line int) string {
	if len(d.outline.Headings) == 0 || d.outline.Headings[0].Line >= line {
		return ""
	}
	return d.body[d.start(d.outline.Headings[0].Line):d.start(line)]
}

// headingSource returns the lines of a section's heading, without a glued rule
// or an anchor.
func (d *Document) headingSource(s section) string {
	h := s.heading
	if h.Level == 0 {
		return ""
	}
	source := terminated(toLF(d.body[d.start(h.Line):d.start(h.End)]))
	if h.Glued {
		source = source[strings.IndexByte(source, '#'):]
	}
	if s.id != "" && h.Line <= s.anchor && s.anchor < h.End {
		at := strings.LastIndex(source, "<!--")
		_, length := block.Anchor(source[at:])
		source = strings.TrimRight(source[:at], " \t") + source[at+length:]
	}
	return source
}

// header returns the lines of a section that precede its text, with heading,
// if given, in place of the present one.
func (d *Document) header(s section, heading string) string {
	end := d.start(d.skipBlank(s.first, s.end))
	if s.glued > 0 {
		end = s.glued
	}

	h := s.heading
	top := d.start(s.top)
	switch {
	case heading == "" || heading == d.headingSource(s):
		return terminated(d.body[top:end])
	case h.Level == 0:
		return terminated(heading + d.body[top:end])
	case h.Line <= s.anchor && s.anchor < h.End:
		heading += anchorLine(s.id)
	}

	if h.Glued && strings.HasPrefix(heading, "#") {
		heading = "---" + heading
	}
	return terminated(d.body[top:d.start(h.Line)] + heading + d.body[d.start(h.End):end])
}

// sectionBody returns c as it must be written to leave what follows s intact.
func (d *Document) sectionBody(s section, c *Document) string {
	text := c.body
	last := len(c.outline.Lines) - 1
	ruled := d.skipBlank(s.end, s.limit) < s.limit || d.headingAt(s.limit).Glued
	if ruled && c.kind(last) == block.Rule && c.outline.Lines[last].Depth == 0 {
		if shorter, err := readContent(text[:c.start(last)]); err == nil {
			c = shorter
			text = shorter.body
		}
	}

	// Without its text, the anchor would adopt a heading right below it.
	adopts := text == "" && s.end > s.first && s.id != "" && d.unanchoredHeadingAt(s.end).Level > 0
	if adopts || d.needsGap(c, s.end) {
		text += "\n"
	}
	return text
}

// alreadyHolds reports whether the section reads as text from an offset on. The
// text may run past the section's end, with a rule or a section that it added.
func (d *Document) alreadyHolds(s section, at int, text string) bool {
	for line := range strings.Lines(text) {
		stored, _, _ := strings.Cut(d.body[at:], "\n")
		if at == len(d.body) || trimEOL(stored) != trimEOL(line) {
			return false
		}
		at = min(at+len(stored)+1, len(d.body))
	}
	return at >= d.start(s.end)
}

func (d *Document) refuseRepeatedIDs(c *Document) *Error {
	var counts map[string]int
	for _, s := range c.sections() {
		if s.id == "" {
			continue
		}
		if counts == nil {
			counts = d.anchorCounts()
		}
		counts[s.id]++
		if counts[s.id] > 1 {
			return duplicateError(s.id)
		}
	}
	return nil
}

// addSection appends c under the anchor id, which goes below c's first heading
// if it starts with one.
func (d *Document) addSection(id string, c *Document) ([]byte, error) {
	if err := checkID(id); err != nil {
		return nil, err
	}
	end := len(d.outline.Lines)
	if err := d.damageIn(end-1, end); err != nil {
		return nil, err
	}

	text := c.body
	if c.anchorCounts()[id] == 0 {
		split := 0
		if h := c.unanchoredHeadingAt(0); h.Level > 0 {
			split = c.start(h.End)
		}
		text = text[:split] + anchorLine(id) + text[split:]
	}
	if !d.blank(end - 1) {
		text = "\n" + text
	}
	return d.checked(d.splice(end, end, text))
}

func anchorLine(id string) string { return "<!-- ID: " + id + " -->\n" }

func checkID(id string) *Error {
	foreign := func(r rune) bool {
		return !unicode.In(r, unicode.L, unicode.N, unicode.M) && !strings.ContainsRune("_-.", r)
	}
	if id == "" || strings.ContainsFunc(id, foreign) {
		return refuse("ID_INVALID", `%q cannot be an ID: use letters, digits, "_", "-" and "."`, id)
	}
	return nil
}
