package markdown

import (
	"fmt"
	"strings"
)

// Section is a part of a document that edits can name.
//
// An anchored section has a "<!-- ID: x -->" under, over or on its heading.
// Any other heading is a section named by its slug. Either runs to the next
// anchored section or the next heading that is not deeper than its own, less
// the rule before that.
type Section struct {
	ID       string
	Heading  string // plain text; "" for an anchor without a heading
	Level    int    // 0 for an anchor without a heading
	Anchored bool

	Line      int // of the anchor, or else of the heading
	FileLine  int // Line, counted in the file
	StartLine int // its first line, be that heading or anchor
	EndLine   int // its last line with text

	Text    string // StartLine to EndLine, as stored
	Content string // the part of Text that ReplaceSection replaces
}

// Sections returns every section in order, sub-sections included.
func (d *Document) Sections() []Section {
	ids := d.sectionIDs()
	sections := make([]Section, len(ids))
	for i, s := range d.sections() {
		sections[i] = d.describe(s, ids[i])
	}
	return sections
}

// AnchorIDs returns the IDs of the anchored sections, in order.
func (d *Document) AnchorIDs() []string {
	var ids []string
	for _, s := range d.sections() {
		if s.id != "" {
			ids = append(ids, s.id)
		}
	}
	return ids
}

// Section finds a section by its ID. Failing that, it accepts the ID or the
// heading regardless of case, punctuation and numbering, if only one fits.
func (d *Document) Section(id string) (Section, error) {
	i, err := d.find(id)
	if err != nil {
		return Section{}, err
	}
	s := d.sections()[i]
	if s.id == "" {
		return d.describe(s, d.sectionIDs()[i]), nil
	}
	return d.describe(s, s.id), nil
}

func (d *Document) describe(s section, id string) Section {
	top := d.start(s.top)
	if s.heading.Glued && s.heading.Line == s.top {
		top += strings.IndexByte(d.body[top:], '#')
	}
	return Section{
		ID:        id,
		Heading:   strings.TrimSpace(d.plain(s.heading.Text)),
		Level:     s.heading.Level,
		Anchored:  s.id != "",
		Line:      s.anchor + 1,
		FileLine:  d.fileLine(s.anchor),
		StartLine: s.top + 1,
		EndLine:   s.end,
		Text:      d.body[top:d.start(s.end)],
		Content:   d.body[d.contentStart(s):d.start(s.end)],
	}
}

// contentStart returns the offset of a section's first text.
func (d *Document) contentStart(s section) int {
	if s.glued > 0 {
		return s.glued
	}
	return d.start(d.skipBlank(s.first, s.end))
}

// sectionIDs names every section. A slug gives way to an anchor of that name.
func (d *Document) sectionIDs() []string {
	sections := d.sections()
	ids := make([]string, len(sections))
	taken := slugSet{}
	for i, s := range sections {
		if s.id != "" {
			ids[i] = s.id
			taken[s.id] = 0
		}
	}

	slugs := d.slugs(GitHubAnchors)
	h := 0
	for i, s := range sections {
		if s.id != "" {
			continue
		}
		for d.outline.Headings[h].Line < s.top {
			h++
		}
		if slugs[h] == "" {
			slugs[h] = "section"
		}
		ids[i] = taken.unique(slugs[h])
	}
	return ids
}

const (
	codeSectionMissing   = "SECTION_ANCHOR_MISSING"
	codeSectionAmbiguous = "SECTION_ANCHOR_AMBIGUOUS"
)

// find returns the index of the section that name means.
func (d *Document) find(name string) (int, *Error) {
	sections := d.sections()
	name = strings.TrimSpace(name)
	loose := looseSlug(name)
	var ids []string

	// Each pass is more lenient, and more costly, than the one before.
	passes := []func(i int) bool{
		func(i int) bool { return name != "" && sections[i].id == name },
		func(i int) bool { return ids[i] == name },
		func(i int) bool { return loose != "" && looseSlug(sections[i].id) == loose },
		func(i int) bool {
			heading := d.plain(sections[i].heading.Text)
			return loose != "" && (looseSlug(heading) == loose || looseSlug(unnumbered(heading)) == loose)
		},
	}

	for _, matches := range passes {
		var lines []int
		found := 0
		for i, s := range sections {
			if matches(i) {
				found = i
				lines = append(lines, s.anchor)
			}
		}
		switch {
		case len(lines) == 1:
			return found, nil
		case len(lines) > 1:
			return 0, d.ambiguous(codeSectionAmbiguous, fmt.Sprintf("section %q", name), lines)
		case ids == nil:
			ids = d.sectionIDs()
		}
	}

	if len(d.outline.Unclosed) > 0 {
		err := d.unclosedError(d.outline.Unclosed[0])
		err.Message = fmt.Sprintf("there is no section %q, but it may be hidden: %s", name, err.Message)
		return 0, err
	}
	err := refuse(codeSectionMissing, "there is no section %q", name)
	err.Candidates = ids[:min(len(ids), maxCandidates)]
	return 0, err
}

// findIntact is find for an edit, which needs to be sure of the section's end.
func (d *Document) findIntact(name string) (section, *Error) {
	i, err := d.find(name)
	if err != nil {
		return section{}, err
	}
	s := d.sections()[i]
	return s, d.damageIn(s.top, s.limit)
}

// leadingNumber splits "1.2. Title" into "1.2." and "Title".
func leadingNumber(heading string) (number, rest string) {
	number, rest, _ = strings.Cut(heading, " ")
	digits := strings.TrimSuffix(strings.TrimSuffix(number, ")"), ".")
	for part := range strings.SplitSeq(digits, ".") {
		if part == "" || strings.Trim(part, "0123456789") != "" {
			return "", heading
		}
	}
	return number, strings.TrimLeft(rest, " \t")
}

// unnumbered removes an outline number, but not a year, a status code or a
// version such as 2.0.
func unnumbered(heading string) string {
	number, rest := leadingNumber(heading)
	first, _, dotted := strings.Cut(strings.Replace(number, ")", ".", 1), ".")

	isYear := len(first) > 3
	isStatusCode := len(first) == 3 && !dotted
	isVersion := strings.Contains(number+".", ".0.")
	if rest == "" || isYear || isStatusCode || isVersion {
		return heading
	}
	return rest
}
