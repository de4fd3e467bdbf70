package tree

import (
	"cmp"
	"errors"
	"fmt"
	"io"
)

// A Format is a way of writing a tree.
type Format string

// The formats.
const (
	XML   Format = "xml"
	Text  Format = "text" // a drawing, for a terminal
	JSON  Format = "json"
	Paths Format = "paths" // one path a line, in git's order and quoting, without the warnings
)

// DefaultMaxFiles is the most files that a folder may hold and still be listed.
const DefaultMaxFiles = 50

// BytesPerToken is the rate at which a budget is counted.
const BytesPerToken = 4

// A View says how to render a tree. The zero value is XML with large folders summarised.
type View struct {
	Format Format
	// MaxFiles summarises each folder below the root that holds more files, counted at any depth.
	// Zero means DefaultMaxFiles.
	MaxFiles int
	// ExpandLarge turns MaxFiles off.
	ExpandLarge bool
	// Depth, unless zero, is the number of levels to list. The folders on the last are summarised.
	Depth int
	// Budget, unless zero, is the most tokens to write. It takes the place of MaxFiles: it is spent,
	// down to Depth, on source first, then on documents and tests, and last on licences, examples and
	// dot-files.
	Budget int
	// SanitizeNames writes "_" for each character of a name but ASCII letters, digits and "._-".
	SanitizeNames bool
	// Color adds ANSI colours to the Text format.
	Color bool
	// Focus, unless nil, tells what the caller knows about the files.
	Focus *Focus
}

// A Focus is what a map can use but a scan does not find out. Its paths are relative to the scanned
// folder, with slashes.
type Focus struct {
	// Changed names files that a budget is spent on before any others, up to half of it.
	Changed []string
	// Symbols, unless nil, gives what to list beside a file, most important first, for a budget may
	// keep only the first. It is asked only about files that may be shown. The Paths format has no room
	// for symbols.
	Symbols func(path string) []Symbol
}

// Validate reports what is wrong with v, so that a caller can refuse it before scanning.
func (v View) Validate() error {
	switch {
	case v.printer() == nil:
		return fmt.Errorf("unknown format %q: use xml, text, json or paths", v.Format)
	case v.MaxFiles < 0:
		return errors.New("the file threshold cannot be negative")
	case v.Depth < 0:
		return errors.New("the depth cannot be negative")
	case v.Budget < 0:
		return errors.New("the budget cannot be negative")
	case v.Format == Paths && v.Focus != nil && v.Focus.Symbols != nil:
		return errors.New("a list of paths has no room for symbols: use xml, text or json")
	}
	return nil
}

func (v View) printer() printer {
	names := naming{sanitize: v.SanitizeNames}
	switch v.Format {
	case XML, "":
		return xmlPrinter{names}
	case Text:
		return textPrinter{naming: names, color: v.Color}
	case JSON:
		return jsonPrinter{names}
	case Paths:
		return pathsPrinter{names}
	}
	return nil
}

// A printer appends the pieces of one format. The bytes of a piece depend on its arguments alone, which
// lets a budget price each piece by printing it.
type printer interface {
	// begin starts the document, and returns the place of the root.
	begin(b []byte) ([]byte, place)
	// indent returns the prefix for the entries of f.
	indent(at place, f *folder) string
	open(b []byte, at place, f *folder) []byte
	file(b []byte, at place, f file, defined outline) []byte
	// rest ends an open folder, and stands for the entries that it does not show, which hold count files.
	rest(b []byte, at place, count int) []byte
	close(b []byte, at place, f *folder) []byte
	// summary stands for a whole folder, in place of everything from open to close.
	summary(b []byte, at place, f *folder) []byte
	end(b []byte, root *folder, warnings []Warning) []byte
}

// A place is where an entry stands in the output.
type place struct {
	prefix      string
	depth       int
	first, last bool // among the entries of its folder
}

// child returns the place of an entry, neither first nor last, of the folder at p.
func (p place) child(prefix string) place {
	return place{prefix: prefix, depth: p.depth + 1}
}

// A layout decides how much of each folder is shown.
type layout struct {
	printer
	view     View
	asGit    bool
	focus    Focus
	shown    map[*folder]*selection // under a budget that the whole map exceeds, what each open folder shows
	warnings []Warning

	symbols     map[string][]Symbol // by path; kept under a budget, which prints a file many times
	mostSymbols int                 // for one file, unless zero
}

// mayOpen applies every limit but the budget.
func (l *layout) mayOpen(at place, f *folder) bool {
	v := l.view
	switch {
	case at.depth == 0:
		return true
	case v.Depth > 0 && at.depth >= v.Depth, l.isOpaque(f):
		return false
	}
	return v.ExpandLarge || v.Budget > 0 || f.fileCount <= cmp.Or(v.MaxFiles, DefaultMaxFiles)
}

// isOpaque reports whether f is a nested repository that is listed as git does, by its name alone.
func (l *layout) isOpaque(f *folder) bool { return l.asGit && f.isRepository }

// isOpen reports whether any entry of f is shown.
func (l *layout) isOpen(at place, f *folder) bool {
	if l.shown != nil {
		return l.shown[f] != nil
	}
	return f.size() > 0 && l.mayOpen(at, f)
}

// closed appends f with none of its entries.
func (l *layout) closed(b []byte, at place, f *folder) []byte {
	switch {
	case l.isOpaque(f):
		return appendPath(b, l.indent(at, f), "", "\n")
	case f.size() == 0:
		return l.close(l.open(b, at, f), at, f)
	}
	return l.summary(b, at, f)
}

// Render writes the tree to w, and reports whether the budget cut anything that the view would
// otherwise show. If the view is invalid, or its budget too small for any map, nothing is written.
func (t *Tree) Render(w io.Writer, v View) (cut bool, err error) {
	if err := v.Validate(); err != nil {
		return false, err
	}

	l := layout{printer: v.printer(), view: v, asGit: t.asGit && v.Format == Paths, warnings: t.warnings}
	if v.Focus != nil {
		l.focus = *v.Focus
	}
	if v.Budget > 0 {
		if cut, err = l.fit(t.root); err != nil {
			return false, err
		}
	}

	_, err = l.write(w, t.root)
	return cut, err
}

// write returns the number of bytes written.
func (l *layout) write(w io.Writer, root *folder) (int, error) {
	out := output{layout: l, w: w}
	var at place
	out.buffer, at = l.begin(nil)

	out.folder(at, root)
	out.buffer = l.end(out.buffer, root, l.warnings)
	out.flush()
	return out.written, out.err
}

// output streams a layout to a writer.
type output struct {
	*layout
	w       io.Writer
	buffer  []byte
	written int
	err     error
}

// isBufferFull is true early under a small budget, so that a map which is too large is given up soon.
func (o *output) isBufferFull() bool {
	const flushAt = 64 << 10
	return len(o.buffer) >= flushAt || (o.view.Budget > 0 && tokens(len(o.buffer)) > o.view.Budget)
}

func (o *output) folder(at place, f *folder) {
	if !o.isOpen(at, f) {
		o.buffer = o.closed(o.buffer, at, f)
		return
	}

	var order []int
	if o.view.Format == Paths {
		order = f.byPath()
	}

	o.buffer = o.open(o.buffer, at, f)
	inside := at.child(o.indent(at, f))
	selected := o.shown[f]
	written := 0

	for i := 0; i < f.size() && o.err == nil; i++ {
		number := i
		if order != nil {
			number = order[i]
		}
		if selected != nil && !selected.shows(number) {
			continue
		}

		written++
		inside.first = written == 1
		inside.last = written == f.size()
		if sub, leaf := f.entry(number); sub != nil {
			o.folder(inside, sub)
		} else {
			o.buffer = o.file(o.buffer, inside, leaf, o.outline(f, leaf))
		}

		if o.isBufferFull() {
			o.flush()
		}
	}

	if selected != nil && selected.entries < f.size() {
		o.buffer = o.rest(o.buffer, inside, f.fileCount-selected.files)
	}
	o.buffer = o.close(o.buffer, at, f)
}

func (o *output) flush() {
	if o.err == nil && len(o.buffer) > 0 {
		o.written += len(o.buffer)
		_, o.err = o.w.Write(o.buffer)
	}
	o.buffer = o.buffer[:0]
}
