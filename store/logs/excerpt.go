package logs

import (
	"cmp"
	"io"
	"slices"
)

// excerpt is a line that a query has read. A command may go on to
// decode thousands of scattered lines, and each would take a second system call.
type excerpt struct {
	offset int64
	line   []byte
}

// keepExcerpts has the sources answer from the lines that the segments kept.
func (all sources) keepExcerpts(segments []segment) {
	files := make([]excerpted, len(all))
	for _, seg := range segments {
		files[seg.source].excerpts = append(files[seg.source].excerpts, seg.excerpts...)
	}

	for i := range all {
		files[i].file = all[i].data
		all[i].data = &files[i]
	}
}

// excerpted is a file of which some lines are in memory.
type excerpted struct {
	file     io.ReaderAt
	excerpts []excerpt // In the order of the file.
}

// ReadAt goes to the file for anything but one of the lines.
func (e *excerpted) ReadAt(into []byte, offset int64) (int, error) {
	i, found := slices.BinarySearchFunc(e.excerpts, offset, func(x excerpt, offset int64) int { return cmp.Compare(x.offset, offset) })
	if found && len(into) <= len(e.excerpts[i].line) {
		return copy(into, e.excerpts[i].line), nil
	}
	return e.file.ReadAt(into, offset)
}
