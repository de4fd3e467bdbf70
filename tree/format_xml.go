package tree

import (
	"strconv"
	"strings"
)

type xmlPrinter struct {
	naming
}

func (xmlPrinter) begin(b []byte) ([]byte, place) {
	return append(b, "<?xml version=\"1.0\" ?>\n<project_structure>\n"...), place{prefix: "  "}
}

func (xmlPrinter) indent(at place, _ *folder) string { return at.prefix + "  " }

func (p xmlPrinter) open(b []byte, at place, f *folder) []byte {
	b = append(append(b, at.prefix...), `<dir name="`...)
	b = appendXML(b, p.name(f.name))
	if f.size() == 0 {
		return append(b, "\"/>\n"...)
	}
	return append(b, "\">\n"...)
}

func (p xmlPrinter) file(b []byte, at place, f file, defined outline) []byte {
	b = append(append(b, at.prefix...), "<file"...)
	if len(defined.symbols) > 0 {
		b = append(appendXML(append(b, ` symbols="`...), defined.list()), '"')
	}

	b = append(b, '>')
	return append(appendXML(b, p.name(f.name)), "</file>\n"...)
}

func (xmlPrinter) rest(b []byte, at place, count int) []byte {
	b = append(append(b, at.prefix...), `<summary count="`...)
	return append(strconv.AppendInt(b, int64(count), 10), "\"/>\n"...)
}

func (xmlPrinter) close(b []byte, at place, f *folder) []byte {
	if f.size() == 0 {
		return b
	}
	return append(append(b, at.prefix...), "</dir>\n"...)
}

func (p xmlPrinter) summary(b []byte, at place, f *folder) []byte {
	b = p.rest(p.open(b, at, f), place{prefix: p.indent(at, f)}, f.fileCount)
	return p.close(b, at, f)
}

func (xmlPrinter) end(b []byte, _ *folder, warnings []Warning) []byte {
	if len(warnings) > 0 {
		b = append(b, "  <warnings>\n"...)
		for _, w := range warnings {
			// A > after a hyphen needs no escape, and the arrow of a link reads better without.
			line := strings.ReplaceAll(string(appendXML(nil, w.String())), "-&gt;", "->")
			b = append(b, "    <warning>"+line+"</warning>\n"...)
		}
		b = append(b, "  </warnings>\n"...)
	}
	return append(b, "</project_structure>\n"...)
}
