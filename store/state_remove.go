package store

import "path"

// RemoveState deletes a file that WriteState wrote. One that came with a clone stays.
func (w *Workspace) RemoveState(name string) error {
	if w.readOnly {
		return errReadOnly()
	}

	file := path.Join(StateDir, name)
	if !w.IsLocal(file) {
		return nil
	}
	return FileError("remove", file, w.files.Remove(file))
}
