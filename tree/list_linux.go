package tree

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"golang.org/x/sys/unix"
)

// lister reads folders straight from the kernel's records, with one allocation for a batch of names
// where package os makes two for each.
type lister struct {
	records []byte
	packed  []byte // for each record: its type, its name and a NUL
	entries []dirEntry
}

// The layout of struct linux_dirent64, which is the same on every architecture.
const (
	recordLengthAt = 16
	recordTypeAt   = 18
	recordNameAt   = 19
)

// list returns the entries of dir in no order. The slice is valid until the next call.
func (l *lister) list(dir string) ([]dirEntry, error) {
	fd, err := uninterrupted(func() (int, error) {
		return unix.Open(dir, unix.O_RDONLY|unix.O_DIRECTORY|unix.O_NOFOLLOW|unix.O_CLOEXEC, 0)
	})
	if err != nil {
		return nil, err
	}
	defer unix.Close(fd)

	if l.records == nil {
		l.records = make([]byte, 32<<10)
	}
	l.entries = l.entries[:0]

	for {
		n, err := uninterrupted(func() (int, error) { return unix.Getdents(fd, l.records) })
		if err != nil || n == 0 {
			return l.entries, err
		}
		l.decode(dir, l.records[:n])
	}
}

// decode copies only the names: in a short process, fresh memory is slow to get.
func (l *lister) decode(dir string, records []byte) {
	l.packed = l.packed[:0]
	for at := 0; at < len(records); at += int(binary.NativeEndian.Uint16(records[at+recordLengthAt:])) {
		name := records[at+recordNameAt:]
		name = name[:bytes.IndexByte(name, 0)]
		if string(name) != "." && string(name) != ".." && len(name) > 0 {
			l.packed = append(l.packed, records[at+recordTypeAt])
			l.packed = append(l.packed, name...)
			l.packed = append(l.packed, 0)
		}
	}

	for rest := string(l.packed); rest != ""; {
		end := 1 + strings.IndexByte(rest[1:], 0)
		name := rest[1:end]
		l.entries = append(l.entries, dirEntry{name: name, kind: kindOf(rest[0], dir, name)})
		rest = rest[end+1:]
	}
}

func kindOf(recordType byte, dir, name string) fs.FileMode {
	switch recordType {
	case unix.DT_REG:
		return 0
	case unix.DT_DIR:
		return fs.ModeDir
	case unix.DT_LNK:
		return fs.ModeSymlink
	case unix.DT_UNKNOWN: // Some file systems do not say.
		if info, err := os.Lstat(filepath.Join(dir, name)); err == nil {
			return info.Mode().Type()
		}
	}
	return fs.ModeIrregular
}

func uninterrupted(call func() (int, error)) (int, error) {
	for {
		if n, err := call(); !errors.Is(err, unix.EINTR) {
			return n, err
		}
	}
}
