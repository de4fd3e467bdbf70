// Package store finds a workspace and is the only way to its files.
//
// Its invariants:
//
//   - Paths are relative to the workspace's root, with forward slashes. No
//     path leads outside the root or into .git, through a link or otherwise.
//   - Every lasting write goes through Update, which holds the files' locks
//     from the read to the fsync. A kill or a full disk at any instant leaves
//     the old state, or one that the next Open completes to the new.
//   - Reading takes no lock and writes nothing.
//   - State that came with a clone is never acted on, and no link steers a
//     write out of the record.
//
// Each sub-package keeps one kind of thing in the workspace.
package store

import (
	"os"
	"path/filepath"
	"sync"
	"sync/atomic"

	"scribe/store/internal/layout"
)

// Dir is the folder that marks a workspace and holds the record.
const Dir = layout.Dir

// Workspace is a repository, or any folder, whose record scribe keeps.
type Workspace struct {
	root    string
	files   *os.Root
	version int   // Of the format; 0 until scribe first writes here.
	index   Index // Set if appends go to parts.

	readOnly bool
	snapshot Files // Set if reads go there, and not to the disk.

	mayCreate    func(file string) error // May be nil.
	plainFolders sync.Map

	watch      Watch
	hasWritten atomic.Bool
}

// FindRoot returns the root of the workspace that dir lies in: the nearest
// folder upward that has Dir, or else the top of the git work tree. When there
// is neither, it returns dir itself and found is false. The root is absolute
// and free of links.
func FindRoot(dir string) (root string, found bool, err error) {
	start, err := filepath.Abs(dir)
	if err == nil {
		start, err = filepath.EvalSymlinks(start)
	}
	if err != nil {
		return "", false, FileError("open", dir, err)
	}
	if info, err := os.Stat(start); err != nil || !info.IsDir() {
		return "", false, Invalid("%s is not a folder", dir)
	}

	for at := start; ; at = filepath.Dir(at) {
		if info, err := os.Stat(filepath.Join(at, Dir)); err == nil && info.IsDir() {
			return at, true, nil
		}
		if _, err := os.Lstat(filepath.Join(at, ".git")); err == nil {
			return at, true, nil
		}
		if at == filepath.Dir(at) {
			return start, false, nil
		}
	}
}

// Open opens the workspace that dir lies in, whether or not it has a record
// yet. It refuses a format newer than its own, and completes any write that
// a killed process left half done in this checkout.
func Open(dir string) (*Workspace, error) {
	w, err := OpenReadOnly(dir)
	if err != nil {
		return nil, err
	}

	w.readOnly = false
	for _, pending := range w.pendingJournals() {
		// A reader that may not write still sees every entry. A writer tries
		// again once it holds its locks, and reports the failure then.
		_ = w.recover(pending)
	}
	return w, nil
}

// OpenReadOnly is Open for a caller that must change nothing. It leaves a
// half-done write as it is, and refuses every write but that of the tool log.
func OpenReadOnly(dir string) (*Workspace, error) {
	root, _, err := FindRoot(dir)
	if err != nil {
		return nil, err
	}
	files, err := os.OpenRoot(root)
	if err != nil {
		return nil, FileError("open", root, err)
	}

	w := &Workspace{root: root, files: files, readOnly: true}
	if err := w.readVersion(); err != nil {
		_ = w.Close()
		return nil, err
	}
	return w, nil
}

func errReadOnly() error {
	return Errorf("READ_ONLY", "the workspace was opened only to be read")
}

// Close releases the workspace.
func (w *Workspace) Close() error {
	return w.files.Close()
}

// Root returns the absolute path of the workspace.
func (w *Workspace) Root() string {
	return w.root
}

// Abs returns the absolute form of a path in the workspace, for display.
func (w *Workspace) Abs(path string) string {
	return filepath.Join(w.root, filepath.FromSlash(path))
}

// GuardCreation has check asked before any file is created. Its error refuses
// the whole change.
func (w *Workspace) GuardCreation(check func(file string) error) {
	w.mayCreate = check
}

func (w *Workspace) checkCreation(file string) error {
	if w.mayCreate == nil {
		return nil
	}
	return w.mayCreate(file)
}
