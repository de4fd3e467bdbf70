package store

import (
	"bytes"
	"strconv"

	"scribe/store/internal/layout"
)

// FormatVersion is the version of the files that this build reads and writes.
const FormatVersion = 1

func (w *Workspace) readVersion() error {
	content, _, err := w.ReadText(layout.Format)
	if IsMissing(err) {
		return nil
	}
	if err != nil {
		return err
	}

	w.version, err = strconv.Atoi(string(bytes.TrimSpace(content)))
	if err != nil || w.version < 1 {
		return Errorf("FORMAT_UNKNOWN", "%s should hold a version number, not %.40q", layout.Format, content).
			WithHint("git checkout -- %s", layout.Format)
	}
	if w.version > FormatVersion {
		return Errorf("FORMAT_TOO_NEW", "this workspace has format %d, and this scribe knows only format %d", w.version, FormatVersion).
			WithHint("upgrade scribe; an older one could misread or damage the record")
	}

	return nil
}

// Prepared reports whether scribe has written to this workspace, and so has
// put its version and its ignore rules there.
func (w *Workspace) Prepared() bool {
	return w.version > 0
}

// Prepare adds whatever is missing of the workspace's ignore rules, merge
// attributes and version. Update calls it before the first write.
func (w *Workspace) Prepare() error {
	if !w.Exists(Dir) {
		if err := w.checkCreation(Dir); err != nil {
			return err
		}
	}

	if err := w.addRules(Dir+"/.gitignore", ignoreRules()...); err != nil {
		return err
	}
	if err := w.addRules(Dir+"/.gitattributes", attributeRules()...); err != nil {
		return err
	}

	if w.Prepared() {
		return nil
	}

	// The version comes last: it tells later runs that the rest is in place.
	if err := w.addRules(layout.Format, strconv.Itoa(FormatVersion)); err != nil {
		return err
	}
	w.version = FormatVersion
	return nil
}
