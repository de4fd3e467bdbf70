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
	if strings.HasPrefix(section, "#") {
		_, section, _ = strings.Cut(section, "\n")
	}

	hasPrompt := false
	openMark := "" // Of a prompt that a formatter has wrapped.
	for line := range strings.Lines(section) {
		line = strings.TrimPrefix(strings.TrimSpace(line), "> ")
		label, answer := cutLabel(line)

		switch {
		case openMark != "" && line == "":
			return false
		case openMark != "":
			if strings.HasSuffix(line, openMark) {
				openMark = ""
			}
		case answer == "" || label == "Author" || strings.HasPrefix(line, "<!-- ID:"):
		case label == "Status" && answer == "Draft":
			hasPrompt = true
		case startsItalics(answer):
			hasPrompt = true
			if mark := answer[:1]; !strings.HasSuffix(answer, mark) {
				openMark = mark
			}
		default:
			return false
		}
	}

	return hasPrompt && openMark == ""
}

func startsItalics(text string) bool {
	return len(text) > 2 && (text[0] == '_' || text[0] == '*') && text[1] != text[0] && text[1] != ' '
}

// cutLabel splits a line such as "- **Status:** open" into "Status" and "open".
// A line without a label is all value.
func cutLabel(line string) (label, value string) {
	text := strings.TrimLeft(line, "-+ ")
	text = strings.TrimPrefix(text, "* ")

	for _, bold := range []string{"**", "__"} {
		rest, opened := strings.CutPrefix(text, bold)
		label, value, closed := strings.Cut(rest, ":"+bold)
		if opened && closed {
			return label, strings.TrimSpace(value)
		}
	}

	return "", line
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
