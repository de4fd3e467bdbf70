package logs

import (
	"bytes"
	"io"

	"scribe/store"
)

// File is one file of a log, as it was when it was opened, for a reader that
// keeps its own place in it. Its offsets count bytes of UTF-8.
type File struct {
	Path      string
	IsArchive bool

	source source
}

// Files is the files of a log, in the order in which queries read them.
type Files []File

// Open opens the files of a log. A rotation in the meantime hides no entry.
func (l Log) Open(w *store.Workspace) (Files, error) {
	all, err := openSources(w, Set{l})
	files := make(Files, len(all))
	for i, s := range all {
		files[i] = File{Path: s.path, IsArchive: l.isArchive(s.path), source: s}
	}
	return files, err
}

// Close releases the files.
func (files Files) Close() {
	for _, f := range files {
		sources{f.source}.close()
	}
}

// Text returns a reader of the whole file.
func (f File) Text() *io.SectionReader {
	return io.NewSectionReader(f.source.data, 0, f.source.size)
}

// Lines passes to visit each line from an offset on, with its line end. A line
// is valid only during the call.
func (f File) Lines(from int64, visit func(line []byte) error) error {
	var buffer []byte
	return f.source.blocks(from, f.source.size, &buffer, func(_ int64, block []byte) error {
		for line := range bytes.Lines(block) {
			if err := visit(line); err != nil {
				return err
			}
		}
		return nil
	})
}

// Cut parts a line into the bytes of its entry and whatever stands around
// them, such as the line end. Of a line that is no entry, all is before.
func Cut(line []byte) (before, entry, after []byte) {
	var raw rawEntry
	if !raw.parse(line) {
		return line, nil, nil
	}
	start := cap(line) - cap(raw.line) // The entry is a slice of the line.
	return line[:start], raw.line, line[start+len(raw.line):]
}

// Identity returns what two copies of an entry share, or nil for a line that is no entry.
func Identity(line []byte) []byte {
	var raw rawEntry
	if !raw.parse(line) {
		return nil
	}
	return raw.identity()
}
