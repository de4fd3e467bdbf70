//go:build !unix

package summary

import (
	"io"
	"os"
)

// mapFile reads the file, since Windows could not replace one that is mapped.
func mapFile(file *os.File, size int) ([]byte, error) {
	content := make([]byte, size)
	_, err := io.ReadFull(file, content)
	return content, err
}

func unmapFile([]byte) {}
