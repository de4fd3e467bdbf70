package markdown

import (
	"slices"
	"strings"

	"scribe/markdown/internal/block"
)

// Problems returns the damage in the document, in order of line. The codes are
// FRONTMATTER_PARSE_ERROR, UNCLOSED_FENCE, UNCLOSED_COMMENT, CONFLICT_MARKERS
// and DUPLICATE_SECTION_ID. Conflict markers in fenced code are examples.
func (d *Document) Problems() []*Error {
	var problems []*Error
	if line := d.frontConflict(); line < 0 {
		problems = append(problems, d.conflictError(line))
	} else if _, err := d.frontBlock(); err != nil {
		problems = append(problems, err)
	}
	for _, u := range d.outline.Unclosed {
		problems = append(problems, d.unclosedError(u))
	}
	for _, c := range d.conflicts() {
		problems = append(problems, d.conflictError(c.start))
	}

	first := map[string]int{}
	for _, s := range d.sections() {
		if line, seen := first[s.id]; seen {
			problems = append(problems, d.refuseAt(s.anchor, codeDuplicateSection,
				"the section ID %q at %s is already used at %s", s.id, d.place(s.anchor), d.place(line)))
		} else if s.id != "" {
			first[s.id] = s.anchor
		}
	}

	slices.SortStableFunc(problems, func(a, b *Error) int { return a.Line - b.Line })
	return problems
}

const codeDuplicateSection = "DUPLICATE_SECTION_ID"

func (d *Document) unclosedError(u block.Unclosed) *Error {
	if u.Fence {
		return d.refuseAt(u.Line, "UNCLOSED_FENCE", "the code fence at %s is not closed", d.place(u.Line))
	}
	return d.refuseAt(u.Line, "UNCLOSED_COMMENT", "the HTML comment or block at %s is not closed", d.place(u.Line))
}

func (d *Document) conflictError(line int) *Error {
	return d.refuseAt(line, "CONFLICT_MARKERS", "there is an unresolved merge conflict at %s", d.place(line))
}

// lineRange is a run of lines; end is exclusive.
type lineRange struct{ start, end int }

func isConflictMarker(line string, char string) bool {
	label := strings.TrimLeft(line, char)
	return len(line)-len(label) >= 7 && ((label == "" && char == "<") || strings.HasPrefix(label, " "))
}

// frontConflict returns the line of a conflict marker in the frontmatter, which
// is negative, or 0 if there is none.
func (d *Document) frontConflict() int {
	line := 1 - d.frontLines
	for text := range strings.Lines(d.yaml) {
		if isConflictMarker(trimEOL(text), "<") {
			return line
		}
		line++
	}
	return 0
}

// conflicts returns each conflict; a marker without its partner is one too.
func (d *Document) conflicts() []lineRange {
	var found []lineRange
	open := false
	for i, line := range d.outline.Lines {
		char := d.body[line.Start]
		if (char != '<' && char != '>') || (line.Kind == block.Fenced && !open) {
			continue
		}
		switch {
		case isConflictMarker(d.line(i), "<"):
			found = append(found, lineRange{i, i + 1})
			open = true
		case !isConflictMarker(d.line(i), ">"):
		case open:
			found[len(found)-1].end = i + 1
			open = false
		default:
			found = append(found, lineRange{i, i + 1})
		}
	}
	return found
}

// damageIn returns the first damage that makes the structure of the lines
// [start, end) a guess.
func (d *Document) damageIn(start, end int) *Error {
	if d.unclosedFront {
		_, err := d.frontBlock()
		return err
	}
	for _, c := range d.conflicts() {
		if c.start < end && start < c.end {
			return d.conflictError(c.start)
		}
	}
	for _, u := range d.outline.Unclosed {
		if u.Line < end && start < u.End {
			return d.unclosedError(u)
		}
	}
	return nil
}

// checked returns edited, the result of changing d, unless the change leaves a
// fence or comment open or repeats a section ID. A document that already has
// something open is being repaired, and any step towards that is accepted.
func (d *Document) checked(edited []byte) ([]byte, error) {
	after, err := Parse(edited)
	if err != nil {
		return nil, err
	}
	if len(d.outline.Unclosed) > 0 {
		return edited, nil
	}

	if len(after.outline.Unclosed) > 0 {
		err := after.unclosedError(after.outline.Unclosed[0])
		err.Message = "after this edit " + err.Message + ", and would swallow the text below it"
		return nil, err
	}

	had := d.anchorCounts()
	has := map[string]int{}
	for _, s := range after.sections() {
		has[s.id]++
		if s.id != "" && has[s.id] > max(had[s.id], 1) {
			return nil, duplicateError(s.id)
		}
	}
	return edited, nil
}

func (d *Document) anchorCounts() map[string]int {
	counts := map[string]int{}
	for _, s := range d.sections() {
		counts[s.id]++
	}
	return counts
}

func duplicateError(id string) *Error {
	return refuse(codeDuplicateSection, "this edit would give two sections the ID %q", id)
}
