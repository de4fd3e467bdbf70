package projects

import (
	"path"

	"scribe/store"
)

// checkUnlinked refuses a name below a folder if a link leads it elsewhere. A
// clone can bring such a link, and scribe would then write to the repository's
// code. The folder itself may be a link.
func checkUnlinked(w *store.Workspace, dir, name string) error {
	realDir, err := w.Resolve(dir)
	if err != nil {
		return err
	}

	file := path.Join(dir, name)
	resolved, err := w.Resolve(file)
	if err != nil {
		return err
	}
	if resolved != path.Join(realDir, name) {
		return store.Errorf("SANDBOX_VIOLATION", "%s is linked to %s, which is not scribe's to write", file, resolved).
			WithHint("delete the link")
	}
	return nil
}
