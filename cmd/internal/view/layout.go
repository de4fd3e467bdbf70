package view

import (
	"strings"

	"github.com/clipperhouse/uax29/v2/graphemes"
	"github.com/mattn/go-runewidth"
)

// width returns the columns that text takes. Colours take none.
func width(text marked) int {
	total := 0
	for i, part := range strings.Split(string(text), "\x1b[") {
		if i > 0 {
			_, part, _ = strings.Cut(part, "m")
		}
		total += columns(part)
	}
	return total
}

// columns counts a symbol that asks to be drawn as an emoji as two, as today's
// terminals draw it.
func columns(text string) int {
	if !strings.Contains(text, "\ufe0f") {
		return runewidth.StringWidth(text)
	}
	total := 0
	for clusters := graphemes.FromString(text); clusters.Next(); {
		if strings.Contains(clusters.Value(), "\ufe0f") {
			total += 2
		} else {
			total += runewidth.StringWidth(clusters.Value())
		}
	}
	return total
}

func spaces(n int) marked {
	return marked(strings.Repeat(" ", max(n, 0)))
}

func padded(text marked, to int) marked {
	return text + spaces(to-width(text))
}

// cutAt returns the length in bytes of the start of text that fits.
func cutAt(text string, room int) int {
	used := 0
	for clusters := graphemes.FromString(text); clusters.Next(); {
		used += columns(clusters.Value())
		if used > room {
			return clusters.Start()
		}
	}
	return len(text)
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

// wrap breaks one line of text to a terminal's room, at spaces where it can.
func (p *page) wrap(text string, room int) []marked {
	rest := string(p.safe(strings.ReplaceAll(text, "\t", "    ")))
	var lines []marked
	for room = max(room, narrowest); p.Width > 0; {
		end := cutAt(rest, room)
		if end == len(rest) || end == 0 {
			break
		}
		next := end
		if space := strings.LastIndexByte(rest[:end+1], ' '); space > end/2 {
			end = space
			next = space + 1
		}
		lines = append(lines, marked(rest[:end]))
		rest = rest[next:]
	}
	return append(lines, marked(rest))
}

// hanging prints text after a label, with further lines under its first.
func (p *page) hanging(label, under marked, color, text string) {
	for paragraph := range strings.SplitSeq(strings.ReplaceAll(text, "\r\n", "\n"), "\n") {
		for _, line := range p.wrap(paragraph, p.Width-width(under)) {
			p.line("%s%s", label, p.painted(color, line))
			label = under
		}
	}
}

// table aligns the cells of rows. The last cell of a row is not padded.
func (p *page) table(indent string, rows [][]marked) {
	var widths []int
	for _, row := range rows {
		for i, cell := range row {
			if i == len(widths) {
				widths = append(widths, 0)
			}
			if i < len(row)-1 {
				widths[i] = max(widths[i], width(cell))
			}
		}
	}
	for _, row := range rows {
		line := marked(indent)
		for i, cell := range row {
			if widths[i] > 0 && i < len(row)-1 {
				cell = padded(cell, widths[i]+2)
			}
			line += cell
		}
		p.line("%s", line)
	}
}

// bar draws a share. It is full only when all is done, and empty only when nothing is.
func (p *page) bar(done, total, length int) marked {
	filled := length
	if done < total {
		filled = min(max(done*length/total, min(done, 1)), length-1)
	}
	return p.paint(green, strings.Repeat("█", filled)) + p.dim(strings.Repeat("░", length-filled))
}

// Progress draws how far some work is, on one line of a terminal.
func Progress(task string, done, total int, style Style) string {
	p := &page{Style: style}
	return string(p.format("%s %s %d%%", task, p.bar(done, total, 24), 100*done/max(total, 1)))
}
