package summary

import (
	"bufio"
	"bytes"
	"crypto/rand"
	"hash/crc32"
	"io"
	"sync/atomic"
)

// Summary is the blocks of one log, as some earlier reader found them.
//
// Stored, it is a version, a secret, the blocks, and a checksum of all that.
type Summary struct {
	version string
	secret  [secretSize]byte
	key     *sumKey
	blocks  map[Sum]*stored
}

type stored struct {
	Block
	isTaken atomic.Bool
}

const (
	secretSize   = 32
	checksumSize = 4
)

// Parse reads a stored summary, whose memory it goes on using. One that is
// damaged, or of another version, gives an empty summary.
func Parse(version string, content []byte) *Summary {
	s := &Summary{version: version}
	if !s.parse(content) {
		s.blocks = nil
		_, _ = rand.Read(s.secret[:]) // It never fails.
	}
	s.key = keyOf(s.secret)
	return s
}

func (s *Summary) parse(content []byte) bool {
	end := len(content) - checksumSize
	if end < len(s.version)+secretSize || crc32.ChecksumIEEE(content[:end]) != order.Uint32(content[end:]) {
		return false
	}
	rest, ok := bytes.CutPrefix(content[:end], []byte(s.version))
	if !ok {
		return false
	}
	rest = rest[copy(s.secret[:], rest):]

	s.blocks = map[Sum]*stored{}
	for len(rest) > 0 {
		var b Block
		if b, rest, ok = cutBlock(rest); !ok {
			return false
		}

		// Of two equal blocks the later is found. Either would do: they have the same rows.
		s.blocks[b.Sum()] = &stored{Block: b}
	}
	return true
}

// IsEmpty reports whether there is no block to take.
func (s *Summary) IsEmpty() bool {
	return len(s.blocks) == 0
}

// SumOf returns the sum of a block's bytes, which holds only for this summary.
func (s *Summary) SumOf(text []byte) Sum {
	return s.key.sum(text)
}

// Take returns the block that has a sum, but only once: a second block with the
// same bytes is news to the caller. It is safe for concurrent use.
func (s *Summary) Take(sum Sum) (Block, bool) {
	found := s.blocks[sum]
	if found == nil || found.isTaken.Swap(true) {
		return Block{}, false
	}
	return found.Block, true
}

// Write stores other blocks, whose sums came from SumOf.
func (s *Summary) Write(to io.Writer, blocks []Block) error {
	checksum := crc32.NewIEEE()
	out := bufio.NewWriterSize(io.MultiWriter(to, checksum), 256<<10)

	// Flush reports the error of any write.
	_, _ = out.WriteString(s.version)
	_, _ = out.Write(s.secret[:])
	for _, b := range blocks {
		_, _ = out.Write(b.data)
	}
	if err := out.Flush(); err != nil {
		return err
	}

	_, err := to.Write(order.AppendUint32(nil, checksum.Sum32()))
	return err
}
