package fingerprint

import (
	"bytes"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"os"
	"strings"

	"github.com/go-git/go-git/v5/plumbing/filemode"

	"scribe/store/internal/checkout"
)

// Where the parts of an index stand, as gitformat-index(5) gives them.
const (
	headerSize = 12
	hashSize   = 20

	changedAt  = 0
	modifiedAt = 8
	modeAt     = 24
	sizeAt     = 36
	idAt       = 40
	flagsAt    = 60
	fixedSize  = 62

	stageBits    = 0x3000
	extendedBit  = 0x4000
	leftOutBit   = 0x4000 // Of the extended flags, like the next.
	announcedBit = 0x2000
)

var errUnusualIndex = errors.New("the index is split, sparse or damaged")

// scanIndex reads a large index of the usual kind. For one as large as Linux's,
// go-git and "git ls-files" each take a third of the time of a "git status".
func scanIndex(c checkout.Checkout) ([]file, error) {
	if err := c.CheckFormat(); err != nil {
		return nil, err
	}
	content, err := os.ReadFile(c.IndexFile)
	if err != nil {
		return nil, err
	}
	return parseIndex(content)
}

func parseIndex(content []byte) ([]file, error) {
	if len(content) < headerSize+hashSize || string(content[:4]) != "DIRC" {
		return nil, errUnusualIndex
	}
	version := binary.BigEndian.Uint32(content[4:])
	count := uint64(binary.BigEndian.Uint32(content[8:]))
	if version < 2 || version > 4 || count*fixedSize > uint64(len(content)) {
		return nil, errUnusualIndex
	}

	s := indexScanner{rest: content[headerSize : len(content)-hashSize], sharesStarts: version == 4}
	s.text.Grow(len(content))
	files := make([]file, count)
	for i := range files {
		if !s.entry(&files[i]) {
			return nil, errUnusualIndex
		}
	}

	if !hasOnlyOptionalExtensions(s.rest) {
		return nil, errUnusualIndex
	}
	return files, nil
}

type indexScanner struct {
	rest         []byte
	sharesStarts bool // Each name is given as a change to the one before.
	lastName     string
	text         strings.Builder // Holds all names and IDs, which spares an allocation for each.
}

func (s *indexScanner) entry(f *file) (ok bool) {
	if len(s.rest) < fixedSize+2 {
		return false
	}
	word := func(at int) uint32 { return binary.BigEndian.Uint32(s.rest[at:]) }
	time := func(at int) int64 { return int64(word(at))*1e9 + int64(word(at+4)) }

	var id [2 * hashSize]byte
	hex.Encode(id[:], s.rest[idAt:flagsAt])
	f.id = s.keep("", id[:])
	f.mode = filemode.FileMode(word(modeAt))
	f.stat = stat{size: word(sizeAt), modified: time(modifiedAt), changed: time(changedAt)}

	nameAt := fixedSize
	flags := binary.BigEndian.Uint16(s.rest[flagsAt:])
	f.isConflicted = flags&stageBits != 0
	if flags&extendedBit != 0 {
		extended := binary.BigEndian.Uint16(s.rest[fixedSize:])
		f.isLeftOut = extended&leftOutBit != 0
		f.isAnnounced = extended&announcedBit != 0
		nameAt += 2
	}

	f.name, ok = s.name(nameAt)
	return ok
}

// name reads the name at an offset of the entry, and moves to the next entry.
func (s *indexScanner) name(at int) (name string, ok bool) {
	start := ""
	if s.sharesStarts {
		dropped, length := offsetAt(s.rest[at:])
		if length == 0 || dropped > len(s.lastName) {
			return "", false
		}
		start = s.lastName[:len(s.lastName)-dropped]
		at += length
	}

	length := bytes.IndexByte(s.rest[at:], 0)
	end := at + length + 1
	if !s.sharesStarts {
		end = (end + 7) / 8 * 8
	}
	if length < 0 || end > len(s.rest) {
		return "", false
	}

	s.lastName = s.keep(start, s.rest[at:at+length])
	s.rest = s.rest[end:]
	return s.lastName, true
}

func (s *indexScanner) keep(start string, rest []byte) string {
	from := s.text.Len()
	s.text.WriteString(start)
	s.text.Write(rest)
	return s.text.String()[from:]
}

// offsetAt reads git's number of varying length. That length is 0 if there is none.
func offsetAt(data []byte) (value, length int) {
	const longest = 3

	for i, b := range data[:min(len(data), longest)] {
		value = value<<7 | int(b&0x7f)
		if b&0x80 == 0 {
			return value, i + 1
		}
		value++
	}
	return 0, 0
}

// hasOnlyOptionalExtensions goes by git's rule that their names start with a capital.
func hasOnlyOptionalExtensions(rest []byte) bool {
	for len(rest) >= 8 && rest[0] >= 'A' && rest[0] <= 'Z' {
		size := uint64(binary.BigEndian.Uint32(rest[4:]))
		if size > uint64(len(rest)-8) {
			return false
		}
		rest = rest[8+size:]
	}
	return len(rest) == 0
}
