package docs

import (
	"slices"
	"strings"

	"scribe/markdown"
)

// Passage is a section without the sections inside it.
type Passage struct {
	ID, Heading string
	FileLine    int // Of the first line of Text.
	Text        string
}

// Written is OwnTexts without the passages that nobody has filled in.
func Written(d *markdown.Document) []Passage {
	return slices.DeleteFunc(OwnTexts(d), func(p Passage) bool { return IsPrompt(p.Text) })
}

// IsPrompt reports whether a section holds only its heading and what a template
// put there: prompts, which are in italics, or the scaffold's header.
func IsPrompt(section string) bool {
	isFirst := true
	hasPrompt := false
	for line := range strings.Lines(section) {
		line = strings.TrimPrefix(strings.TrimSpace(line), "> ")
		if _, answer, isLabel := strings.Cut(line, ":**"); isLabel && strings.HasPrefix(line, "**") {
			line = strings.TrimSpace(answer)
		}
		isPrompt := (strings.HasPrefix(line, "_") && strings.HasSuffix(line, "_")) || line == "- **Status:** Draft"
		if strings.HasPrefix(line, "- **Author:**") {
			continue
		}
		if line != "" && !isPrompt && !strings.HasPrefix(line, "<!-- ID:") && (!isFirst || line[0] != '#') {
			return false
		}
		isFirst = false
		hasPrompt = hasPrompt || isPrompt
	}
	return hasPrompt
}

// OwnTexts cuts a document's body into passages, so that each line is in one.
// What stands before the first section is a passage with no ID.
func OwnTexts(d *markdown.Document) []Passage {
	lines := strings.SplitAfter(d.Body(), "\n")
	sections := append([]markdown.Section{{StartLine: 1}}, d.Sections()...)
	var passages []Passage
	for i, section := range sections {
		end := len(lines)
		if i+1 < len(sections) {
			end = max(sections[i+1].StartLine, section.StartLine) - 1
		}
		text := strings.TrimRight(strings.Join(lines[section.StartLine-1:end], ""), " \t\r\n")
		text = strings.TrimRight(strings.TrimSuffix(text, "\n---"), " \t\r\n")
		if strings.TrimSpace(text) != "" {
			passages = append(passages, Passage{
				ID:       section.ID,
				Heading:  section.Heading,
				FileLine: section.StartLine + d.BodyOffset(),
				Text:     text,
			})
		}
	}
	return passages
}
