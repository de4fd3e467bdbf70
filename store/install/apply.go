package install

import (
	"crypto/rand"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"

	"scribe/store"
)

const backupDir = store.Dir + "/backups"

// Apply makes the changes of the plan, and turns each step's state into its
// outcome. It refuses if a file has changed since Plan read it. The workspace's
// files change together or not at all; after a later failure, a new plan holds
// what is left.
//
// Removing may delete a .scribe folder that only install used. Open the
// workspace again before writing to it.
func (s *Setup) Apply() error {
	if s.Changes() == 0 {
		return nil
	}

	hadScaffold := s.w.Exists(store.Dir)
	changed := slices.DeleteFunc(slices.Clone(s.files), func(f *file) bool { return !f.isChanged() })
	if err := s.applyFiles(changed); err != nil {
		return err
	}

	for _, action := range s.actions {
		if err := action(); err != nil {
			return err
		}
	}
	if !hadScaffold {
		if err := s.claimScaffold(); err != nil {
			return err
		}
	}

	for i := range s.Steps {
		s.Steps[i].State = s.Steps[i].State.outcome()
	}
	return nil
}

func (s *Setup) applyFiles(changed []*file) error {
	var locked []string
	if all := receiptDir + "/all"; s.isOurs(all) && s.isOurs(all+".lock") {
		locked = append(locked, all)
	}
	for _, f := range changed {
		if !f.outside {
			locked = append(locked, f.name)
		}
	}

	err := s.w.Update(locked, func(tx *store.Tx) error {
		for _, f := range changed {
			if err := s.prepare(tx, f); err != nil {
				return err
			}
		}
		for _, f := range changed {
			if err := f.stage(tx); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return err
	}

	for _, f := range changed {
		if err := f.finish(); err != nil {
			return store.FileError("write", f.name, err)
		}
	}
	for _, f := range changed {
		f.removeFolders()
	}
	return nil
}

// prepare checks a file against the plan and sees to its receipt.
func (s *Setup) prepare(tx *store.Tx, f *file) error {
	now, _, err := readFile(f.abs)
	switch {
	case err != nil:
		return store.FileError("read", f.name, err)
	case now != f.before:
		return store.Errorf("STALE_SOURCE", "%s changed after the preview", f.name).
			WithHint("nothing was changed; run the command again")
	}
	return s.keepReceipt(tx, f)
}

func (f *file) stage(tx *store.Tx) error {
	if f.outside {
		return nil
	}
	if f.needsBackup {
		if err := f.backUp(tx); err != nil {
			return err
		}
	}

	if !f.after.exists {
		return tx.Remove(f.name)
	}
	return tx.Write(f.name, []byte(f.after.data))
}

func (f *file) backUp(tx *store.Tx) error {
	stamp := time.Now().UTC().Format("20060102_150405.000000")
	backup := backupDir + "/" + filepath.Base(f.abs) + ".install-" + stamp + ".bak"
	if err := tx.Write(backup, []byte(f.before.data)); err != nil {
		return err
	}
	return tx.ModeOf(f.name)
}

// finish does what a Workspace will not: it writes outside, and sets a mode.
func (f *file) finish() error {
	switch {
	case f.outside && !f.after.exists:
		return os.Remove(f.abs)
	case f.outside:
		return f.replace()
	case f.script && !f.before.exists:
		info, err := os.Stat(f.abs)
		if err != nil {
			return err
		}
		mode := info.Mode().Perm()
		return os.Chmod(f.abs, mode|((mode&0o444)>>2)) // Whoever may read it may run it.
	}
	return nil
}

// replace writes the file in one step, so that no commit runs half of a hook.
func (f *file) replace() error {
	dir := filepath.Dir(f.abs)
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}

	temp := filepath.Join(dir, ".scribe-"+rand.Text()+".tmp")
	mode := fs.FileMode(0o666)
	if f.script {
		mode = fs.ModePerm
	}
	out, err := os.OpenFile(temp, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return err
	}
	defer os.Remove(temp)

	if f.before.exists {
		err = out.Chmod(f.mode)
	}
	_, writeErr := out.WriteString(f.after.data)
	if err := errors.Join(err, writeErr, out.Sync(), out.Close()); err != nil {
		return err
	}
	return os.Rename(temp, f.abs)
}

// removeFolders deletes the folders made for a file, as far as they are empty.
func (f *file) removeFolders() {
	dir := filepath.Dir(f.abs)
	for range f.newFolders {
		if info, err := os.Lstat(dir); err != nil || !info.IsDir() || os.Remove(dir) != nil {
			return
		}
		dir = filepath.Dir(dir)
	}
}
