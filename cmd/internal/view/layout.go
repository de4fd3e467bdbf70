package view

import (
	"strings"

	"github.com/charmbracelet/lipgloss"
)

// width returns the columns that text takes. Colours take none.
func width(text marked) int {
	return lipgloss.Width(string(text))
}

// spaces is an indent of n columns.
func spaces(n int) marked {
	return marked(strings.Repeat(" ", max(n, 0)))
}

// padded puts text at the left of some columns.
func padded(text marked, columns int) marked {
	return marked(renderer().PlaceHorizontal(columns, lipgloss.Left, string(text)))
}

// flushRight puts text at the right of some columns.
func flushRight(text marked, columns int) marked {
	return marked(renderer().PlaceHorizontal(columns, lipgloss.Right, string(text)))
}

// spread puts an aside at the terminal's right edge, and never against what starts the line.
func (p *page) spread(start, aside marked) marked {
	return start + flushRight(spaces(columnGap)+aside, p.Width-width(start))
}

// stacked makes a block of lines.
func stacked(lines []marked) marked {
	texts := make([]string, len(lines))
	for i, line := range lines {
		texts[i] = string(line)
	}
	return marked(lipgloss.JoinVertical(lipgloss.Left, texts...))
}

// sideBySide prints blocks next to each other, with their first lines level.
func (p *page) sideBySide(blocks []marked) {
	texts := make([]string, len(blocks))
	for i, block := range blocks {
		texts[i] = string(block)
	}
	for line := range strings.SplitSeq(lipgloss.JoinHorizontal(lipgloss.Top, texts...), "\n") {
		p.line("%s", marked(line))
	}
}

// cutAt returns the length in bytes of the start of text that fits.
func cutAt(text string, room int) int {
	// lipgloss reads all that it is given, which would make wrapping a long
	// line quadratic. The longest emoji have fewer bytes a column than this.
	const bytesPerColumn = 20
	start := strings.ToValidUTF8(text[:min(len(text), room*bytesPerColumn)], "")

	return len(styles()[normal].MaxWidth(room).Render(start))
}

// fit cuts the first line of text to a terminal's room. Elsewhere it only
// marks that more lines follow.
func (p *page) fit(text string, room int) marked {
	first, _, more := strings.Cut(strings.TrimSpace(text), "\n")
	first = strings.ReplaceAll(strings.TrimSpace(first), "\t", " ")
	if more {
		first += " …"
	}

	line := string(p.safe(first))
	room = max(room, 8)
	if p.Width == 0 || cutAt(line, room) == len(line) {
		return marked(line)
	}
	return marked(strings.TrimRight(line[:cutAt(line, room-1)], " ") + "…")
}

// narrowest is the least room that text is wrapped to.
const narrowest = 12

// wrap breaks one line of text to a terminal's room: at a space in the second
// half of a line, or else where the room ends. lipgloss's own wrapping also
// breaks at hyphens, which would split flags, dates and paths.
func (p *page) wrap(text string, room int) []marked {
	rest := string(p.safe(strings.ReplaceAll(text, "\t", "    ")))
	if p.Width == 0 {
		return []marked{marked(rest)}
	}

	var lines []marked
	for {
		end := cutAt(rest, max(room, narrowest))
		if end == len(rest) || end == 0 {
			return append(lines, marked(rest))
		}

		next := end
		if space := strings.LastIndexByte(rest[:end+1], ' '); space > end/2 {
			end = space
			next = space + 1
		}
		lines = append(lines, marked(rest[:end]))
		rest = rest[next:]
	}
}

// hanging prints text after a label, with further lines under its first.
func (p *page) hanging(label, under marked, color look, text string) {
	room := 0
	if p.Width > 0 {
		room = p.Width - width(under)
	}

	for paragraph := range strings.SplitSeq(strings.ReplaceAll(text, "\r\n", "\n"), "\n") {
		for _, line := range p.wrap(paragraph, room) {
			p.line("%s%s", label, p.painted(color, line))
			label = under
		}
	}
}

// bar draws a share. It is full only when all is done, and empty only when nothing is.
func (p *page) bar(done, total, length int) marked {
	filled := length
	if done < total {
		least := min(done, 1)
		filled = min(max(done*length/total, least), length-1)
	}
	return p.paint(green, strings.Repeat("█", filled)) + p.dim(strings.Repeat("░", length-filled))
}

// Progress draws how far some work is, on one line of a terminal.
func Progress(task string, done, total int, style Style) string {
	p := &page{Style: style}
	return string(p.format("%s %s %d%%", task, p.bar(done, total, 24), 100*done/max(total, 1)))
}
