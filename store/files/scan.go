package files

import (
	"bufio"
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"io"

	"scribe/store/text"
)

// A chunk ends after chunkLines lines, or before the line that would take it
// past chunkBytes. A line longer than that is spread over several chunks.
const (
	chunkLines = 200
	chunkBytes = MaxReplyBytes
)

// Binary is the Encoding of a file that is not text.
const Binary = "binary"

// Scan describes a whole file, whichever part of it was asked for.
type Scan struct {
	AbsolutePath     string `json:"absolute_path"`
	RepoRelativePath string `json:"repo_relative_path"`
	ByteSize         int64  `json:"byte_size"`
	LineCount        int    `json:"line_count"`
	// SHA256 is text.Hash of the text, or the hash of a binary file's bytes.
	SHA256      string `json:"sha256"`
	NewlineType string `json:"newline_type"` // LF, CRLF, mixed or unknown
	Encoding    string `json:"encoding"`     // a text.Encoding, or Binary
	ChunkCount  int    `json:"estimated_chunk_count"`
}

// A piece is a line with its end, or one chunk's share of a very long line.
type piece struct {
	text      []byte // Valid until the next piece.
	line      int
	chunk     int
	continues bool // The piece before it is of the same line.
	goesOn    bool // So is the piece after it.
}

func (s *Scan) measureBinary(file io.Reader) error {
	sum := sha256.New()
	_, err := io.CopyN(sum, file, s.ByteSize)
	s.SHA256 = hex.EncodeToString(sum.Sum(nil))
	s.Encoding = Binary
	s.NewlineType = "unknown"
	return err
}

// measureText fills in the scan in one pass, and shows every piece to visit.
func (s *Scan) measureText(source *decoder, visit func(piece)) error {
	hash := text.NewHasher()
	pieces := bufio.NewScanner(io.TeeReader(source, hash))
	pieces.Buffer(make([]byte, min(s.ByteSize+1, 2*chunkBytes)), 2*chunkBytes)
	var p piece
	pieces.Split(p.split)

	var ends, crlfs, chunkSize, linesInChunk int
	for pieces.Scan() {
		p.text = pieces.Bytes()
		p.continues = p.line > ends
		p.line = ends + 1

		if linesInChunk == chunkLines || chunkSize+len(p.text) > chunkBytes {
			p.chunk++
			chunkSize = 0
			linesInChunk = 0
		}
		chunkSize += len(p.text)
		linesInChunk++

		if last := len(p.text) - 1; p.text[last] == '\n' {
			ends++
			if last > 0 && p.text[last-1] == '\r' {
				crlfs++
			}
		}
		s.ChunkCount = p.chunk + 1
		visit(p)
	}

	s.LineCount = p.line
	s.NewlineType = newlineType(ends, crlfs)
	s.SHA256 = hash.Sum()
	s.Encoding = string(source.form.Encoding)
	return pieces.Err()
}

// split is a bufio.SplitFunc that sets goesOn. It never parts a character or a CRLF.
func (p *piece) split(data []byte, atEOF bool) (int, []byte, error) {
	n := bytes.IndexByte(data[:min(len(data), chunkBytes)], '\n') + 1
	p.goesOn = n == 0 && len(data) > chunkBytes
	switch {
	case n > 0:
	case p.goesOn:
		n = wholeUTF8(bytes.TrimSuffix(data[:chunkBytes], []byte("\r")))
	case atEOF && len(data) > 0:
		n = len(data)
	default:
		return 0, nil, nil
	}
	return n, data[:n], nil
}

func newlineType(ends, crlfs int) string {
	switch {
	case ends == 0:
		return "unknown"
	case crlfs == 0:
		return "LF"
	case crlfs == ends:
		return "CRLF"
	}
	return "mixed"
}
