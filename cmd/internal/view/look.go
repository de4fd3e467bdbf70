package view

import (
	"io"
	"sync"

	"github.com/charmbracelet/lipgloss"
	"github.com/muesli/termenv"
)

// look is how a piece of text stands out.
type look int

// The colours are those of the terminal's sixteen that read on light and dark backgrounds alike.
const (
	normal look = iota
	bold
	faint
	red
	green
	yellow
	magenta
	cyan
	boldMagenta
)

// renderer has a fixed profile and no terminal, so lipgloss detects and asks
// nothing. Style.Color alone decides whether there is colour.
var renderer = sync.OnceValue(func() *lipgloss.Renderer {
	r := lipgloss.NewRenderer(io.Discard, termenv.WithProfile(termenv.ANSI))
	r.SetColorProfile(termenv.ANSI)
	r.SetHasDarkBackground(true)
	return r
})

// styles has the style of each look. None of them changes a tab.
var styles = sync.OnceValue(func() []lipgloss.Style {
	base := renderer().NewStyle().TabWidth(lipgloss.NoTabConversion)
	colored := func(color termenv.ANSIColor) lipgloss.Style {
		return base.Foreground(lipgloss.ANSIColor(color))
	}

	return []lipgloss.Style{
		normal:      base,
		bold:        base.Bold(true),
		faint:       base.Faint(true),
		red:         colored(termenv.ANSIRed),
		green:       colored(termenv.ANSIGreen),
		yellow:      colored(termenv.ANSIYellow),
		magenta:     colored(termenv.ANSIMagenta),
		cyan:        colored(termenv.ANSICyan),
		boldMagenta: colored(termenv.ANSIMagenta).Bold(true),
	}
})

// paint escapes text, and then styles it.
func (p *page) paint(l look, text string) marked {
	return p.painted(l, p.safe(text))
}

// painted styles text that is escaped already. It must be one line, since
// lipgloss pads the lines of a block to one width.
func (p *page) painted(l look, text marked) marked {
	if !p.Color || l == normal || text == "" {
		return text
	}
	return marked(styles()[l].Render(string(text)))
}

func (p *page) dim(text string) marked {
	return p.paint(faint, text)
}
