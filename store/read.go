package store

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"os"
	"slices"
	"strings"
	"syscall"

	"scribe/store/text"
)

// MaxFileSize is the size of the largest file that scribe reads whole.
const MaxFileSize = 64 << 20

// open opens whatever a path leads to for reading, without blocking.
func (w *Workspace) open(path string) (*os.File, error) {
	if w.snapshot != nil {
		return nil, errors.ErrUnsupported
	}

	const flags = os.O_RDONLY | syscall.O_NONBLOCK
	if file, settled, err := w.openPlain(path, flags); settled {
		return file, err
	}
	resolved, err := w.Resolve(path)
	if err != nil {
		return nil, err
	}
	return w.files.OpenFile(resolved, flags, 0)
}

// openResolved opens a path that has been resolved. It creates a file only if the flags say so.
func (w *Workspace) openResolved(resolved string, flags int) (*os.File, error) {
	if file, _, _ := w.openPlain(resolved, flags&^os.O_CREATE); file != nil {
		return file, nil
	}
	return w.files.OpenFile(resolved, flags, 0o666)
}

// statResolved describes a path that has been resolved.
func (w *Workspace) statResolved(resolved string) (fs.FileInfo, error) {
	if info := w.statPlain(resolved); info != nil {
		return info, nil
	}
	return w.files.Stat(resolved)
}

// OpenFile opens a regular file for reading. A pipe, socket or device is
// refused without blocking. The error for a missing file is fs.ErrNotExist.
func (w *Workspace) OpenFile(path string) (*os.File, fs.FileInfo, error) {
	file, err := w.open(path)
	if err != nil {
		return nil, nil, FileError("read", path, err)
	}
	info, err := file.Stat()
	if err == nil && !info.Mode().IsRegular() {
		err = Errorf("NOT_A_FILE", "%s is not a regular file", path)
	}
	if err != nil {
		_ = file.Close()
		return nil, nil, FileError("read", path, err)
	}
	return file, info, nil
}

// ReadFile returns the bytes of a file of up to MaxFileSize.
func (w *Workspace) ReadFile(path string) ([]byte, error) {
	if w.snapshot != nil {
		return w.readSnapshot(path)
	}

	file, info, err := w.OpenFile(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	if info.Size() > MaxFileSize {
		return nil, TooLarge(path)
	}
	data := bytes.NewBuffer(make([]byte, 0, info.Size()+bytes.MinRead))
	if _, err := data.ReadFrom(io.LimitReader(file, MaxFileSize+1)); err != nil {
		return nil, FileError("read", path, err)
	}
	if data.Len() > MaxFileSize { // It grew while it was read.
		return nil, TooLarge(path)
	}
	return data.Bytes(), nil
}

// TooLarge returns the error for a file or text past MaxFileSize.
func TooLarge(what string) *Error {
	return Errorf("LIMIT_EXCEEDED", "%s is larger than the limit of %d MiB for a document", what, MaxFileSize>>20)
}

// ReadText returns the text of a file as UTF-8, and the form it is stored in.
func (w *Workspace) ReadText(path string) ([]byte, text.Form, error) {
	raw, err := w.ReadFile(path)
	if err != nil {
		return nil, text.Form{}, err
	}
	return DecodeText(path, raw)
}

// DecodeText is text.Decode with an error that names the file.
func DecodeText(name string, raw []byte) ([]byte, text.Form, error) {
	decoded, form, err := text.Decode(raw)
	if err == nil && isOtherCodePage(raw, form) {
		err = errors.New("it is not UTF-8, and its code page (GBK or Shift-JIS, say) is not the Western one, Windows-1252")
	}
	if err != nil {
		return nil, form, Errorf("ENCODING_ERROR", "cannot read %s: %w", name, err).WithHint("save it as UTF-8")
	}
	return decoded, form, nil
}

// CheckLineEnds refuses text whose lines end in CR alone, which would read as
// one line, to git too.
func CheckLineEnds(name string, content []byte) error {
	if bytes.IndexByte(content, '\n') < 0 && bytes.Count(content, []byte("\r")) > 1 {
		return Errorf("ENCODING_ERROR", "cannot read %s: its lines end in CR alone", name).WithHint("save it with LF or CRLF line ends")
	}
	return nil
}

// Stat describes the file that a path leads to.
func (w *Workspace) Stat(path string) (fs.FileInfo, error) {
	resolved, err := w.Resolve(path)
	if err != nil {
		return nil, err
	}

	stat := w.statResolved
	if w.snapshot != nil {
		stat = w.snapshot.Stat
	}
	info, err := stat(resolved)
	return info, FileError("read", path, err)
}

// Exists reports whether a path leads to a file or folder in the workspace.
func (w *Workspace) Exists(path string) bool {
	_, err := w.Stat(path)
	return err == nil
}

// ReadDir lists a folder by name. A missing folder is an empty one.
func (w *Workspace) ReadDir(path string) ([]fs.DirEntry, error) {
	if w.snapshot != nil {
		return w.listSnapshot(path)
	}

	dir, err := w.open(path)
	if IsMissing(err) {
		return nil, nil
	}
	if err != nil {
		return nil, FileError("list", path, err)
	}
	defer dir.Close()
	entries, err := dir.ReadDir(-1)
	if err != nil {
		if info, statErr := dir.Stat(); statErr == nil && !info.IsDir() {
			return nil, nil
		}
	}
	slices.SortFunc(entries, func(a, b fs.DirEntry) int { return strings.Compare(a.Name(), b.Name()) })
	return entries, FileError("list", path, err)
}
