package tree

import "cmp"

// pathsPrinter keeps the path of the enclosing folder in a place's prefix.
type pathsPrinter struct {
	naming
}

func (pathsPrinter) begin(b []byte) ([]byte, place) { return b, place{} }

func (p pathsPrinter) indent(at place, f *folder) string {
	if at.depth == 0 {
		return ""
	}
	return at.prefix + p.name(f.name) + "/"
}

func (pathsPrinter) open(b []byte, _ place, _ *folder) []byte { return b }

func (p pathsPrinter) file(b []byte, at place, f file, _ outline) []byte {
	return appendPath(b, at.prefix, p.name(f.name), "\n")
}

func (pathsPrinter) rest(b []byte, at place, count int) []byte {
	return appendPath(b, cmp.Or(at.prefix, "./"), "", " ("+plural(count, "more file")+")\n")
}

func (pathsPrinter) close(b []byte, _ place, _ *folder) []byte { return b }

func (p pathsPrinter) summary(b []byte, at place, f *folder) []byte {
	if f.fileCount == 0 {
		return b
	}
	return appendPath(b, cmp.Or(p.indent(at, f), "./"), "", " ("+plural(f.fileCount, "file")+")\n")
}

func (pathsPrinter) end(b []byte, _ *folder, _ []Warning) []byte { return b }
