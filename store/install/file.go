package install

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"scribe/store"
)

// file is one file that the plan may change.
type file struct {
	name          string // For display, and for the Workspace unless it is outside.
	abs           string
	outside       bool // It lies in the git directory, or above the workspace.
	script        bool
	mode          fs.FileMode
	before, after content
	parts         []part
	needsBackup   bool
	newFolders    int // How many folders above it go with it, once they are empty.

	// The last step that changes the file, and the content that step starts from.
	lastStep  int
	lastInput content
}

// open returns the file of a part, the same one for every name that leads to it.
func (s *Setup) open(p part) (*file, error) {
	f := &file{script: p.script}
	resolved, err := s.w.Resolve(p.file)
	switch {
	case p.above && (isLink(p.file) || realPath(p.file) != p.file):
		return nil, errors.New("the file or its folder is a link")
	case err == nil:
		f.name = resolved
		f.abs = s.w.Abs(resolved)
	case p.script, p.above:
		f.name = s.display(p.file)
		f.abs = p.file
		f.outside = true
	default:
		return nil, err
	}

	if i := slices.IndexFunc(s.files, func(known *file) bool { return known.abs == f.abs }); i >= 0 {
		return s.files[i], nil
	}

	if f.before, f.mode, err = readFile(f.abs); err != nil {
		return nil, store.FileError("read", f.name, err)
	}
	f.after = f.before
	s.files = append(s.files, f)
	return f, nil
}

// display makes an absolute path relative if it lies in the workspace.
func (s *Setup) display(path string) string {
	if rel, inside := below(s.w.Root(), path); inside {
		return rel
	}
	return filepath.ToSlash(path)
}

// below returns a path relative to a folder, and whether it lies in it.
func below(dir, path string) (string, bool) {
	rel, err := filepath.Rel(dir, path)
	return filepath.ToSlash(rel), err == nil && filepath.IsLocal(rel)
}

// realPath follows the links in as much of a path as exists.
func realPath(path string) string {
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		return resolved
	}
	if parent := filepath.Dir(path); parent != path {
		return filepath.Join(realPath(parent), filepath.Base(path))
	}
	return path
}

func readFile(abs string) (content, fs.FileMode, error) {
	info, err := os.Stat(abs)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return content{}, 0, nil
	case err != nil:
		return content{}, 0, err
	case !info.Mode().IsRegular():
		return content{}, 0, errors.New("it is not a regular file")
	case info.Size() > store.MaxFileSize:
		return content{}, 0, store.TooLarge(filepath.Base(abs))
	}

	// A link may lead to a file of the kernel's, which has no size and never ends.
	var data []byte
	if info.Size() > 0 {
		data, err = os.ReadFile(abs)
	}
	return content{exists: true, data: string(data)}, info.Mode().Perm(), err
}

func isLink(path string) bool {
	info, err := os.Lstat(path)
	return err == nil && info.Mode()&fs.ModeSymlink != 0
}

func (f *file) isChanged() bool {
	return f.after != f.before
}

func (f *file) isReadOnly() bool {
	return f.before.exists && f.mode&0o222 == 0
}

// with returns the content with every entry that can be added to it.
func (f *file) with(c content) content {
	for _, p := range f.parts {
		c, _ = p.add(c)
	}
	return c
}

// without returns the content with none of the entries.
func (f *file) without(c content) content {
	for _, p := range f.parts {
		c, _ = p.remove(c)
	}
	return c
}
