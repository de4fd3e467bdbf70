package tool

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"scribe/store"
	"scribe/store/git"
)

// dirFor returns the folder whose workspace a request is for. A caller that
// chose a project in a worktree stays there.
func (s *Session) dirFor(common Common) (string, error) {
	if common.RepoRoot != "" {
		return s.allowedRoot(common.RepoRoot)
	}
	root := cmp.Or(s.choices[common.Agent].root, s.choices[""].root)
	if common.Agent == "" {
		root = cmp.Or(root, s.last.root)
	}
	if root != "" || !s.Server || s.Pinned {
		return cmp.Or(root, s.Dir), nil
	}
	// A client may start its servers anywhere, and these two hold everything.
	root, found, err := store.FindRoot(s.Dir)
	home, _ := os.UserHomeDir()
	if err == nil && !found && (root == filepath.Dir(root) || sameFolder(root, home)) {
		return "", store.Errorf("NO_REPOSITORY", "the server was started in %s, outside any repository", root).
			WithHint("pass repo_root, or start it as: scribe mcp -C DIR")
	}
	return root, err
}

func (s *Session) allowedRoot(named string) (string, error) {
	own, ownFound, err := store.FindRoot(s.Dir)
	if err != nil {
		return "", err
	}
	if !filepath.IsAbs(named) {
		named = filepath.Join(own, named)
	}
	root, found, err := store.FindRoot(named)
	switch {
	case err != nil:
		return "", err
	case root == own || (!found && isWithin(root, own) && !ownFound && s.Pinned):
		return own, nil
	case !ownFound && !s.Pinned && found:
		s.Dir = root
		s.Pinned = true
		return root, nil
	case slices.ContainsFunc(s.AllowRoots, func(dir string) bool { return isWithin(root, dir) }), isWorktreeOf(root, own):
		return root, nil
	}
	return "", store.Errorf("SANDBOX_VIOLATION", "%s is outside the repository %s and its worktrees", named, own).
		WithHint("start scribe there, or allow that folder: scribe mcp --allow-root DIR")
}

// isWorktreeOf reports whether root is the same workspace as own in another
// worktree of one repository.
func isWorktreeOf(root, own string) bool {
	worktrees, _ := git.At(own).Worktrees() // Without git there are none.
	top := own
	for ; top != filepath.Dir(top); top = filepath.Dir(top) {
		if _, err := os.Lstat(filepath.Join(top, ".git")); err == nil {
			break
		}
	}
	below := strings.TrimPrefix(own, top)
	return slices.ContainsFunc(worktrees, func(dir string) bool { return sameFolder(filepath.Join(dir, below), root) })
}

func sameFolder(a, b string) bool {
	first, errA := os.Stat(a)
	second, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(first, second)
}

func isWithin(dir, outer string) bool {
	for ; !sameFolder(dir, outer); dir = filepath.Dir(dir) {
		if dir == filepath.Dir(dir) {
			return false
		}
	}
	return true
}
