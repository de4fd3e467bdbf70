package files

import (
	"slices"

	"scribe/store"
)

// windowSize is how much of a file a search looks at in one go. So little stays
// in the processor's cache between the kernel's copy and the search.
const windowSize = 64 << 10

// A loader reads one file after another into one buffer.
type loader struct {
	workspace *store.Workspace
	buffer    []byte
	size      int // of the open file
	handles
}

// part returns up to length bytes of the open file. They are valid until the next call.
func (l *loader) part(offset, length int) ([]byte, error) {
	length = min(length, l.size-offset)
	l.buffer = slices.Grow(l.buffer[:0], max(length, windowSize))

	for len(l.buffer) < length {
		n, err := l.readAt(l.buffer[len(l.buffer):length], offset+len(l.buffer))
		if err != nil || n == 0 {
			return l.buffer, err
		}
		l.buffer = l.buffer[:len(l.buffer)+n]
	}
	return l.buffer, nil
}

// mayMatch is false only if the open file, whose first window is given, has no match.
func (l *loader) mayMatch(p *pattern, window []byte) (bool, error) {
	step := windowSize - p.longestNeedle // The windows overlap, so that one of them holds a needle whole.
	if step < windowSize/2 {
		return true, nil
	}

	for offset := 0; !p.mayMatch(window); {
		if offset+windowSize >= l.size {
			return false, nil
		}

		offset += step
		var err error
		if window, err = l.part(offset, windowSize); err != nil {
			return false, err
		}
	}
	return true, nil
}

// whole returns all of the open file, once its first window has been read.
func (l *loader) whole() ([]byte, error) {
	if l.size <= windowSize {
		return l.buffer, nil
	}
	return l.part(0, l.size)
}
