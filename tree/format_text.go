package tree

import "strings"

// The styles use the terminal's own palette, so they suit any theme.
const (
	plainStyle   = ""
	folderStyle  = "\x1b[1;34m"
	linkStyle    = "\x1b[36m"
	countStyle   = "\x1b[2m"
	warningStyle = "\x1b[33m"
	resetStyle   = "\x1b[0m"
)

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

func (p textPrinter) paint(b []byte, style, text string) []byte {
	if !p.color || style == plainStyle {
		return appendText(b, text)
	}
	return append(appendText(append(b, style...), text), resetStyle...)
}

// label starts a line and leaves it open.
func (p textPrinter) label(b []byte, at place, style, name, target string) []byte {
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
	return appendText(append(p.paint(b, linkStyle, name), " -> "...), p.name(target))
}

func (p textPrinter) dir(b []byte, at place, f *folder) []byte {
	// The root of the file system is named by its slash.
	return p.label(b, at, folderStyle, strings.TrimSuffix(p.name(f.name), "/")+"/", f.target)
}

func (p textPrinter) open(b []byte, at place, f *folder) []byte {
	return append(p.dir(b, at, f), '\n')
}

func (p textPrinter) file(b []byte, at place, f file) []byte {
	return append(p.label(b, at, plainStyle, p.name(f.name), f.target), '\n')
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
