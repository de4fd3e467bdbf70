package tree

import "scribe/tree/internal/git"

// A Repository is a git work tree and the folders that hold its metadata. Each path is absolute.
type Repository struct {
	// WorkTree is the top of the work tree: the folder that holds .git.
	WorkTree string
	// GitDir is this work tree's own git directory, with HEAD and the index.
	GitDir string
	// CommonDir holds the objects, refs and config that linked worktrees share. Elsewhere it equals GitDir.
	CommonDir string
}

// FindRepository returns the nearest repository whose work tree holds the folder dir, an absolute path.
// It reads only the folders: it runs no git, and consults neither GIT_DIR nor any other variable.
// Links in dir are not resolved, so WorkTree is dir or a leading part of it.
func FindRepository(dir string) (Repository, bool) {
	repo, found := git.Find(dir)
	return Repository(repo), found
}
