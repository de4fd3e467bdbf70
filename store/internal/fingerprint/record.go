package fingerprint

import (
	"path"
	"slices"
	"strings"

	"scribe/store/internal/layout"
)

// Record says which files outside a .scribe folder are part of the record, and
// so no code. Logging a run or ticking an item must not change the fingerprint.
type Record struct {
	Root string // The workspace's, from the top of the work tree.

	// These are relative to Root.
	Folders []string // Of projects.
	Logs    []string // The live files.

	// IsReport knows the reports and their indexes, by their path in a workspace.
	IsReport func(file string) bool
}

// among returns the test for a file of the record. Other workspaces among the
// files are known by their .scribe folder, and taken to have the usual layout.
func (r Record) among(lists ...[]file) func(name string) bool {
	roots := []string{r.Root}
	for _, files := range lists {
		for _, f := range files {
			if root, ok := workspaceOf(f.name); ok && !slices.Contains(roots, root) {
				roots = append(roots, root)
			}
		}
	}

	configured := r.outsideDir()
	return func(name string) bool {
		if _, ok := workspaceOf(name); ok {
			return true
		}
		for _, root := range roots {
			if layout.Within(name, root) && r.isUsual(below(root, name)) {
				return true
			}
		}
		return layout.Within(name, r.Root) && configured.isConfigured(below(r.Root, name))
	}
}

// workspaceOf is layout.RootOf, which is too slow to ask about every file.
func workspaceOf(name string) (root string, ok bool) {
	if !strings.Contains(name, layout.Dir) {
		return "", false
	}
	return layout.RootOf(name)
}

func below(root, name string) string {
	if root == "." {
		return name
	}
	return name[len(root)+1:]
}

// outsideDir drops the places in .scribe, which is where most are.
func (r Record) outsideDir() Record {
	r.Folders = slices.DeleteFunc(slices.Clone(r.Folders), layout.InRecord)
	r.Logs = slices.DeleteFunc(slices.Clone(r.Logs), layout.InRecord)
	return r
}

// isUsual knows what any workspace may keep below docs.
func (r Record) isUsual(name string) bool {
	if !layout.Within(name, "docs") {
		return false
	}

	dir := path.Dir(name)
	switch {
	case layout.Within(dir, layout.OlderPlans):
		return true
	case isRuleFile(name):
		return r.IsReport(dir+"/INDEX.md") || isOfLog(layout.GlobalLog, name)
	}
	return r.IsReport(name) || isOfLog(layout.GlobalLog, name)
}

func (r Record) isConfigured(name string) bool {
	if slices.ContainsFunc(r.Folders, func(dir string) bool { return dir != "." && layout.Within(name, dir) }) {
		return true
	}
	return slices.ContainsFunc(r.Logs, func(live string) bool { return isOfLog(live, name) })
}

// isOfLog reports whether a file is part of a log, or holds git's rules for it.
func isOfLog(live, name string) bool {
	if isRuleFile(name) {
		dir := path.Dir(name)
		return dir == path.Dir(live) || dir == layout.PartsDir(live)
	}

	stem := strings.TrimSuffix(live, path.Ext(live))
	return strings.HasPrefix(name, stem) && layout.MayBeLog(live) && layout.InLog(live, name)
}

func isRuleFile(name string) bool {
	base := name[strings.LastIndexByte(name, '/')+1:]
	return base == ".gitignore" || base == ".gitattributes"
}
