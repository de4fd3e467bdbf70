package store

import (
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

// maxLinks bounds the links followed in one path, as the kernel does.
const maxLinks = 40

// Resolve turns a path, absolute or relative to the root, into the clean
// relative path of the file it names, with every link followed. The file need
// not exist. A path that leaves the workspace or enters .git is refused.
func (w *Workspace) Resolve(name string) (string, error) {
	if strings.ContainsRune(name, 0) {
		return "", Invalid("the path %q has a NUL in it", name)
	}

	todo, inside := w.split(name)
	var done []string
	for links := 0; inside && len(todo) > 0; {
		part := todo[0]
		todo = todo[1:]
		switch {
		case part == "" || part == ".":
			continue
		case part == "..":
			inside = len(done) > 0
			done = done[:max(len(done)-1, 0)]
			continue
		case isGitDir(part):
			return "", Errorf("SANDBOX_VIOLATION", "%s is inside .git, which scribe never touches", name)
		}

		target, isLink := w.readLink(strings.Join(append(done, part), "/"), len(todo) > 0)
		if !isLink {
			done = append(done, part)
			continue
		}

		links++
		if links > maxLinks {
			return "", Invalid("%s leads through a loop of links", name)
		}
		if filepath.IsAbs(target) {
			done = nil
		}
		var parts []string
		parts, inside = w.split(target)
		todo = slices.Concat(parts, todo)
	}

	if !inside {
		return "", Errorf("SANDBOX_VIOLATION", "%s is outside the repository %s", name, w.root).
			WithHint("name a path inside the repository; links that lead out of it are refused too")
	}
	return path.Join(append([]string{"."}, done...)...), nil
}

// readLink remembers the folders that are no links, since one command passes
// through the same few many times. Should one become a link while the workspace
// is open, os.Root still keeps every access inside.
func (w *Workspace) readLink(name string, isFolder bool) (target string, isLink bool) {
	if w.snapshot != nil {
		target, err := w.snapshot.ReadLink(name)
		return target, err == nil
	}
	if _, known := w.plainFolders.Load(name); known {
		return "", false
	}

	target, err := os.Readlink(w.root + string(filepath.Separator) + filepath.FromSlash(name))
	if err != nil && isFolder && !IsMissing(err) {
		w.plainFolders.Store(name, true)
	}
	return target, err == nil
}

// split returns the parts of a path; for an absolute one, those below the root.
func (w *Workspace) split(name string) (parts []string, inside bool) {
	name = filepath.FromSlash(name)
	if !filepath.IsAbs(name) {
		rooted := filepath.VolumeName(name) != "" || strings.HasPrefix(name, string(filepath.Separator))
		return strings.Split(filepath.ToSlash(name), "/"), !rooted
	}

	// The caller may spell the root through a link, as /tmp is on macOS.
	root, err := os.Stat(w.root)
	for at := filepath.Clean(name); err == nil && at != filepath.Dir(at); at = filepath.Dir(at) {
		if info, err := os.Stat(at); err == nil && os.SameFile(info, root) {
			return parts, true
		}
		parts = slices.Insert(parts, 0, filepath.Base(at))
	}
	return parts, w.root == filepath.Dir(w.root)
}

// isGitDir also knows the spellings that Windows and macOS take for ".git".
func isGitDir(part string) bool {
	part = strings.TrimRight(part, ". ")
	return strings.EqualFold(part, ".git") || strings.EqualFold(part, "git~1")
}
