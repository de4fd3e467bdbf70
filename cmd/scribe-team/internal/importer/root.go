package importer

import (
	"fmt"
	"maps"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"scribe/cmd/scribe-team/internal/python"
	"scribe/store"
)

// Roots is the folders where this repository lay when the Python Scribe wrote about it.
type Roots []string

// Has reports whether a root in the source is one of them.
func (r Roots) Has(root string) bool {
	return slices.ContainsFunc(r, func(own string) bool { return sameFolder(own, root) })
}

// Check refuses a root of which the source knows nothing, since it may be mistyped.
func (r Roots) Check(source *python.Contents) error {
	for _, root := range r {
		if slices.ContainsFunc(source.Projects, func(p python.Project) bool { return sameFolder(root, p.Root) }) {
			continue
		}

		failure := store.Errorf("NO_PROJECT", "%s has no project of the repository in %s", source.Source, root)
		others := OtherRoots(source)
		if len(others) == 0 {
			return failure
		}

		const mostShown = 20
		list := strings.Join(others[:min(len(others), mostShown)], ", ")
		if len(others) > mostShown {
			list += fmt.Sprintf(" and %d more", len(others)-mostShown)
		}
		return failure.WithHint("if it lay elsewhere, run scribe team import SOURCE --from-root PATH; the source has projects in %s", list)
	}
	return nil
}

// OtherRoots lists the repositories in the source that were not chosen.
func OtherRoots(source *python.Contents) []string {
	spellings := map[string]string{}
	for _, p := range source.Others {
		if p.Root != "" {
			spellings[folded(p.Root)] = p.Root
		}
	}
	return slices.Sorted(maps.Values(spellings))
}

func sameFolder(a, b string) bool {
	if a == "" || b == "" {
		return false
	}
	if folded(a) == folded(b) {
		return true
	}
	if !filepath.IsAbs(a) || !filepath.IsAbs(b) {
		return false
	}

	realA, errA := filepath.EvalSymlinks(a)
	realB, errB := filepath.EvalSymlinks(b)
	return errA == nil && errB == nil && realA == realB
}

// portable cleans a path that may be from another system than this one.
func portable(name string) string {
	name = strings.TrimPrefix(name, `\\?\`) // Windows puts this before a long path.
	return path.Clean(strings.ReplaceAll(name, `\`, "/"))
}

// folded is portable, in lower case if the path is from Windows, which ignores case.
func folded(name string) string {
	hasDrive := len(name) > 1 && name[1] == ':'
	if hasDrive || strings.HasPrefix(name, `\\`) {
		return strings.ToLower(portable(name))
	}
	return portable(name)
}

// logPath returns where the project's progress log was within its repository, or "".
func logPath(p python.Project) string {
	if !strings.HasPrefix(folded(p.ProgressLog), folded(p.Root)+"/") {
		return ""
	}
	depth := strings.Count(portable(p.Root), "/") + 1
	return path.Join(strings.Split(portable(p.ProgressLog), "/")[depth:]...)
}
