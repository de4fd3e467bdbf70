// Package roots decides which workspaces a server works in. A client, and the
// model behind it, may name a folder; only the person who starts the server can
// widen what it reaches.
package roots

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"scribe/store"
	"scribe/store/git"
	"scribe/tree"
)

// Policy is how a server was started.
type Policy struct {
	Dir     string   // The folder to find its own workspace from.
	Pinned  bool     // A person named Dir.
	Allowed []string // Further folders, with all that is in them.
}

// Default returns the root for a request that names none.
func (p Policy) Default() (string, error) {
	root, found, err := store.FindRoot(p.Dir)
	if err != nil || found || p.Pinned {
		return root, err
	}

	// A client may start its servers anywhere, and these two hold everything.
	home, _ := os.UserHomeDir()
	if root == filepath.Dir(root) || sameFolder(root, home) {
		return "", store.Errorf("NO_REPOSITORY", "the server was started in %s, outside any repository", root).
			WithHint("pass repo_root, or start it as: scribe mcp -C DIR")
	}
	return root, nil
}

// Resolve returns the root of the workspace that a request names, if the server
// may work there. A server that was started outside any repository takes the
// first that is named for its own, which changes p.
func (p *Policy) Resolve(named string) (string, error) {
	own, hasOwn, err := store.FindRoot(p.Dir)
	if err != nil {
		return "", err
	}
	if !filepath.IsAbs(named) {
		named = filepath.Join(own, named)
	}
	root, found, err := store.FindRoot(named)
	if err != nil {
		return "", err
	}

	switch {
	case root == own:
		return own, nil
	case p.Pinned && !hasOwn && !found && isWithin(root, own):
		return own, nil
	case !p.Pinned && !hasOwn && found:
		p.Dir = root
		p.Pinned = true
		return root, nil
	case p.allows(root), isPackageOf(root, own), isWorktreeOf(root, own):
		return root, nil
	}
	return "", store.Errorf("SANDBOX_VIOLATION", "%s is outside the repository %s and its worktrees", named, own).
		WithHint("start scribe there, or allow that folder: scribe mcp --allow-root DIR")
}

// IsUnrelated reports whether a server that was started in dir should rather work
// in the project that its client names. It stays in a folder that has a record,
// other than the home folder, and in the project or one of its worktrees.
func IsUnrelated(dir, project string) bool {
	own, found, err := store.FindRoot(dir)
	home, _ := os.UserHomeDir()
	if err != nil || !found || sameFolder(own, home) {
		return true
	}
	if info, err := os.Stat(filepath.Join(own, store.Dir)); err == nil && info.IsDir() {
		return false
	}

	named, _, err := store.FindRoot(project)
	return err != nil || (own != named && !isWithin(own, project) && !isWorktreeOf(own, named))
}

func (p Policy) allows(root string) bool {
	return slices.ContainsFunc(p.Allowed, func(dir string) bool { return isWithin(root, dir) })
}

// isPackageOf reports whether root is a workspace inside own and in the same
// work tree. A submodule or another clone in there is not.
func isPackageOf(root, own string) bool {
	inner, innerFound := tree.FindRepository(root)
	outer, outerFound := tree.FindRepository(own)
	return innerFound && outerFound && inner.WorkTree == outer.WorkTree && isWithin(root, own)
}

// isWorktreeOf reports whether root is the same workspace as own in another
// worktree of one repository.
func isWorktreeOf(root, own string) bool {
	repo, found := tree.FindRepository(own)
	if !found {
		return false
	}

	below := strings.TrimPrefix(own, repo.WorkTree)
	worktrees, _ := git.At(own).Worktrees() // Without git there are none.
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
