package tree

import (
	"io"
	"strings"
	"sync"

	"github.com/charmbracelet/lipgloss"
	"github.com/muesli/termenv"
)

// textStyle is how a part of the drawn tree stands out.
type textStyle int

const (
	plainStyle textStyle = iota
	folderStyle
	linkStyle
	countStyle
	warningStyle
)

// textStyles use the terminal's own palette, so they suit any theme. Their
// renderer has a fixed profile and no terminal: View.Color alone decides.
var textStyles = sync.OnceValue(func() []lipgloss.Style {
	renderer := lipgloss.NewRenderer(io.Discard, termenv.WithProfile(termenv.ANSI))
	renderer.SetColorProfile(termenv.ANSI)
	base := renderer.NewStyle()

	return []lipgloss.Style{
		folderStyle:  base.Bold(true).Foreground(lipgloss.ANSIColor(termenv.ANSIBlue)),
		linkStyle:    base.Foreground(lipgloss.ANSIColor(termenv.ANSICyan)),
		countStyle:   base.Faint(true),
		warningStyle: base.Foreground(lipgloss.ANSIColor(termenv.ANSIYellow)),
	}
})

type textPrinter struct {
	naming
	color bool
}

func (textPrinter) begin(b []byte) ([]byte, place) { return b, place{} }

func (textPrinter) indent(at place, _ *folder) string {
	switch {
	case at.depth == 0:
		return ""
	case at.last:
		return at.prefix + "    "
	}
	return at.prefix + "│   "
}

// paint escapes text, and then styles it.
func (p textPrinter) paint(b []byte, style textStyle, text string) []byte {
	if !p.color || style == plainStyle {
		return appendText(b, text)
	}
	escaped := string(appendText(nil, text))
	return append(b, textStyles()[style].Render(escaped)...)
}

// label starts a line and leaves it open.
func (p textPrinter) label(b []byte, at place, style textStyle, name, target string) []byte {
	if at.depth > 0 {
		branch := "├── "
		if at.last {
			branch = "└── "
		}
		b = append(append(b, at.prefix...), branch...)
	}

	if target == "" {
		return p.paint(b, style, name)
	}
	b = p.paint(b, linkStyle, name)
	b = append(b, " -> "...)
	return appendText(b, p.name(target))
}

func (p textPrinter) dir(b []byte, at place, f *folder) []byte {
	// The root of the file system is named by its slash.
	return p.label(b, at, folderStyle, strings.TrimSuffix(p.name(f.name), "/")+"/", f.target)
}

func (p textPrinter) open(b []byte, at place, f *folder) []byte {
	return append(p.dir(b, at, f), '\n')
}

func (p textPrinter) file(b []byte, at place, f file, defined outline) []byte {
	b = p.label(b, at, plainStyle, p.name(f.name), f.target)
	if len(defined.symbols) > 0 {
		b = p.paint(append(b, ": "...), countStyle, defined.list())
	}
	return append(b, '\n')
}

func (p textPrinter) rest(b []byte, at place, count int) []byte {
	at.last = true
	return append(p.label(b, at, countStyle, "... ("+plural(count, "more file")+")", ""), '\n')
}

func (textPrinter) close(b []byte, _ place, _ *folder) []byte { return b }

func (p textPrinter) summary(b []byte, at place, f *folder) []byte {
	b = append(p.dir(b, at, f), ' ')
	return append(p.paint(b, countStyle, "("+plural(f.fileCount, "file")+")"), '\n')
}

func (p textPrinter) end(b []byte, root *folder, warnings []Warning) []byte {
	totals := plural(root.folderCount, "folder") + ", " + plural(root.fileCount, "file")
	b = append(p.paint(append(b, '\n'), countStyle, totals), '\n')
	for _, w := range warnings {
		b = append(p.paint(b, warningStyle, w.String()), '\n')
	}
	return b
}
