package summary

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"io"

	"scribe/store/internal/growth"
)

// Stretch says what sum some bytes of a file had. They have it still if the
// file has the same origin, so a reader need not read them to learn it.
type Stretch struct {
	Offset int64
	Size   int64
	Sum    Sum
}

// FileSums is the stretches of one file, in order and from its start.
type FileSums struct {
	Origin    growth.Stamp
	Stretches []Stretch
}

// Sums is what a reader found in the long files of a log.
//
// Stored, each file has its origin, a count and its stretches. A checksum follows them all.
type Sums []FileSums

const stretchSize = 16 + len(Sum{})

// Of returns the stretches of the file that has an origin.
func (all Sums) Of(origin growth.Stamp) []Stretch {
	for _, file := range all {
		if file.Origin == origin {
			return file.Stretches
		}
	}
	return nil
}

func (all Sums) encode() (content []byte) {
	for _, file := range all {
		content, _ = binary.Append(content, order, file.Origin) // Its size is fixed.
		content = order.AppendUint32(content, uint32(len(file.Stretches)))

		for _, s := range file.Stretches {
			content = order.AppendUint64(content, uint64(s.Offset))
			content = order.AppendUint64(content, uint64(s.Size))
			content = append(content, s.Sum[:]...)
		}
	}
	return order.AppendUint32(content, crc32.ChecksumIEEE(content))
}

// parseSums returns none for content that is damaged.
func parseSums(content []byte) (all Sums) {
	end := len(content) - checksumSize
	if end < 0 || crc32.ChecksumIEEE(content[:end]) != order.Uint32(content[end:]) {
		return nil
	}

	for rest := content[:end]; len(rest) > 0; {
		var head struct {
			Origin growth.Stamp
			Count  uint32
		}
		size, err := binary.Decode(rest, order, &head)
		if err != nil || int64(head.Count) > int64((len(rest)-size)/stretchSize) {
			return nil
		}
		rest = rest[size:]

		stretches := make([]Stretch, head.Count)
		for i := range stretches {
			stretches[i] = Stretch{Offset: int64(order.Uint64(rest)), Size: int64(order.Uint64(rest[8:])), Sum: Sum(rest[16:])}
			rest = rest[stretchSize:]
		}
		all = append(all, FileSums{Origin: head.Origin, Stretches: stretches})
	}
	return all
}

func (f File) sumsFile() File {
	if f == "" {
		return ""
	}
	return f + ".sums"
}

// LoadSums returns those that were last saved beside the summary.
func (f File) LoadSums() Sums {
	content, release := f.sumsFile().Load()
	defer release()
	return parseSums(content)
}

// SaveSums stores them, unless they are the ones that were loaded.
func (f File) SaveSums(all, loaded Sums) {
	content := all.encode()
	if bytes.Equal(content, loaded.encode()) {
		return
	}

	f.sumsFile().replace(func(to io.Writer) error {
		_, err := to.Write(content)
		return err
	})
}
