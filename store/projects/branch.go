package projects

import (
	"os"
	"path/filepath"
	"strings"

	"scribe/tree"
)

// noBranch stands for a detached HEAD, and for a workspace outside git.
const noBranch = "HEAD"

// branchAt returns the branch that is checked out in a folder, or that a rebase
// will return to. Every append asks, so it reads git's files and runs no git.
func branchAt(dir string) string {
	repo, found := tree.FindRepository(dir)
	if !found {
		return noBranch
	}

	for _, file := range []string{"HEAD", "rebase-merge/head-name", "rebase-apply/head-name"} {
		content, _ := os.ReadFile(filepath.Join(repo.GitDir, file)) // Only a rebase has the last two.
		ref := strings.TrimPrefix(strings.TrimSpace(string(content)), "ref: ")
		if branch, ok := strings.CutPrefix(ref, "refs/heads/"); ok {
			return branch
		}
	}
	return noBranch
}
