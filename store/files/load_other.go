//go:build !unix

package files

import (
	"errors"
	"io"
	"os"
)

// handles is what a loader holds open.
type handles struct {
	file *os.File
}

// open makes a file the open one, until closeFile.
func (l *loader) open(name string, maxSize int64) error {
	file, info, err := l.workspace.OpenFile(name)
	if err != nil {
		return err
	}

	l.file = file
	l.size = int(info.Size())
	if info.Size() > maxSize {
		l.closeFile()
		return errTooLarge
	}
	return nil
}

func (h *handles) readAt(into []byte, offset int) (int, error) {
	n, err := h.file.ReadAt(into, int64(offset))
	if errors.Is(err, io.EOF) {
		return n, nil
	}
	return n, err
}

func (h *handles) closeFile() {
	_ = h.file.Close() // It was only read.
}

func (h *handles) close() {}
