package view

import (
	"slices"
	"time"
)

// Viewer is a result of another of scribe's programs, which brings its own
// readable form.
type Viewer interface {
	View(Page)
}

// Page is what a Viewer writes to. It escapes every string that it is given.
type Page struct {
	page *page
}

// Cell is text in a table, and how it stands out.
type Cell struct {
	text  string
	color look
}

// Plain returns a cell that does not stand out.
func Plain(text string) Cell { return Cell{text: text} }

// Dim returns a cell of lesser weight.
func Dim(text string) Cell { return Cell{text: text, color: faint} }

// Alert returns a cell that asks for attention.
func Alert(text string) Cell { return Cell{text: text, color: yellow} }

// Line prints one line.
func (p Page) Line(format string, values ...any) {
	p.page.line(format, slices.Clone(values)...)
}

// Done reports an action that succeeded.
func (p Page) Done(format string, values ...any) {
	p.page.done(format, slices.Clone(values)...)
}

// Heading opens a part of the page.
func (p Page) Heading(title, aside string) {
	p.page.heading(title, p.page.dim(aside))
}

// Time returns a time to the second, in the reader's zone.
func (p Page) Time(t time.Time) string {
	return p.page.stamp(t)
}

// Table aligns the cells of rows.
func (p Page) Table(indent string, rows [][]Cell) {
	painted := make([][]marked, len(rows))
	for i, row := range rows {
		for _, cell := range row {
			painted[i] = append(painted[i], p.page.paint(cell.color, cell.text))
		}
	}
	p.page.table(indent, painted)
}

// Markdown prints a document: highlighted on a terminal, and elsewhere as it is.
func (p Page) Markdown(content string) {
	if p.page.Width > 0 {
		p.page.markdown(content, 1)
	} else {
		p.page.text(content)
	}
}
