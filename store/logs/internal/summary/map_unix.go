//go:build unix

package summary

import (
	"os"

	"golang.org/x/sys/unix"
)

// mapFile spares a copy of the file, and the fresh memory that it would take.
// A summary is only ever replaced, so what is mapped stays whole.
func mapFile(file *os.File, size int) ([]byte, error) {
	return unix.Mmap(int(file.Fd()), 0, size, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE)
}

func unmapFile(content []byte) {
	_ = unix.Munmap(content) // It fails only for memory that was not mapped.
}
