package docs

import (
	"slices"
	"strings"

	"scribe/markdown"
)

// LostIDs lists the section IDs that the edit took away.
func (o Outcome) LostIDs() (lost []string) {
	before := o.Before.AnchorIDs()
	after := o.After.AnchorIDs()
	if slices.Equal(before, after) {
		return nil
	}
	slices.Sort(after)
	for _, id := range before {
		if _, kept := slices.BinarySearch(after, id); !kept {
			lost = append(lost, id)
		}
	}
	return lost
}

// HeadingOutside returns a heading of content, which was just written to a
// section, that is too high to be part of that section; or else "".
func (t *Text) HeadingOutside(id, content string) string {
	written, err := markdown.Parse([]byte(content))
	if err != nil {
		return ""
	}
	section, err := t.Section(id)
	if err != nil {
		return ""
	}
	for i, s := range written.Sections() {
		line, _, _ := strings.Cut(s.Text, "\n")
		switch {
		case s.Anchored && s.ID != section.ID:
			return "" // With an ID it is meant to stand alone.
		case i == 0 && strings.HasPrefix(strings.TrimSpace(content), line) && s.Level >= section.Level:
			// It is the section's own heading, or lands inside.
		case !strings.Contains(section.Text, strings.TrimSpace(line)):
			return s.Heading
		}
	}
	return ""
}
