package growth

import (
	"encoding/binary"
	"hash/crc32"
	"os"
)

// note says that only appends lie between two stamps. It is stored with a checksum.
type note struct {
	Origin Stamp
	Latest Stamp
}

const (
	noteSuffix = ".grown"
	noteSize   = 64
)

var order = binary.LittleEndian

func readNote(place string) (n note, ok bool) {
	if place == "" {
		return note{}, false
	}
	// Opening a pipe would wait for ever.
	if info, err := os.Lstat(place + noteSuffix); err != nil || !info.Mode().IsRegular() || info.Size() != noteSize+crc32.Size {
		return note{}, false
	}

	content, err := os.ReadFile(place + noteSuffix)
	if err != nil || len(content) != noteSize+crc32.Size || crc32.ChecksumIEEE(content[:noteSize]) != order.Uint32(content[noteSize:]) {
		return note{}, false
	}
	_, err = binary.Decode(content, order, &n)
	return n, err == nil
}

// extendNote makes no folder: until a reader has made it, nobody wants the note.
func extendNote(place string, before, after Stamp) {
	if place == "" {
		return
	}

	n, isWhole := readNote(place)
	if !isWhole {
		_ = os.Remove(place + noteSuffix) // Whatever lies there is of no use.
	}
	if !isWhole || n.Latest != before {
		n.Origin = before
	}
	n.Latest = after

	// Writing in place costs far less than replacing the file. A reader that sees half of it fails the checksum.
	file, err := os.OpenFile(place+noteSuffix, os.O_WRONLY|os.O_CREATE, 0o666)
	if err != nil {
		return
	}
	defer file.Close()

	content, _ := binary.Append(nil, order, n) // Its size is fixed.
	_, _ = file.Write(order.AppendUint32(content, crc32.ChecksumIEEE(content)))
}
