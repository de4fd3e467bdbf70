package markdown

import (
	"slices"
	"strings"

	"scribe/markdown/internal/block"
)

// sectionsStart returns where the first section among inserted lines begins,
// with the blank lines and rule above it, or len(lines) if there is none.
func sectionsStart(lines []string) int {
	for i, line := range block.Scan(strings.Join(lines, "")).Lines {
		if (line.Kind == block.Title || line.Kind == block.Comment) && startsSection(lines[i]) {
			for i > 0 && firstText(lines[i-1:i]) == "" {
				i--
			}
			return i
		}
	}
	return len(lines)
}

// onlyItems reports whether lines are checklist items and what is indented under them.
func onlyItems(lines []string) bool {
	prose := func(line string) bool {
		return strings.TrimSpace(line) != "" && leadingSpace(line) == 0 && itemKey(line) == ""
	}
	return itemKey(firstText(lines)) != "" && !slices.ContainsFunc(lines, prose)
}

// firstText returns the first line that is neither blank nor a rule.
func firstText(lines []string) string {
	for _, line := range lines {
		if text := strings.TrimSpace(line); text != "" && !block.IsRule(text) {
			return line
		}
	}
	return ""
}

func startsSection(line string) bool {
	level, _ := block.ATX(trimEOL(strings.TrimPrefix(line, "---")))
	_, length := block.Anchor(line)
	return level > 0 || length > 0
}

// itemKey identifies the checklist item on the first line of text, whatever its
// box and proof. It is "" if there is none.
func itemKey(text string) string {
	line, _, _ := strings.Cut(text, "\n")
	marker, rest, _ := strings.Cut(strings.TrimSpace(line), " ")
	rest = strings.TrimLeft(rest, " ")
	if boxLength(rest) == 0 || marker == "" || strings.Trim(marker, "-+*.)0123456789") != "" {
		return ""
	}
	if id, _ := findItemID(rest); id != "" {
		return "id " + id
	}
	label, _, _ := strings.Cut(rest[boxLength(rest):], proofPrefix)
	return "label" + label
}

func sameItem(a, b string) bool {
	key := itemKey(a)
	return key != "" && key == itemKey(b)
}

// lineID returns the ID of the section anchor or checklist item on a line.
func lineID(line string) string {
	if !strings.Contains(line, "<!--") || (!startsSection(line) && itemKey(line) == "") {
		return ""
	}
	id, _ := findItemID(strings.TrimSpace(line))
	return id
}

// repeatedIDs returns the IDs that merged has more often than either side.
func repeatedIDs(merged, ours, theirs string) map[string]bool {
	repeated := map[string]bool{}
	o := countIDs(ours)
	t := countIDs(theirs)
	for id, n := range countIDs(merged) {
		if id != "" && n > max(o[id], t[id]) {
			repeated[id] = true
		}
	}
	return repeated
}

func countIDs(text string) map[string]int {
	counts := map[string]int{}
	for line := range strings.Lines(text) {
		counts[lineID(line)]++
	}
	return counts
}
