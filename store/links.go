package store

import (
	"path"
	"slices"
	"strings"

	"scribe/store/internal/layout"
)

// resolveForWrite is Resolve for a file that is about to change.
//
// A clone can put a link in the place of any of scribe's files, to steer the
// next write into the code. So only a markdown file may be a link, and only to
// one that exists. A trusted .env may name a server, so none is ever written.
func (w *Workspace) resolveForWrite(name string) (string, error) {
	if isFixedPlace(name) {
		return w.resolveUnlinked(name)
	}

	resolved, err := w.Resolve(name)
	if err != nil {
		return "", err
	}
	if strings.EqualFold(path.Base(resolved), ".env") {
		return "", Errorf("SANDBOX_VIOLATION", "%s is an environment file, which scribe never writes", name)
	}

	_, isList := layout.ListOf(name)
	isRenamed := path.Base(resolved) != path.Base(name)
	if !isRenamed || (!isList && !layout.InRecord(name)) {
		return resolved, nil
	}
	if !isMarkdown(name) || !isMarkdown(resolved) || !w.Exists(resolved) {
		return "", linkError(name, resolved)
	}
	return resolved, nil
}

// isFixedPlace reports whether no link at all may lead to a file.
func isFixedPlace(name string) bool {
	name = path.Clean(name)
	return layout.IsLocal(name) || layout.Within(name, layout.Settings) || layout.Within(name, layout.Templates)
}

func isMarkdown(file string) bool {
	return layout.IsRendered(file) || path.Ext(file) == ".mdx"
}

// resolveUnlinked is Resolve for a file below Dir that must be where its name
// says. Dir itself may be a link.
func (w *Workspace) resolveUnlinked(name string) (string, error) {
	name = path.Clean(name)
	resolved, err := w.Resolve(name)
	if err != nil || resolved == name {
		return resolved, err
	}

	record, err := w.Resolve(Dir)
	if err != nil {
		return "", err
	}
	if !layout.InRecord(name) || resolved != path.Join(record, strings.TrimPrefix(name, Dir)) {
		return "", linkError(name, resolved)
	}
	return resolved, nil
}

// resolveInPlace is Resolve for a file or folder that may not itself be a link.
func (w *Workspace) resolveInPlace(name string) (string, error) {
	dir, err := w.Resolve(path.Dir(name))
	if err != nil {
		return "", err
	}

	place := path.Join(dir, path.Base(name))
	if target, isLink := w.readLink(place, false); isLink {
		return "", linkError(name, target)
	}
	if slices.ContainsFunc(strings.Split(place, "/"), isGitDir) {
		return w.Resolve(name)
	}
	return place, nil
}

func linkError(name, target string) error {
	return Errorf("SANDBOX_VIOLATION", "%s leads through a link to %s, and scribe does not follow a link in that place", name, target).
		WithHint("remove the link, or put the file or folder itself in its place")
}
