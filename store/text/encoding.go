// Package text is the one place where bytes from a file become UTF-8 and go
// back. It also holds the hash that scribe stores and the literal search that
// its readers share.
//
// Decoding is reversible: for any input that Decode accepts, Encode of the
// result gives the same bytes.
package text

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
	"unicode/utf16"
	"unicode/utf8"
)

// Encoding names a character encoding.
type Encoding string

// The encodings that editors save text in.
const (
	UTF8        Encoding = "utf-8"
	UTF16LE     Encoding = "utf-16le"
	UTF16BE     Encoding = "utf-16be"
	Windows1252 Encoding = "windows-1252"
)

const bom = "\xef\xbb\xbf"

// Form is how a file stores its text.
type Form struct {
	Encoding Encoding
	BOM      bool
}

// Sniff tells UTF-8 from UTF-16 by the first bytes of a file. It cannot see
// Windows-1252, which only the whole text shows.
func Sniff(head []byte) Form {
	switch {
	case bytes.HasPrefix(head, []byte(bom)):
		return Form{UTF8, true}
	case bytes.HasPrefix(head, []byte("\xff\xfe")):
		return Form{UTF16LE, true}
	case bytes.HasPrefix(head, []byte("\xfe\xff")):
		return Form{UTF16BE, true}
	case len(head) < 4:
		return Form{Encoding: UTF8}
	case isASCII(head[0]) && head[1] == 0 && head[2] != 0 && (head[3] == 0 || head[3] > 0x1f):
		return Form{Encoding: UTF16LE}
	case head[0] == 0 && isASCII(head[1]) && head[2] == 0 && isASCII(head[3]):
		return Form{Encoding: UTF16BE}
	}
	return Form{Encoding: UTF8}
}

func isASCII(b byte) bool {
	return b == '\t' || b == '\n' || b == '\r' || (b >= ' ' && b < 0x7f)
}

// Decode returns raw as UTF-8 without a byte-order mark, and the form that
// Encode needs to restore it. Line ends are left as they are.
func Decode(raw []byte) ([]byte, Form, error) {
	form := Sniff(raw)
	switch {
	case form.Encoding != UTF8:
		decoded, err := decodeUTF16(raw, form)
		return decoded, form, err
	case form.BOM:
		return raw[len(bom):], form, nil
	case utf8.Valid(raw) || hasMultibyteRune(raw):
		// UTF-8 with a few stray bytes is still UTF-8: reading it as a code
		// page would garble every character that is sound.
		return raw, form, nil
	}
	return decode1252(raw), Form{Encoding: Windows1252}, nil
}

// Encode turns UTF-8 text back into the form. It fails if the encoding lacks
// one of the characters.
func (f Form) Encode(text []byte) ([]byte, error) {
	switch {
	case f.Encoding == UTF16LE || f.Encoding == UTF16BE:
		return encodeUTF16(text, f)
	case f.Encoding == Windows1252:
		return encode1252(text)
	case f.BOM:
		return append([]byte(bom), text...), nil
	}
	return text, nil
}

func hasMultibyteRune(raw []byte) bool {
	for len(raw) > 0 {
		_, size := utf8.DecodeRune(raw)
		if size > 1 {
			return true
		}
		raw = raw[1:]
	}
	return false
}

func decodeUTF16(raw []byte, form Form) ([]byte, error) {
	if len(raw)%2 != 0 {
		return nil, errors.New("it starts as UTF-16 but has an odd number of bytes")
	}
	if form.BOM {
		raw = raw[2:]
	}

	unit := binary.LittleEndian.Uint16
	if form.Encoding == UTF16BE {
		unit = binary.BigEndian.Uint16
	}

	out := make([]byte, 0, len(raw)/2)
	for ; len(raw) > 0; raw = raw[2:] {
		r := rune(unit(raw))
		if utf16.IsSurrogate(r) {
			raw = raw[2:]
			if len(raw) == 0 {
				return nil, errors.New("its UTF-16 ends in the middle of a character")
			}
			r = utf16.DecodeRune(r, rune(unit(raw)))
			if r == utf8.RuneError {
				return nil, fmt.Errorf("line %d has a broken UTF-16 character", bytes.Count(out, []byte("\n"))+1)
			}
		}
		out = utf8.AppendRune(out, r)
	}
	return out, nil
}

func encodeUTF16(text []byte, form Form) ([]byte, error) {
	if !utf8.Valid(text) {
		return nil, errors.New("the new text has bytes that are not UTF-8, which a UTF-16 file cannot hold")
	}
	var order binary.AppendByteOrder = binary.LittleEndian
	if form.Encoding == UTF16BE {
		order = binary.BigEndian
	}
	out := make([]byte, 0, 2*len(text)+2)
	if form.BOM {
		out = order.AppendUint16(out, 0xfeff)
	}
	for _, unit := range utf16.Encode(bytes.Runes(text)) {
		out = order.AppendUint16(out, unit)
	}
	return out, nil
}

// high1252 gives the characters of the bytes 0x80 to 0x9f. The five that the
// code page leaves out stand for themselves, so that they survive a rewrite.
var high1252 = [32]rune{
	'€', 0x81, '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', 0x8d, 'Ž', 0x8f,
	0x90, '‘', '’', '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', 0x9d, 'ž', 'Ÿ',
}

func decode1252(raw []byte) []byte {
	out := make([]byte, 0, len(raw)+len(raw)/8)
	for _, b := range raw {
		if b >= 0x80 && b < 0xa0 {
			out = utf8.AppendRune(out, high1252[b-0x80])
		} else {
			out = utf8.AppendRune(out, rune(b))
		}
	}
	return out
}

func encode1252(text []byte) ([]byte, error) {
	out := make([]byte, 0, len(text))
	for _, r := range string(text) {
		if r < 0x80 || (r >= 0xa0 && r <= 0xff) {
			out = append(out, byte(r))
			continue
		}
		i := slices.Index(high1252[:], r)
		if i < 0 {
			return nil, fmt.Errorf("it is saved as Windows-1252, which has no %q", r)
		}
		out = append(out, byte(0x80+i))
	}
	return out, nil
}
