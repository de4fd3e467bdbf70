package cache

import "encoding/binary"

// AppendNumber adds a number to the content of a file.
func AppendNumber(content []byte, number uint64) []byte {
	return binary.AppendUvarint(content, number)
}

// AppendBytes adds a text or some bytes to the content of a file.
func AppendBytes[T string | []byte](content []byte, field T) []byte {
	return append(AppendNumber(content, uint64(len(field))), field...)
}

// Fields reads back what was appended. Past a fault it gives only zero values.
type Fields struct {
	rest   []byte
	broken bool
}

// FieldsOf starts at the first field of some content.
func FieldsOf(content []byte) *Fields {
	return &Fields{rest: content}
}

// More reports whether any content is left.
func (f *Fields) More() bool {
	return len(f.rest) > 0
}

// Broken reports whether a field was missing or cut short.
func (f *Fields) Broken() bool {
	return f.broken
}

// Number reads a number.
func (f *Fields) Number() uint64 {
	number, size := binary.Uvarint(f.rest)
	if size <= 0 {
		*f = Fields{broken: true}
		return 0
	}

	f.rest = f.rest[size:]
	return number
}

// Bytes reads some bytes, which share the content's memory.
func (f *Fields) Bytes() []byte {
	size := f.Number()
	if size > uint64(len(f.rest)) {
		*f = Fields{broken: true}
		return nil
	}

	field := f.rest[:size:size]
	f.rest = f.rest[size:]
	return field
}

// Text reads a text.
func (f *Fields) Text() string {
	return string(f.Bytes())
}
