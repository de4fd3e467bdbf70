package tree

import "strconv"

type jsonPrinter struct {
	naming
}

func (jsonPrinter) begin(b []byte) ([]byte, place) {
	return append(b, `{"root":`...), place{first: true}
}

func (jsonPrinter) indent(place, *folder) string { return "" }

// node starts an object and leaves it open.
func (p jsonPrinter) node(b []byte, at place, kind string, f file) []byte {
	if !at.first {
		b = append(b, ',')
	}

	b = appendJSON(append(b, `{"type":`...), kind)
	b = appendJSON(append(b, `,"name":`...), p.name(f.name))
	if f.target != "" {
		b = appendJSON(append(b, `,"target":`...), p.name(f.target))
	}
	return b
}

func (p jsonPrinter) dir(b []byte, at place, f *folder) []byte {
	b = p.node(b, at, "dir", file{name: f.name, target: f.target})
	return strconv.AppendInt(append(b, `,"count":`...), int64(f.fileCount), 10)
}

func (p jsonPrinter) open(b []byte, at place, f *folder) []byte {
	return append(p.dir(b, at, f), `,"children":[`...)
}

func (p jsonPrinter) file(b []byte, at place, f file, defined outline) []byte {
	b = p.node(b, at, "file", f)
	if len(defined.symbols) > 0 {
		b = appendSymbols(append(b, `,"symbols":`...), defined.symbols)
	}
	if defined.more > 0 {
		b = strconv.AppendInt(append(b, `,"more_symbols":`...), int64(defined.more), 10)
	}
	return append(b, '}')
}

func appendSymbols(b []byte, symbols []Symbol) []byte {
	b = append(b, '[')
	for i, symbol := range symbols {
		if i > 0 {
			b = append(b, ',')
		}

		b = appendJSON(append(b, `{"name":`...), symbol.Name)
		b = appendJSON(append(b, `,"kind":`...), symbol.Kind)
		b = strconv.AppendInt(append(b, `,"line":`...), int64(symbol.Line), 10)
		b = strconv.AppendInt(append(b, `,"end_line":`...), int64(symbol.EndLine), 10)
		b = append(appendOptional(b, "parent", symbol.Parent), '}')
	}
	return append(b, ']')
}

func (jsonPrinter) rest(b []byte, _ place, count int) []byte {
	b = append(b, `,{"type":"summary","count":`...)
	return append(strconv.AppendInt(b, int64(count), 10), '}')
}

func (jsonPrinter) close(b []byte, _ place, _ *folder) []byte { return append(b, "]}"...) }

func (p jsonPrinter) summary(b []byte, at place, f *folder) []byte {
	return append(p.dir(b, at, f), `,"summarized":true}`...)
}

func (jsonPrinter) end(b []byte, _ *folder, warnings []Warning) []byte {
	b = append(b, `,"warnings":[`...)
	for i, w := range warnings {
		if i > 0 {
			b = append(b, ',')
		}

		b = appendJSON(append(b, `{"type":`...), string(w.Kind))
		b = appendOptional(b, "path", w.Path)
		b = appendOptional(b, "target", w.Target)
		b = append(appendOptional(b, "message", w.Message), '}')
	}
	return append(b, "]}\n"...)
}

func appendOptional(b []byte, key, value string) []byte {
	if value == "" {
		return b
	}
	return appendJSON(append(b, `,"`+key+`":`...), value)
}
