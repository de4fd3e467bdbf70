// Package cache keeps files that only save time, in a folder under git's directory.
//
// A file is replaced in one step and carries a checksum, so a reader gets all that
// one writer wrote, or nothing. No failure is an error: the caller does the work again.
package cache

import (
	"crypto/rand"
	"encoding/binary"
	"hash/crc32"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// Version changes whenever the same files or commits would be stored as other bytes.
const Version = 1

const (
	checksumSize = 4
	maxFileSize  = 256 << 20
	tempSuffix   = ".tmp"
)

// Folder is where the cache lies. The empty Folder holds nothing and keeps nothing.
type Folder string

// Read returns what was written under a name, or nil. It may use the memory of buffer.
func (f Folder) Read(name string, buffer []byte) []byte {
	if f == "" {
		return nil
	}

	// Opening a pipe would wait for ever.
	path := filepath.Join(string(f), name)
	if info, err := os.Lstat(path); err != nil || !info.Mode().IsRegular() {
		return nil
	}
	file, err := os.Open(path)
	if err != nil {
		return nil
	}
	defer file.Close()

	info, err := file.Stat()
	if err != nil || info.Size() < checksumSize || info.Size() > maxFileSize {
		return nil
	}
	size := int(info.Size())
	buffer = slices.Grow(buffer[:0], size)[:size]
	if _, err := io.ReadFull(file, buffer); err != nil {
		return nil
	}

	content := buffer[:size-checksumSize]
	if binary.LittleEndian.Uint32(buffer[len(content):]) != checksum(name, content) {
		return nil
	}
	return content
}

// checksum also covers the version and the name, so a file of another is as good as damaged.
func checksum(name string, content []byte) uint32 {
	return crc32.Update(crc32.ChecksumIEEE(append([]byte(name), Version)), crc32.IEEETable, content)
}

// Write stores content under a name, if it can. It does not wait for the disk:
// what a crash tears fails its checksum.
func (f Folder) Write(name string, content []byte) {
	if f == "" || len(content)+checksumSize > maxFileSize || os.MkdirAll(string(f), 0o777) != nil {
		return
	}

	// The words of a file are for those who may read it, which only its owner is known to.
	path := filepath.Join(string(f), name)
	file, err := os.OpenFile(path+"."+rand.Text()+tempSuffix, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
	if err != nil {
		return
	}

	_, contentErr := file.Write(content)
	_, checksumErr := file.Write(binary.LittleEndian.AppendUint32(nil, checksum(name, content)))
	closeErr := file.Close()
	isWhole := contentErr == nil && checksumErr == nil && closeErr == nil
	if !isWhole || os.Rename(file.Name(), path) != nil {
		_ = os.Remove(file.Name()) // Sweep tries again.
	}
}

// Remove drops what was written under a name.
func (f Folder) Remove(name string) {
	if f != "" {
		_ = os.Remove(filepath.Join(string(f), name)) // What stays is checked before it is used.
	}
}

// Sweep removes the temporary files that killed writers left.
func (f Folder) Sweep() {
	entries, _ := os.ReadDir(string(f)) // Without the folder there is nothing to sweep.
	for _, entry := range entries {
		if isAbandoned(entry) {
			f.Remove(entry.Name())
		}
	}
}

func isAbandoned(entry fs.DirEntry) bool {
	if !strings.HasSuffix(entry.Name(), tempSuffix) {
		return false
	}
	info, err := entry.Info()
	return err == nil && time.Since(info.ModTime()) > time.Hour
}
