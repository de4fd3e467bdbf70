package view

import (
	"strings"

	"github.com/charmbracelet/lipgloss"
	"github.com/charmbracelet/lipgloss/table"
)

// columnGap is the least space between two cells.
const columnGap = 2

// lastCell holds the place of a row's last cell while lipgloss aligns the rest.
// It has no width, and escaped text never contains it.
const lastCell = "\x00"

// table aligns the cells of rows. The last cell of a row runs on, and widens no
// column. An empty column takes no room. No cell is wrapped or cut.
func (p *page) table(indent string, rows [][]marked) {
	if len(rows) == 0 {
		return
	}

	grid := table.New().Wrap(false).BorderColumn(false)
	grid.BorderTop(false).BorderBottom(false).BorderLeft(false).BorderRight(false)

	hasText := map[int]bool{}
	for _, row := range rows {
		var cells []string
		for column, cell := range row[:max(len(row)-1, 0)] {
			hasText[column] = hasText[column] || cell != ""
			cells = append(cells, string(cell))
		}
		grid.Row(append(cells, lastCell)...)
	}

	bare := styles()[normal].Inline(true)
	spaced := bare.PaddingRight(columnGap)
	grid.StyleFunc(func(_, column int) lipgloss.Style {
		if hasText[column] {
			return spaced
		}
		return bare
	})

	lines := strings.Split(grid.Render(), "\n")
	for i, row := range rows {
		line, _, _ := strings.Cut(lines[i], lastCell)
		if len(row) > 0 {
			line += string(row[len(row)-1])
		}
		p.line("%s%s", marked(indent), marked(line))
	}
}
