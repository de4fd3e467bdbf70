package python

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"io"
	"os"
	"path/filepath"
	"time"

	"scribe/store"
)

// snapshot copies a SQLite file and its journals as a crash at one moment would
// have left them. It takes no lock, so it tries again if a writer got in the way.
func snapshot(ctx context.Context, source, to string) error {
	file, err := filepath.EvalSymlinks(source) // The journals lie beside the file itself.
	if store.IsMissing(err) {
		return store.Errorf("SOURCE_NOT_FOUND", "there is no file %s", source).
			WithHint("name the Python Scribe's SQLite file, often .scribe/scribe.db, or its database as postgres://USER@HOST/NAME")
	}
	if err != nil {
		return store.FileError("read", source, err)
	}

	for range 10 {
		if isWhole, err := copyAll(file, to); err != nil || isWhole {
			return err
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(100 * time.Millisecond):
		}
	}
	return store.Errorf("SOURCE_BUSY", "%s keeps changing while it is read", source).WithHint("stop the Python Scribe, and run this again")
}

// copyAll reports whether the copies belong together. They do if the main file
// stayed the same and the write-ahead log only grew, which leaves its header alone.
func copyAll(file, to string) (isWhole bool, err error) {
	headerBefore, err := readHead(file+"-wal", logHeaderSize)
	if err != nil {
		return false, err
	}

	before := sha256.New()
	if err := copyFile(file, to, before); err != nil {
		return false, err
	}
	for _, suffix := range []string{"-wal", "-journal"} {
		_ = os.Remove(to + suffix) // It may be left from an earlier try.
		if err := copyFile(file+suffix, to+suffix, io.Discard); err != nil && !store.IsMissing(err) {
			return false, err
		}
	}

	after := sha256.New()
	if err := stream(file, after); err != nil {
		return false, err
	}
	headerAfter, err := readHead(file+"-wal", logHeaderSize)
	return bytes.Equal(before.Sum(nil), after.Sum(nil)) && bytes.Equal(headerBefore, headerAfter), err
}

func copyFile(from, to string, also io.Writer) error {
	if _, err := os.Stat(from); err != nil {
		return store.FileError("read", from, err)
	}

	out, err := os.OpenFile(to, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o600)
	if err != nil {
		return store.FileError("write", to, err)
	}
	return errors.Join(stream(from, io.MultiWriter(out, also)), store.FileError("write", to, out.Close()))
}

func stream(file string, to io.Writer) error {
	in, err := openRegular(file)
	if err != nil {
		return err
	}
	defer in.Close()

	_, err = io.Copy(to, in)
	return store.FileError("make a temporary copy of", file, err)
}

// readHead returns up to size bytes from the start of a file. A missing file has none.
func readHead(file string, size int64) ([]byte, error) {
	in, err := openRegular(file)
	if store.IsMissing(err) {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	defer in.Close()

	head, err := io.ReadAll(io.LimitReader(in, size))
	return head, store.FileError("read", file, err)
}

// openRegular refuses a folder, and a pipe, which could block for ever.
func openRegular(file string) (*os.File, error) {
	if info, err := os.Stat(file); err == nil && !info.Mode().IsRegular() {
		return nil, store.Errorf("SOURCE_INVALID", "%s is not a regular file", file).WithHint("name the SQLite file itself")
	}
	in, err := os.Open(file)
	return in, store.FileError("read", file, err)
}
