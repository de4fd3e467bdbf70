package view

import (
	"fmt"
	"path/filepath"
	"strings"
	"unicode"
	"unicode/utf8"
)

// page collects output.
type page struct {
	strings.Builder
	Style
	commands []span // Where scribe's own commands to a CI runner are.
}

// span is a range of a page's bytes.
type span struct {
	start, end int
}

// String returns the page. For a CI runner it is all inert, apart from scribe's
// own commands, however a view wrote it.
func (p *page) String() string {
	written := p.Builder.String()
	if !p.Runner {
		return written
	}

	var out strings.Builder
	end := 0
	for _, command := range p.commands {
		out.WriteString(Inert(written[end:command.start]))
		out.WriteString(written[command.start:command.end])
		end = command.end
	}
	return out.String() + Inert(written[end:])
}

// marked is text that is safe to print as it is. It may hold colours.
type marked string

// escaped shows the characters that would act on a terminal, or reorder a
// line, as escapes. Those in keep stay as they are.
func escaped(text, keep string) string {
	isUnsafe := func(r rune) bool {
		if unicode.IsControl(r) {
			return !strings.ContainsRune(keep, r)
		}
		return movesText(r)
	}
	if utf8.ValidString(text) && !strings.ContainsFunc(text, isUnsafe) {
		return text
	}

	var out strings.Builder
	for i := 0; i < len(text); {
		r, size := utf8.DecodeRuneInString(text[i:])
		if (r == utf8.RuneError && size == 1) || isUnsafe(r) {
			quoted := fmt.Sprintf("%+q", text[i:i+size])
			out.WriteString(quoted[1 : len(quoted)-1])
		} else {
			out.WriteString(text[i : i+size])
		}
		i += size
	}
	return out.String()
}

// movesText reports whether a character ends a line or sets the direction of text.
func movesText(r rune) bool {
	isSeparator := r == '\u2028' || r == '\u2029'
	isEmbedding := r >= '\u202a' && r <= '\u202e'
	isIsolate := r >= '\u2066' && r <= '\u2069'
	return isSeparator || isEmbedding || isIsolate
}

// safe is text for one line. Its backslashes are added here, so that they count
// in its width.
func (p *page) safe(text string) marked {
	return marked(breakBrackets(escaped(text, ""), `\[`))
}

// format is Sprintf, with each string among the values escaped.
func (p *page) format(format string, values ...any) marked {
	for i, value := range values {
		if text, ok := value.(string); ok {
			values[i] = p.safe(text)
		}
	}
	return marked(fmt.Sprintf(format, values...))
}

// line prints one line. It is a command to a CI runner only if the format
// itself starts as one.
func (p *page) line(format string, values ...any) {
	line := strings.TrimRight(string(p.format(format, values...)), " ") + "\n"
	if strings.HasPrefix(format, "::") {
		p.commands = append(p.commands, span{start: p.Len(), end: p.Len() + len(line)})
	} else {
		line = Inert(line)
	}
	p.WriteString(line)
}

// done reports an action that succeeded.
func (p *page) done(format string, values ...any) {
	p.line("%s %s", p.paint(green, "✓"), p.format(format, values...))
}

// heading opens a part of the page.
func (p *page) heading(title string, aside marked) {
	if p.Len() > 0 {
		p.line("")
	}
	p.line("%s  %s", p.paint(bold, title), aside)
}

// text prints a file's lines with their own ends and tabs.
func (p *page) text(content string) {
	for line := range strings.Lines(content) {
		body := strings.TrimSuffix(strings.TrimSuffix(line, "\n"), "\r")
		p.WriteString(escaped(body, "\t") + line[len(body):])
	}
}

// endLine ends a last line that has no end, for whatever follows it.
func (p *page) endLine() {
	if p.Len() > 0 && !strings.HasSuffix(p.Builder.String(), "\n") {
		p.WriteByte('\n')
	}
}

// either returns the wording for a person in a shell, or that for a client.
func (p *page) either(inShell, forClient string) string {
	if p.Client {
		return forClient
	}
	return inShell
}

// hasReader reports whether a person at a terminal or a client reads the page.
// A pipe gets no remarks around its data.
func (p *page) hasReader() bool {
	return p.Client || p.Width > 0
}

// path shortens an absolute path that lies below the reader's folder.
func (p *page) path(abs string) string {
	if below, ok := strings.CutPrefix(abs, p.Dir+string(filepath.Separator)); ok && p.Dir != "" {
		return filepath.ToSlash(below)
	}
	return abs
}

// diff prints a unified diff. Off a terminal it stays exact, to be applied.
func (p *page) diff(diff string) {
	if p.Width == 0 && !p.Color {
		p.WriteString(diff)
		return
	}

	colors := map[byte]look{'+': green, '-': red, '@': cyan}
	for line := range strings.Lines(diff) {
		text := marked(escaped(strings.TrimRight(line, "\r\n"), "\t"))
		p.line("%s", p.painted(colors[line[0]], text))
	}
}
