// Package cache keeps an endpoint's vectors, in one file for each model.
//
// A file is a run of records of one size: the hash of a text, its vector and a
// checksum. Writers only append, and readers skip a record that fails its
// checksum, so no lock is needed: a kill, a race or a truncation costs only
// the work of embedding some texts again.
//
// The first record is the model's fingerprint, its vector for a fixed text.
// A file is dropped when another model comes to answer to the same name.
//
// A file that git tracks is neither read nor written: its vectors are whatever
// the repository's author chose.
package cache

import (
	"bufio"
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"math"
	"os"
	"path"
	"strings"

	"scribe/store"
)

// Dir is the folder of the cache.
const Dir = store.Dir + "/vectors"

const (
	keySize = 16
	sumSize = 4
	// sameModel allows for rounding, which varies with hardware and batch.
	sameModel = 0.99
)

// Key identifies a text.
type Key [keySize]byte

// KeyOf returns the key of a text.
func KeyOf(text string) Key {
	sum := sha256.Sum256([]byte(text))
	return Key(sum[:keySize])
}

// File is the cache of one model.
type File struct {
	file       *os.File
	recordSize int
}

// Path returns where a model's vectors are kept.
func Path(model string) string {
	readable := strings.Map(func(r rune) rune {
		if ('a' <= r && r <= 'z') || ('0' <= r && r <= '9') {
			return r
		}
		return '-'
	}, strings.ToLower(model))
	key := KeyOf(model)
	return fmt.Sprintf("%s/%.40s-%x.vec", Dir, readable, key[:4])
}

// Open returns the model's file if its fingerprint matches, or else a new one.
func Open(workspace *store.Workspace, model string, fingerprint Vector) (*File, error) {
	dir, err := openDir(workspace, model)
	if err != nil {
		return nil, err
	}
	defer dir.Close()

	if f := openExisting(dir, path.Base(Path(model)), len(fingerprint)); f != nil {
		if f.hasFingerprint(fingerprint) {
			return f, nil
		}
		f.Close()
	}
	return create(dir, model, fingerprint)
}

// Create replaces the model's file with an empty one.
func Create(workspace *store.Workspace, model string, fingerprint Vector) (*File, error) {
	dir, err := openDir(workspace, model)
	if err != nil {
		return nil, err
	}
	defer dir.Close()
	return create(dir, model, fingerprint)
}

// openDir makes Dir if need be, but never the folder that marks a workspace.
// It refuses a link, by which a repository could aim the writes at its files.
func openDir(workspace *store.Workspace, model string) (*os.Root, error) {
	parent, err := workspace.Resolve(store.Dir)
	if err != nil {
		return nil, err
	}
	if isForeign(workspace, model) {
		return nil, store.Invalid("%s is a link or is tracked by git, so it is not used as a cache", Path(model)).
			WithHint("delete it, with git rm if it is tracked")
	}

	root, err := os.OpenRoot(workspace.Root())
	if err != nil {
		return nil, store.FileError("open", Dir, err)
	}
	defer root.Close()

	name := path.Join(parent, path.Base(Dir))
	mkdirErr := root.Mkdir(name, 0o777)
	info, err := root.Lstat(name)
	if err != nil {
		return nil, store.FileError("create", Dir, cmp.Or(mkdirErr, err))
	}
	if !info.IsDir() {
		return nil, store.Invalid("%s is not a folder", Dir).WithHint("delete it")
	}

	dir, err := root.OpenRoot(name)
	if err != nil {
		return nil, store.FileError("open", Dir, err)
	}

	if info, err := dir.Lstat(".gitignore"); err != nil || (info.Mode().IsRegular() && info.Size() == 0) {
		// Where this fails, so does every other write.
		_ = dir.WriteFile(".gitignore", []byte("*\n"), 0o666)
	}
	return dir, nil
}

// isForeign reports whether something that a clone may have brought is in the place of a model's file.
func isForeign(workspace *store.Workspace, model string) bool {
	_, err := os.Lstat(workspace.Abs(Path(model)))
	return err == nil && !workspace.IsLocal(Path(model))
}

func openExisting(dir *os.Root, name string, dimensions int) *File {
	if info, err := dir.Lstat(name); err != nil || !info.Mode().IsRegular() {
		return nil
	}

	file, err := dir.OpenFile(name, os.O_RDWR|os.O_APPEND, 0)
	if err != nil {
		if file, err = dir.Open(name); err != nil {
			return nil
		}
	}
	return &File{file: file, recordSize: keySize + dimensions + sumSize}
}

// create unlinks rather than truncates, so that a process still appending the
// former model's vectors cannot reach the new file.
func create(dir *os.Root, model string, fingerprint Vector) (*File, error) {
	name := path.Base(Path(model))
	if err := dir.Remove(name); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, store.FileError("replace", Path(model), err)
	}

	file, err := dir.OpenFile(name, os.O_RDWR|os.O_APPEND|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return nil, store.FileError("create", Path(model), err)
	}

	f := &File{file: file, recordSize: keySize + len(fingerprint) + sumSize}
	// The fingerprint's key records the number of dimensions.
	var key Key
	binary.LittleEndian.PutUint32(key[:], uint32(len(fingerprint)))
	if err := f.Add([]Key{key}, []Vector{fingerprint}); err != nil {
		f.Close()
		return nil, store.FileError("write", Path(model), err)
	}
	return f, nil
}

func (f *File) hasFingerprint(fingerprint Vector) bool {
	record := make([]byte, f.recordSize)
	if _, err := f.file.ReadAt(record, 0); err != nil {
		return false
	}
	_, vector, whole := parse(record)
	return whole && vector.Cosine(fingerprint) >= sameModel
}

func parse(record []byte) (key Key, vector Vector, whole bool) {
	body := record[:len(record)-sumSize]
	sum := record[len(record)-sumSize:]
	return Key(body), body[keySize:], crc32.ChecksumIEEE(body) == binary.LittleEndian.Uint32(sum)
}

// Each visits the vectors that can be read. One is valid only during its visit.
func (f *File) Each(visit func(Key, Vector)) {
	records := bufio.NewReaderSize(io.NewSectionReader(f.file, int64(f.recordSize), math.MaxInt64/2), 1<<18)
	record := make([]byte, f.recordSize)
	for {
		if _, err := io.ReadFull(records, record); err != nil {
			return
		}
		if key, vector, whole := parse(record); whole {
			visit(key, vector)
		}
	}
}

// Add appends vectors that have the fingerprint's length, under their keys.
func (f *File) Add(keys []Key, vectors []Vector) error {
	info, err := f.file.Stat()
	if err != nil {
		return err
	}

	// Padding completes a torn record, so that the new ones are aligned.
	size := int64(f.recordSize)
	data := make([]byte, (size-info.Size()%size)%size)
	for i, key := range keys {
		start := len(data)
		data = append(append(data, key[:]...), vectors[i]...)
		data = binary.LittleEndian.AppendUint32(data, crc32.ChecksumIEEE(data[start:]))
	}

	_, err = f.file.Write(data)
	return err
}

// Close releases the file.
func (f *File) Close() {
	_ = f.file.Close()
}

// Measure returns the number of records in a model's file and its size in bytes.
func Measure(workspace *store.Workspace, model string) (vectors int, size int64) {
	if isForeign(workspace, model) {
		return 0, 0
	}

	file, info, err := workspace.OpenFile(Path(model))
	if err != nil {
		return 0, 0
	}
	defer file.Close()

	var dimensions uint32
	if binary.Read(file, binary.LittleEndian, &dimensions) != nil {
		return 0, info.Size()
	}

	records := info.Size() / (keySize + int64(dimensions) + sumSize)
	return int(max(records-1, 0)), info.Size() // The first is the fingerprint.
}
