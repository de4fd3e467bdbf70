package docs

import (
	"path"
	"slices"
	"strings"

	"scribe/markdown"
	"scribe/store"
	"scribe/store/internal/layout"
	"scribe/store/internal/portable"
)

// CheckPatch refuses a unified diff whose header says that it is for another
// file. Names such as "before" and "after", or those of two scratch copies, say
// nothing, and pass.
func (l Library) CheckPatch(d Doc, patch string) error {
	before, after := markdown.PatchedFiles(patch)
	if l.namesDoc(d, before) || l.namesDoc(d, after) {
		return nil
	}

	for _, name := range []string{before, after} {
		base := baseOf(name)
		if base == "." || isNeutral(base) {
			continue
		}

		isOneFile := path.Ext(base) != "" && (base == baseOf(before) || before == "/dev/null") && base == baseOf(after)
		if _, err := l.Find(withoutSide(name)); err == nil || isOneFile {
			return store.Errorf("PATCH_FILE_MISMATCH", "the diff is for %s, not for %s", withoutSide(name), d.Path).
				WithHint("apply it to that file, or correct its --- and +++ lines")
		}
	}

	return nil
}

// namesDoc reports whether a name in a diff's header stands for a document, or
// for a copy of it such as "PLAN.md.orig".
func (l Library) namesDoc(d Doc, name string) bool {
	name = withoutSide(name)
	if file, err := l.Workspace.Resolve(name); err == nil && name != "" {
		own, _ := l.Workspace.Resolve(d.Path) // The edit reports a path that cannot be followed.
		if portable.Fold(file) == portable.Fold(own) {
			return true
		}

		// Another project's document has the same file name, and so may a README.
		isOtherPlan := layout.OlderProjectFolder(file) != "" && !strings.HasSuffix(d.Path, "/"+file)
		if isOtherPlan || l.Workspace.Exists(file) {
			return isNeutral(baseOf(name)) && strings.HasPrefix(baseOf(name), portable.Fold(d.Name()))
		}
	}

	base := baseOf(name)
	own := portable.Fold(d.Name())

	return base == own || strings.HasPrefix(base, own+".") || stem(base) == stem(own) || stem(base) == portable.Fold(d.Key)
}

// withoutSide drops the "a/" or "b/" that git puts before a path.
func withoutSide(name string) string {
	name = strings.ReplaceAll(name, `\`, "/")
	if len(name) > 2 && name[1] == '/' && strings.IndexByte("abciow", name[0]) >= 0 {
		return name[2:]
	}

	return name
}

func baseOf(name string) string {
	return portable.Fold(path.Base(withoutSide(name)))
}

// isNeutral reports whether a file's name only says which side of a diff it is.
func isNeutral(base string) bool {
	sides := strings.Fields("a b before after old new orig original modified current updated bak doc document file body null")
	first, _, _ := strings.Cut(base, ".")

	return slices.Contains(sides, first) || slices.Contains(sides, strings.TrimPrefix(path.Ext(base), "."))
}
