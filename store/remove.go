package store

import (
	"io/fs"
	"path"
)

// Remove deletes a file, or a folder with all that it holds. It refuses a
// folder of which some part could not be deleted.
func (tx *Tx) Remove(file string) error {
	dir, err := tx.w.Resolve(path.Dir(file))
	if err != nil {
		return err
	}

	place := path.Join(dir, path.Base(file))
	if err := tx.w.checkRemovable(place); err != nil {
		return err
	}
	tx.steps = append(tx.steps, step{Op: opRemove, Path: place})
	return nil
}

func (w *Workspace) checkRemovable(name string) error {
	info, err := w.files.Lstat(name)
	if IsMissing(err) {
		return nil
	}
	if err == nil {
		err = mayChangeFolder(w.Abs(path.Dir(name)))
	}
	if err != nil || !info.IsDir() {
		return FileError("remove", name, err)
	}

	return fs.WalkDir(w.files.FS(), name, func(file string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() {
			err = mayChangeFolder(w.Abs(file))
		}
		return FileError("remove", file, err)
	})
}

// remove takes a folder out of sight in one step before it deletes what the
// folder holds, so that a failure or a kill never leaves half of it.
func (w *Workspace) remove(name string) error {
	info, err := w.files.Lstat(name)
	if IsMissing(err) {
		w.emptyTrash(name)
		return nil
	}
	if err != nil || !info.IsDir() {
		return w.files.Remove(name)
	}

	w.emptyTrash(name)
	trash, err := w.MakeStateDir(trashDir)
	if err == nil {
		err = w.rename(name, path.Join(trash, digest(name)))
	}
	if isOtherDevice(err) {
		return w.files.RemoveAll(name)
	}
	if err == nil {
		w.emptyTrash(name)
	}
	return err
}

const trashDir = "trash"

func (w *Workspace) emptyTrash(name string) {
	if trash, err := w.resolveUnlinked(path.Join(StateDir, trashDir, digest(name))); err == nil {
		_ = w.files.RemoveAll(trash) // What stays is out of git, and can be deleted like any state.
	}
}

// Move renames a file or folder to a name that is free.
func (tx *Tx) Move(from, to string) error {
	w := tx.w
	source, err := w.resolveForWrite(from)
	if err != nil {
		return err
	}
	target, err := w.resolveForWrite(to)
	if err != nil {
		return err
	}

	if w.Exists(target) {
		return Errorf("FILE_EXISTS", "cannot move %s: %s exists", from, to)
	}
	if err := w.makeDir(path.Dir(target)); err != nil {
		return FileError("create", path.Dir(to), err)
	}

	// A folder that gets another parent is itself changed.
	changed := []string{path.Dir(source), path.Dir(target)}
	if info, err := w.files.Lstat(source); err == nil && info.IsDir() {
		changed = append(changed, source)
	}
	for _, dir := range changed {
		if err := mayChangeFolder(w.Abs(dir)); err != nil {
			return FileError("change", dir, err)
		}
	}

	tx.steps = append(tx.steps, step{Op: opMove, Path: target, From: source})
	return nil
}
