package markdown

import (
	"slices"
	"strings"
	"unicode"

	"scribe/markdown/internal/block"
)

// marker is a line that opens or closes a block: a comment such as
// "<!-- scribe:begin -->", or a tag such as "<details>".
type marker struct {
	line    int
	name    string // what it shares with its partner
	role    markerRole
	partner int // the partner's line, or -1
}

type markerRole uint8

const (
	mayOpen markerRole = iota // a comment such as "<!-- toc -->", which is a marker only if a closer follows
	opens
	closes
)

// UnpairedMarkers returns the lines that open or close a block and have no
// partner: comments such as "<!-- x:begin -->", and tags such as "</details>".
func (d *Document) UnpairedMarkers() []string {
	var lines []string
	for _, m := range d.markers() {
		if m.partner < 0 && m.role != mayOpen {
			lines = append(lines, strings.TrimSpace(d.line(m.line)))
		}
	}

	return lines
}

// markers returns the document's markers in order, each with its partner.
func (d *Document) markers() []marker {
	var all []marker
	open := map[string][]int{} // by name, the indexes in all of those that wait for a closer

	for line := range d.outline.Lines {
		m, found := d.markerAt(line)
		if !found {
			continue
		}

		waiting := open[m.name]
		last := len(waiting) - 1
		switch {
		case m.role == mayOpen && last >= 0 && all[waiting[last]].role == opens:
			continue // a remark inside the block
		case m.role != closes:
			open[m.name] = append(waiting, len(all))
		case last >= 0:
			all[waiting[last]].partner = line
			m.partner = all[waiting[last]].line
			open[m.name] = waiting[:last]
		}
		all = append(all, m)
	}

	return all
}

func (d *Document) markerAt(line int) (marker, bool) {
	m := marker{line: line, partner: -1}
	if text, isComment := d.commentAt(line); isComment {
		m.name, m.role = readMarker(text)
		return m, m.name != "" && m.name != "id"
	}
	if d.kind(line) != block.HTML || d.outline.Lines[line].Depth > 0 {
		return m, false
	}

	text := strings.ToLower(d.content(line))
	for _, tag := range []string{"details", "div", "section", "table"} {
		m.name = "<" + tag
		opened := strings.Count(text, "<"+tag) - strings.Count(text, "</"+tag)
		if opened > 0 {
			m.role = opens
			return m, true
		}
		if opened < 0 {
			m.role = closes
			return m, true
		}
	}

	return m, false
}

// commentAt returns the text of a comment, of HTML or MDX, that has a line to itself.
func (d *Document) commentAt(line int) (text string, found bool) {
	var opener, closer string
	switch kind := d.kind(line); {
	case kind == block.Blank:
		return "", false
	case kind == block.Lazy || (d.outline.Lines[line].Depth == 0 && (kind == block.Text || kind == block.Wrapped)):
		opener = "{/*"
		closer = "*/}"
	case d.outline.Lines[line].Depth == 0 && (kind == block.Comment || kind == block.HTML):
		opener = "<!--"
		closer = "-->"
	default:
		return "", false
	}

	text, opened := strings.CutPrefix(d.content(line), opener)
	if !opened {
		return "", false
	}
	text, closed := strings.CutSuffix(strings.TrimSpace(text), closer)

	return strings.TrimSpace(text), closed
}

// markerWords returns the first words of a comment, in lower case. Any further
// ones explain the marker to a reader.
func markerWords(comment string) []string {
	const most = 5
	words := strings.FieldsFunc(strings.ToLower(comment), func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r)
	})

	return words[:min(len(words), most)]
}

// readMarker reads the forms that tools write: "x:begin" and "x:end",
// "BEGIN_X" and "END_X", "x" and "/x", "toc" and "tocstop".
func readMarker(comment string) (name string, role markerRole) {
	if strings.HasPrefix(comment, "/") {
		role = closes
	}

	for _, word := range markerWords(comment) {
		switch {
		case role == mayOpen && slices.Contains([]string{"begin", "start"}, word):
			role = opens
		case role == mayOpen && slices.Contains([]string{"end", "stop", "enable", "restore"}, word):
			role = closes
		case name != "":
		case word == "tocstop":
			return "toc", closes
		case word == "endregion":
			return "region", closes
		default:
			name = word
		}
	}

	return name, role
}

// markerEnd returns the line after a marker. The summary of a <details> is part of it.
func (d *Document) markerEnd(m marker, limit int) int {
	next := d.skipBlank(m.line+1, limit)
	if m.role != opens || next == limit || !strings.HasPrefix(d.content(next), "<summary") {
		return m.line + 1
	}

	for line := next; line < limit; line++ {
		if strings.Contains(d.line(line), "</summary>") {
			return line + 1
		}
	}

	return m.line + 1
}

// foreignMarkers returns the lines in a section's text that belong to a block
// which reaches outside it. The block that "scribe install" writes counts whole.
func (d *Document) foreignMarkers(s section) []lineRange {
	if !strings.ContainsAny(d.body[d.start(s.first):d.start(s.end)], "<{") {
		return nil
	}

	var ranges []lineRange
	done := s.first
	for _, m := range d.markers() {
		if m.line < done || m.line >= s.end || m.partner < 0 {
			continue
		}

		switch {
		case m.partner < s.first || m.partner >= s.end:
			done = d.markerEnd(m, s.end)
		case m.name == "scribe" && m.role == opens:
			done = m.partner + 1
		default:
			continue
		}
		ranges = append(ranges, lineRange{m.line, done})
	}

	return ranges
}

// appendLine returns where text goes that is added last to a section: above the
// markers that end it by opening the next block.
func (d *Document) appendLine(s section) int {
	end := s.end
	for _, lines := range slices.Backward(d.foreignMarkers(s)) {
		if m, _ := d.markerAt(lines.start); lines.end != end || m.role == closes {
			break
		}
		end = d.trimBlank(s.first, lines.start)
	}

	return end
}
