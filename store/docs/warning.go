package docs

import (
	"bytes"
	"fmt"
	"path"
	"slices"
	"strings"

	"scribe/markdown"
)

// Warnings says what an edit did that its author may not have meant.
func (o Outcome) Warnings() []string {
	if o.After == o.Before {
		return nil
	}

	var warnings []string
	warn := func(format string, values ...any) {
		warnings = append(warnings, o.After.Doc.Path+": "+fmt.Sprintf(format, values...))
	}

	if lost := o.LostIDs(); lost != nil {
		warn("this edit removes the section ID %.200s", strings.Join(lost, ", "))
	}
	if after := o.After.UnpairedMarkers(); len(after) > 0 {
		for _, marker := range missingFrom(o.Before.UnpairedMarkers(), after) {
			warn("after this edit, %.100s lacks the other half of its pair", marker)
		}
	}
	for _, line := range o.promoted {
		warn("%.100q had no space after its #, and has become a heading; if it is text, start it with \\#", line)
	}

	comment := []byte("<!--")
	if isMDX(o.After.Doc.Path) && bytes.Count(o.After.Source, comment) > bytes.Count(o.Before.Source, comment) {
		warn("this edit adds an HTML comment, which MDX does not compile outside code")
	}

	return warnings
}

// missingFrom returns the first few of the wanted lines that have lacks.
func missingFrom(have, wanted []string) []string {
	const most = 10
	counts := map[string]int{}
	for _, line := range have {
		counts[line]++
	}

	var missing []string
	for _, line := range wanted {
		counts[line]--
		if counts[line] < 0 && len(missing) < most {
			missing = append(missing, line)
		}
	}

	return missing
}

// promotedLines returns the lines such as "#Title" that numbering made headings of.
func promotedLines(before, numbered *Text) []string {
	return missingFrom(numbered.UnspacedHeadings(), before.UnspacedHeadings())
}

func isMDX(file string) bool {
	return strings.EqualFold(path.Ext(file), ".mdx")
}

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
