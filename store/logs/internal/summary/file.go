package summary

import (
	"os"
	"path/filepath"
	"strings"
	"time"

	"scribe/store/internal/checkout"
	"scribe/store/text"
)

// File is where a log's summary lies. The empty File holds nothing and keeps nothing.
type File string

const (
	maxFileSize = 1 << 30
	tempSuffix  = ".tmp"
)

// FileOf returns the place for a log, given from the root of its workspace. That
// is under git's directory, where no commit can put a file, and so no clone
// brings one. Outside git there is none.
func FileOf(root, log string) File {
	repo, found := checkout.Find(root)
	if !found {
		return ""
	}

	name := text.Hash([]byte(repo.Relative(filepath.Join(root, log))))[:16]
	return File(filepath.Join(repo.GitDir, "scribe", "logs", name))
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

// Save replaces the file in one step, if it can. It takes no lock, and does not
// wait for the disk: what a crash tears fails its checksum.
func (f File) Save(s *Summary, blocks []Block) {
	temp := f.createTemp()
	if temp == nil {
		return
	}

	writeErr := s.Write(temp, blocks)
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
