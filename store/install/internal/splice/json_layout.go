package splice

import (
	"slices"
	"strconv"
	"strings"

	"github.com/tailscale/hujson"
)

// insert makes an item, given on one line, the last of a container. It has
// lines of its own where the container's closing bracket has.
func (f *jsonFile) insert(container *node, entry string) string {
	text := f.text
	closer := container.end - 1
	at := len(strings.TrimRight(text[:closer], jsonSpace))

	eol := lineEnding(text)
	outer := indentAt(text, container.start)
	indent := outer + f.indentUnit()
	var last *item
	if n := len(container.items); n > 0 {
		last = &container.items[n-1]
		if startsLine(text, last.start) {
			indent = indentAt(text, last.start)
		}
	}

	isBare := at == container.start+1

	switch {
	case strings.Contains(text[at:closer], "\n"):
		at = lineStop(text, at)
		entry = eol + indent + f.spread(container, entry, eol+indent)
	case isBare && (container == f.root || strings.Contains(text[f.root.start:f.root.end], "\n")):
		entry = eol + indent + f.spread(container, entry, eol+indent) + eol + outer
	default:
		entry = " " + entry
	}

	switch {
	case last == nil:
		return text[:at] + entry + text[at:]
	case last.comma >= 0:
		return text[:at] + entry + "," + text[at:]
	}
	return text[:last.value.end] + "," + text[last.value.end:at] + entry + text[at:]
}

// replace puts an item, given on one line, in the place of another. It has
// several lines if that one had.
func (f *jsonFile) replace(container *node, i int, entry string) string {
	old := container.items[i]
	if strings.Contains(f.text[old.start:old.value.end], "\n") {
		entry = f.spread(container, entry, lineEnding(f.text)+indentAt(f.text, old.start))
	}
	return f.text[:old.start] + entry + f.text[old.value.end:]
}

// spread lays out an item over several lines, each starting with margin.
func (f *jsonFile) spread(container *node, entry, margin string) string {
	source := string(container.kind) + entry + f.text[container.end-1:container.end]
	parsed, err := parseJSON(source)
	if err != nil {
		return entry
	}
	return spreadItem(source, container.kind, parsed.root.items[0], margin, f.indentUnit())
}

// prettierWidth is the width up to which Prettier puts an array on one line.
const prettierWidth = 80

func spreadItem(source string, parent hujson.Kind, it item, margin, unit string) string {
	label := ""
	n := it.value
	if parent == '{' {
		label = strconv.Quote(it.key) + ": "
	}

	nests := slices.ContainsFunc(n.items, func(it item) bool { return it.value.items != nil })
	line := label + source[n.start:n.end]
	isShortArray := n.kind == '[' && !nests && len(margin)+len(line) <= prettierWidth
	if n.items == nil || isShortArray {
		return line
	}

	lines := make([]string, len(n.items))
	for i, child := range n.items {
		lines[i] = margin + unit + spreadItem(source, n.kind, child, margin+unit, unit)
	}
	return label + string(n.kind) + strings.Join(lines, ",") + margin + source[n.end-1:n.end]
}

// cut removes an item, one comma, and the line if the item is alone on it.
func (f *jsonFile) cut(container *node, i int) string {
	it := container.items[i]
	text := f.text
	before := strings.TrimRight(text[:it.start], " \t")
	after := text[it.value.end:]
	if it.comma >= 0 {
		after = text[it.value.end:it.comma] + text[it.comma+1:]
	}

	if _, endsLine := skipEnding(after); endsLine && startsLine(text, it.start) {
		before = trimEnding(before)
	}
	if it.comma < 0 && i > 0 {
		comma := container.items[i-1].comma
		before = before[:comma] + before[comma+1:]
	}
	return before + after
}

// indentUnit returns the file's step of indentation.
func (f *jsonFile) indentUnit() string {
	for _, it := range f.root.items {
		if indent := indentAt(f.text, it.start); indent != "" && startsLine(f.text, it.start) {
			return indent
		}
	}
	return "  "
}

func indentAt(text string, offset int) string {
	line := text[lineStart(text, offset):]
	return line[:len(line)-len(strings.TrimLeft(line, " \t"))]
}

func startsLine(text string, offset int) bool {
	return strings.HasSuffix(strings.TrimRight(text[:offset], " \t"), "\n")
}
