package logs

import (
	"cmp"
	"io"
	"slices"
)

// excerpt is a line that was kept while its block was in memory. A command asks
// for thousands of scattered lines, and each would take a system call of its own.
type excerpt struct {
	offset int64
	line   []byte
}

// excerptsOf copies the lines of a block that commands ask for, unless they are much of it.
func excerptsOf(excerpts []excerpt, b *block, lines []byte) []excerpt {
	wanted := anyTopic | statusMark("bug")
	room := int64(len(lines) / 8)

	for row := b.Next(0, wanted); row < b.Len(); row = b.Next(row+1, wanted) {
		from := b.start(row)
		to := b.start(row + 1)
		if room -= to - from; room < 0 {
			break
		}
		excerpts = append(excerpts, excerpt{offset: from, line: slices.Clone(lines[from-b.offset : to-b.offset])})
	}
	return excerpts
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
