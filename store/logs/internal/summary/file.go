package summary

import (
	"io"
	"os"
	"path/filepath"
	"strings"
	"time"

	"scribe/store/internal/growth"
)

// File is where a log's summary lies. The empty File holds nothing and keeps nothing.
type File string

const (
	maxFileSize = 1 << 30
	tempSuffix  = ".tmp"
)

// FileOf returns the place for a log, given from the root of its workspace.
func FileOf(root, log string) File {
	return File(growth.Place(root, log))
}

// Load returns the file's bytes, or none, which are valid until release. Changing
// them does not change the file.
func (f File) Load() (content []byte, release func()) {
	nothing := func() {}

	// Opening a pipe would wait for ever.
	if info, err := os.Lstat(string(f)); err != nil || !info.Mode().IsRegular() {
		return nil, nothing
	}
	file, err := os.Open(string(f))
	if err != nil {
		return nil, nothing
	}
	defer file.Close()

	info, err := file.Stat()
	if err != nil || info.Size() > maxFileSize {
		return nil, nothing
	}
	if content, err = mapFile(file, int(info.Size())); err != nil {
		return nil, nothing
	}
	return content, func() { unmapFile(content) }
}

// CanSave reports whether the folder takes a new file.
func (f File) CanSave() bool {
	temp := f.createTemp()
	if temp == nil {
		return false
	}

	_ = temp.Close()           // It is empty.
	_ = os.Remove(temp.Name()) // Save sweeps it up.
	return true
}

// Save stores a summary's blocks, if it can.
func (f File) Save(s *Summary, blocks []Block) {
	f.replace(func(to io.Writer) error { return s.Write(to, blocks) })
}

// replace does so in one step. It takes no lock, and does not wait for the
// disk: what a crash tears fails its checksum.
func (f File) replace(write func(to io.Writer) error) {
	temp := f.createTemp()
	if temp == nil {
		return
	}

	writeErr := write(temp)
	closeErr := temp.Close()
	if writeErr != nil || closeErr != nil || os.Rename(temp.Name(), string(f)) != nil {
		_ = os.Remove(temp.Name()) // The next sweep tries again.
	}
	f.sweep()
}

// createTemp returns a file that only its owner can read, or nil.
func (f File) createTemp() *os.File {
	dir, name := filepath.Split(string(f))
	if f == "" || os.MkdirAll(dir, 0o777) != nil {
		return nil
	}

	temp, _ := os.CreateTemp(dir, name+".*"+tempSuffix) // It is nil after an error.
	return temp
}

// sweep removes the temporary files that killed writers left.
func (f File) sweep() {
	dir := filepath.Dir(string(f))
	entries, _ := os.ReadDir(dir) // What stays does no harm.
	for _, entry := range entries {
		info, err := entry.Info()
		if err == nil && strings.HasSuffix(entry.Name(), tempSuffix) && time.Since(info.ModTime()) > time.Hour {
			_ = os.Remove(filepath.Join(dir, entry.Name()))
		}
	}
}
