package child

import (
	"bytes"
	"sync"
)

// tailSize is far more than is logged, so that a secret which reaches into the
// logged part is seen whole, and can be masked.
const tailSize = 64 << 10

// tail is the end of the output. It is safe for concurrent use.
type tail struct {
	lock  sync.Mutex
	kept  []byte
	isCut bool
}

func (t *tail) add(data []byte) {
	t.lock.Lock()
	defer t.lock.Unlock()

	t.kept = append(t.kept, data...)
	if len(t.kept) > 4*tailSize {
		t.kept = append(t.kept[:0], t.kept[len(t.kept)-tailSize:]...)
		t.isCut = true
	}
}

// String does not start in the middle of a word, which may be half a secret.
func (t *tail) String() string {
	t.lock.Lock()
	defer t.lock.Unlock()

	if !t.isCut {
		return string(t.kept)
	}
	return string(t.kept[bytes.IndexAny(t.kept, " \t\r\n")+1:])
}

// wholeLines adds one stream to a tail by lines, so that the other stream
// cannot land in the middle of a secret.
type wholeLines struct {
	tail    *tail
	pending []byte
}

func (w *wholeLines) add(chunk []byte) {
	if end := bytes.LastIndexByte(chunk, '\n') + 1; end > 0 {
		w.pending = append(w.pending, chunk[:end]...)
		w.flush()
		chunk = chunk[end:]
	}

	w.pending = append(w.pending, chunk...)
	if len(w.pending) > tailSize {
		w.flush()
	}
}

func (w *wholeLines) flush() {
	w.tail.add(w.pending)
	w.pending = w.pending[:0]
}
