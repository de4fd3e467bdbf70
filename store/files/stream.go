package files

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"unicode/utf8"

	"scribe/store"
	"scribe/store/text"
)

const blockSize = 256 << 10

// isBinary applies git's test, a NUL among the first 8,000 bytes, to the text
// that the head of a file decodes to.
func isBinary(raw []byte) bool {
	head := raw[:min(len(raw), 8000)]
	if form := text.Sniff(head); form.Encoding != text.UTF8 {
		var err error
		if head, _, err = text.Decode(head[:wholeUTF16(head, form)]); err != nil {
			return true
		}
	}
	return bytes.IndexByte(head, 0) >= 0
}

// wholeUTF16 returns the length of block without a character cut off at its end.
func wholeUTF16(block []byte, form text.Form) int {
	n := len(block) &^ 1
	high := n - 1
	if form.Encoding == text.UTF16BE {
		high--
	}
	if n > 0 && block[high]&0xfc == 0xd8 {
		return n - 2
	}
	return n
}

// wholeUTF8 returns the length of block without a character cut off at its end.
func wholeUTF8(block []byte) int {
	for i := len(block) - 1; i >= max(0, len(block)-utf8.UTFMax); i-- {
		if utf8.RuneStart(block[i]) && !utf8.FullRune(block[i:]) {
			return i
		}
	}
	return len(block)
}

// A decoder reads a file as text.Decode would, a block at a time.
type decoder struct {
	name    string
	file    io.ReaderAt
	at      int64
	size    int64
	form    text.Form // Final only at the end of the file.
	settled bool      // Nothing that follows can change the form.
	buffer  []byte
	pending []byte
}

// leadRoom is the space before a block for bytes that tell text.Decode its form.
const leadRoom = 4

func newDecoder(name string, file io.ReaderAt, size int64, head []byte) *decoder {
	d := &decoder{name: name, file: file, size: size, form: text.Sniff(head)}
	d.settled = d.form != text.Form{Encoding: text.UTF8}
	mark, _ := d.form.Encode(nil) // No text has no character to fail on.
	d.at = int64(len(mark))
	d.buffer = make([]byte, leadRoom+min(size, blockSize))
	return d
}

func (d *decoder) Read(p []byte) (int, error) {
	for len(d.pending) == 0 {
		block, err := d.nextBlock()
		if err == nil && !d.settled {
			err = d.settle(block)
		}
		if err == nil {
			d.pending, err = d.decode(block)
		}
		if err != nil {
			return 0, err
		}
	}
	n := copy(p, d.pending)
	d.pending = d.pending[n:]
	return n, nil
}

// nextBlock returns the next whole characters, undecoded.
func (d *decoder) nextBlock() ([]byte, error) {
	block := d.buffer[leadRoom:][:max(0, min(d.size-d.at, blockSize))]
	n, err := d.file.ReadAt(block, d.at)
	switch {
	case err != nil && !errors.Is(err, io.EOF):
		return nil, err
	case n == 0:
		return nil, io.EOF
	case n < blockSize || d.at+int64(n) == d.size:
	case d.isUTF16():
		n = wholeUTF16(block, d.form)
	default:
		n = wholeUTF8(block)
	}
	d.at += int64(n)
	return block[:n], nil
}

func (d *decoder) isUTF16() bool {
	return d.form.Encoding == text.UTF16LE || d.form.Encoding == text.UTF16BE
}

// settle chooses the encoding at the first block that is not ASCII: a file is
// Windows-1252 if no part of the rest is a multibyte character of UTF-8.
func (d *decoder) settle(block []byte) error {
	if isASCII(block) {
		return nil
	}
	d.settled = true
	ahead := *d
	ahead.buffer = make([]byte, len(d.buffer))
	for utf8.RuneCount(block) == len(block) {
		var err error
		if block, err = ahead.nextBlock(); errors.Is(err, io.EOF) {
			d.form.Encoding = text.Windows1252
			return nil
		} else if err != nil {
			return err
		}
	}
	return nil
}

func (d *decoder) decode(block []byte) ([]byte, error) {
	if d.form.Encoding == text.UTF8 {
		return block, nil
	}

	// Spaces keep a block of Windows-1252 from passing for a byte-order mark.
	lead := []byte("    ")
	kept := leadRoom
	if d.isUTF16() {
		lead, _ = text.Form{Encoding: d.form.Encoding, BOM: true}.Encode(nil)
		kept = 0
	}

	led := d.buffer[leadRoom-len(lead) : leadRoom+len(block)]
	copy(led, lead)
	decoded, _, err := text.Decode(led)
	if err != nil {
		return nil, store.Errorf("ENCODING_ERROR", "cannot read %s: its UTF-16 is broken before byte %d", d.name, d.at).
			WithHint("save it as UTF-8")
	}
	return decoded[kept:], nil
}

func isASCII(block []byte) bool {
	var bits uint64
	for ; len(block) >= 8; block = block[8:] {
		bits |= binary.LittleEndian.Uint64(block)
	}
	for _, c := range block {
		bits |= uint64(c)
	}
	return bits&0x8080808080808080 == 0
}
