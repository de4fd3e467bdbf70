// Package summary keeps what parsing a log found, so that the next reader need not parse it again.
//
// A log is read in blocks of whole lines. A block's summary has a row for each
// entry or faulty line, and none of the text. It is found only by the Sum of the
// block's bytes. A reader computes that, unless it is known from a Stretch.
// No failure here is an error: the caller parses the block.
package summary

import (
	"encoding/binary"
	"math"
	"math/bits"
)

// Marks is a set of facts about a line. The caller gives each bit its meaning.
type Marks uint16

// Row is what is kept of one line.
type Row struct {
	Marks   Marks
	Key     uint32 // A hash of the entry's ID.
	Seconds uint32 // The entry's time, since 1970.
	Offset  uint32 // From the start of the block.
}

// Block is the rows of one block, as they are stored: a header, and then a
// column for each field of a Row, so that a pass over one field reads no other.
type Block struct {
	data []byte
	rows int
}

// The header's fields.
const (
	rowsAt     = len(Sum{})
	firstAt    = rowsAt + 4
	lastAt     = firstAt + 4
	headerSize = lastAt + 4
)

// Each column starts after the header and so many bytes for each row.
const (
	marksColumn   = 0
	keyColumn     = 2
	secondsColumn = 6
	offsetColumn  = 10
	rowSize       = 14
)

var order = binary.LittleEndian

// NewBlock returns the summary of the block that has a sum.
func NewBlock(sum Sum, rows []Row) Block {
	b := Block{data: make([]byte, headerSize+rowSize*len(rows)), rows: len(rows)}
	marks := b.column(marksColumn)
	keys := b.column(keyColumn)
	seconds := b.column(secondsColumn)
	offsets := b.column(offsetColumn)

	var first, last uint32 = math.MaxUint32, 0
	for i, row := range rows {
		order.PutUint16(marks[2*i:], uint16(row.Marks))
		order.PutUint32(keys[4*i:], row.Key)
		order.PutUint32(seconds[4*i:], row.Seconds)
		order.PutUint32(offsets[4*i:], row.Offset)
		first = min(first, row.Seconds)
		last = max(last, row.Seconds)
	}

	copy(b.data, sum[:])
	order.PutUint32(b.data[rowsAt:], uint32(len(rows)))
	order.PutUint32(b.data[firstAt:], first)
	order.PutUint32(b.data[lastAt:], last)
	return b
}

// cutBlock takes the block that data starts with.
func cutBlock(data []byte) (b Block, rest []byte, ok bool) {
	if len(data) < headerSize {
		return Block{}, nil, false
	}
	rows := uint64(order.Uint32(data[rowsAt:]))
	size := uint64(headerSize) + rowSize*rows
	if size > uint64(len(data)) {
		return Block{}, nil, false
	}
	return Block{data: data[:size:size], rows: int(rows)}, data[size:], true
}

func (b Block) column(start int) []byte {
	return b.data[headerSize+start*b.rows:]
}

// Sum returns that of the bytes which the rows describe.
func (b Block) Sum() Sum {
	return Sum(b.data)
}

// Len returns the number of rows.
func (b Block) Len() int {
	return b.rows
}

// Span returns the least and the greatest Seconds.
func (b Block) Span() (first, last uint32) {
	return order.Uint32(b.data[firstAt:]), order.Uint32(b.data[lastAt:])
}

// Marks returns those of a row.
func (b Block) Marks(row int) Marks {
	return Marks(order.Uint16(b.data[headerSize+2*row:]))
}

// Key returns that of a row.
func (b Block) Key(row int) uint32 {
	return order.Uint32(b.data[headerSize+keyColumn*b.rows+4*row:])
}

// Seconds returns those of a row.
func (b Block) Seconds(row int) uint32 {
	return order.Uint32(b.data[headerSize+secondsColumn*b.rows+4*row:])
}

// Offset returns that of a row.
func (b Block) Offset(row int) uint32 {
	return order.Uint32(b.data[headerSize+offsetColumn*b.rows+4*row:])
}

// Mark adds to a row's marks. A stored summary changes only when it is saved again.
func (b Block) Mark(row int, marks Marks) {
	if had := b.Marks(row); had&marks != marks {
		order.PutUint16(b.data[headerSize+2*row:], uint16(had|marks))
	}
}

// fourTimes repeats marks, so that one word tests four rows.
func fourTimes(marks Marks) uint64 {
	return uint64(marks) * 0x0001_0001_0001_0001
}

// Next returns the first row, from one on, that has any of the marks; or Len.
func (b Block) Next(from int, marks Marks) int {
	rest := b.column(marksColumn)[2*from : 2*b.rows]
	for four := fourTimes(marks); len(rest) >= 32; rest = rest[32:] {
		if (order.Uint64(rest)|order.Uint64(rest[8:])|order.Uint64(rest[16:])|order.Uint64(rest[24:]))&four != 0 {
			break
		}
	}
	for len(rest) >= 2 && Marks(order.Uint16(rest))&marks == 0 {
		rest = rest[2:]
	}
	return b.rows - len(rest)/2
}

// Count returns the number of rows that have one of the marks. No row may have two of them.
func (b Block) Count(marks Marks) (count int) {
	rest := b.column(marksColumn)[:2*b.rows]
	for four := fourTimes(marks); len(rest) >= 8; rest = rest[8:] {
		count += bits.OnesCount64(order.Uint64(rest) & four)
	}
	for ; len(rest) >= 2; rest = rest[2:] {
		count += bits.OnesCount16(order.Uint16(rest) & uint16(marks))
	}
	return count
}

// Fits reports whether the rows start in order within a block of some size.
func (b Block) Fits(size int) bool {
	next := uint32(0)
	for offsets := b.column(offsetColumn); len(offsets) >= 4; offsets = offsets[4:] {
		offset := order.Uint32(offsets)
		if offset < next || int64(offset) >= int64(size) {
			return false
		}
		next = offset + 1
	}
	return true
}
