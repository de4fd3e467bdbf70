package store

import (
	"io/fs"
)

// Files is a state of a workspace's files, such as a commit. Only ReadLink is
// asked about a link: the workspace follows and confines those itself.
type Files interface {
	ReadFile(name string) ([]byte, error)
	ReadDir(name string) ([]fs.DirEntry, error)
	ReadLink(name string) (string, error)
	Stat(name string) (fs.FileInfo, error)
}

// At returns the workspace as another state of its files has it. It can only be
// read, and not with OpenFile. Do not close it.
func (w *Workspace) At(files Files) *Workspace {
	return &Workspace{root: w.root, files: w.files, version: w.version, readOnly: true, snapshot: files}
}

func (w *Workspace) readSnapshot(name string) ([]byte, error) {
	resolved, err := w.Resolve(name)
	if err != nil {
		return nil, err
	}

	content, err := w.snapshot.ReadFile(resolved)
	if len(content) > MaxFileSize {
		return nil, TooLarge(name)
	}
	return content, FileError("read", name, err)
}

func (w *Workspace) listSnapshot(name string) ([]fs.DirEntry, error) {
	resolved, err := w.Resolve(name)
	if err != nil {
		return nil, err
	}

	entries, err := w.snapshot.ReadDir(resolved)
	if IsMissing(err) {
		return nil, nil
	}
	return entries, FileError("list", name, err)
}
