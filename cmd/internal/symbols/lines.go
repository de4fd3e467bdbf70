package symbols

import (
	"bytes"
	"slices"
)

// lineIndex holds the offset of each newline in a file.
type lineIndex []int32

func indexLines(content []byte) lineIndex {
	index := make(lineIndex, 0, bytes.Count(content, []byte("\n")))
	for end := lineEnd(content, 0); end < len(content); end = lineEnd(content, end+1) {
		index = append(index, int32(end))
	}
	return index
}

// at returns the line that holds the byte at offset.
func (index lineIndex) at(offset int) int {
	before, _ := slices.BinarySearch(index, int32(offset))
	return before + 1
}

// lineEnd returns the offset of the first newline at or after from, or else the length of text.
func lineEnd(text []byte, from int) int {
	if i := bytes.IndexByte(text[from:], '\n'); i >= 0 {
		return from + i
	}
	return len(text)
}
