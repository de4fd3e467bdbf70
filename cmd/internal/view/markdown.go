package view

import (
	"slices"
	"strconv"
	"strings"
)

// markdown shows a document on a terminal, line for line, so that its numbers
// are those that an edit takes. It colours and wraps, and hides nothing but
// the punctuation of anchors and of bold text.
func (p *page) markdown(content string, number int) {
	digits := len(strconv.Itoa(number + strings.Count(content, "\n")))
	fence := ""
	lines := slices.Collect(strings.Lines(content))
	var columns []int // Of the table that the line is in.

	for i, line := range lines {
		line = strings.TrimRight(line, "\r\n")
		if !strings.HasPrefix(line, "|") {
			columns = nil
		}

		var margin marked
		if p.Numbers {
			margin = p.painted(faint, p.format("%*d  ", digits, number))
		}
		number++

		trimmed := strings.TrimSpace(line)
		marks := trimmed[:len(trimmed)-len(strings.TrimLeft(trimmed, "`~"))]
		switch {
		case fence != "" && trimmed == marks && strings.HasPrefix(marks, fence):
			fence = ""
			p.line("%s%s", margin, p.dim(line))
		case fence != "":
			p.line("%s%s", margin, p.paint(yellow, strings.ReplaceAll(line, "\t", "    ")))
		case len(marks) >= 3 && !strings.Contains(trimmed[len(marks):], "`"):
			fence = marks
			p.line("%s%s", margin, p.dim(line))
		case strings.HasPrefix(line, "|"):
			if columns == nil {
				columns = p.columnsOf(lines[i:], p.Width-width(margin))
			}
			p.tableRow(margin, cellsOf(line), columns)
		default:
			p.prose(margin, line)
		}
	}
}

// cellBorder stands between the cells of a table.
const cellBorder = " │ "

func cellsOf(row string) []string {
	const escapedBar = "\x00"
	row = escaped(strings.TrimSpace(row), "")
	row = strings.ReplaceAll(row, `\|`, escapedBar)
	row = strings.TrimSuffix(strings.TrimPrefix(row, "|"), "|")

	cells := strings.Split(row, "|")
	for i, cell := range cells {
		cells[i] = strings.TrimSpace(strings.ReplaceAll(cell, escapedBar, "|"))
	}
	return cells
}

func isRule(cells []string) bool {
	return strings.Contains(cells[0], "-") && strings.Trim(strings.Join(cells, ""), "-:") == ""
}

// columnsOf gives each column of the table that lines start with its width. The
// widest give way until the table fits.
func (p *page) columnsOf(lines []string, room int) []int {
	var widths []int
	for _, line := range lines {
		if !strings.HasPrefix(line, "|") {
			break
		}
		cells := cellsOf(line)
		widths = append(widths, make([]int, max(len(cells)-len(widths), 0))...)
		for i, cell := range cells {
			if !isRule(cells) {
				widths[i] = min(max(widths[i], width(p.safe(cell))), room)
			}
		}
	}

	used := (len(widths) - 1) * width(cellBorder)
	for _, w := range widths {
		used += w
	}
	for used > room && slices.Max(widths) > narrowest {
		widest := slices.Index(widths, slices.Max(widths))
		widths[widest]--
		used--
	}
	return widths
}

// tableRow prints one line of a table's source, with each cell wrapped to its column.
func (p *page) tableRow(margin marked, cells []string, columns []int) {
	wrapped := make([][]marked, len(columns))
	height := 1
	for i, cell := range cells {
		wrapped[i] = p.wrap(cell, columns[i])
		if isRule(cells) {
			wrapped[i] = []marked{p.dim(strings.Repeat("─", columns[i]))}
		}
		height = max(height, len(wrapped[i]))
	}

	border := stacked(slices.Repeat([]marked{p.dim(cellBorder)}, height))
	blocks := []marked{margin}
	for i, lines := range wrapped {
		if i > 0 {
			blocks = append(blocks, border)
		}
		blocks = append(blocks, padded(stacked(lines), columns[i]))
	}
	p.sideBySide(blocks)
}

// widestProse is the most columns that a line of prose takes.
const widestProse = 100

// opening draws the mark that opens a line of prose, and returns the rest with its look.
func (p *page) opening(text string, room int) (mark marked, rest string, color look) {
	level := len(text) - len(strings.TrimLeft(text, "#"))
	isHeading := level > 0 && strings.HasPrefix(text[level:], " ")
	ordinal, item, _ := strings.Cut(text, ". ")
	isNumbered := item != "" && ordinal != "" && strings.Trim(ordinal, "0123456789") == ""
	isAside := len(text) > 2 && text[0] == '_' && text[len(text)-1] == '_'

	switch {
	case isHeading:
		return p.dim(text[:level+1]), text[level+1:], boldMagenta
	case text == "---" || text == "***":
		return "", strings.Repeat("─", max(room, 3)), faint
	case strings.HasPrefix(text, "> "):
		return p.dim("│ "), text[2:], faint
	case strings.HasPrefix(text, "- [ ] "):
		return p.dim("[ ] "), text[6:], normal
	case strings.HasPrefix(strings.ToLower(text), "- [x] "):
		return p.paint(green, "[x] "), text[6:], normal
	case strings.HasPrefix(text, "- ") || strings.HasPrefix(text, "* "):
		return p.dim("• "), text[2:], normal
	case isNumbered:
		return p.dim(ordinal + ". "), item, normal
	case isAside:
		return "", text, faint
	}
	return "", text, normal
}

// prose prints a line that is neither code nor part of a table.
func (p *page) prose(margin marked, line string) {
	text := strings.TrimLeft(line, " \t")
	indent := line[:len(line)-len(text)]
	label := margin + p.safe(strings.ReplaceAll(indent, "\t", "    "))

	text, anchor := cutAnchor(text)
	isQuote := strings.HasPrefix(text, "> ")
	mark, text, color := p.opening(text, min(p.Width, widestProse)-width(label))
	label += mark

	lines := p.wrap(text, min(p.Width, widestProse)-width(label))
	if last := len(lines) - 1; anchor != "" && width(label+lines[last])+len(anchor)+2 > p.Width {
		lines = append(lines, "")
	}

	var open emphasis
	for i, part := range lines {
		if color == normal {
			part = open.apply(p, string(part))
		}
		part = p.painted(color, part)
		if i == len(lines)-1 && anchor != "" {
			if part != "" {
				part += " "
			}
			part += p.paint(cyan, "#"+anchor)
		}

		p.line("%s%s", label, part)
		label = spaces(width(label))
		if isQuote {
			label = label[2:] + p.dim("│ ")
		}
	}
}

func cutAnchor(line string) (rest, id string) {
	rest, comment, found := strings.Cut(line, "<!-- ID: ")
	id, after, closed := strings.Cut(comment, "-->")
	endsLine := found && closed && strings.TrimSpace(after) == ""
	isInCode := strings.Count(rest, "`")%2 == 1
	if !endsLine || isInCode {
		return line, ""
	}
	return strings.TrimRight(rest, " "), strings.TrimSpace(id)
}

// emphasis is the inline markup that is open at the end of a wrapped line.
type emphasis struct {
	inBold, inCode bool
}

func (e *emphasis) apply(p *page, safe string) marked {
	if !p.Color {
		return marked(safe)
	}

	var out marked
	for i, span := range strings.Split(safe, "`") {
		if i > 0 {
			e.inCode = !e.inCode
			out += p.dim("`")
		}
		if e.inCode {
			out += p.painted(yellow, marked(span))
			continue
		}
		for j, run := range strings.Split(span, "**") {
			if j > 0 {
				e.inBold = !e.inBold
			}
			if e.inBold {
				out += p.painted(bold, marked(run))
			} else {
				out += marked(run)
			}
		}
	}
	return out
}
