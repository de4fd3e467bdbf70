package projects

import (
	"os"
	"path/filepath"
	"strings"

	"scribe/tree"
)

// noBranch stands for a detached HEAD, and for a workspace outside git.
const noBranch = "HEAD"

// inReftable is what the file HEAD names where git keeps its refs in a reftable.
const inReftable = ".invalid"

// Branch returns the name of the branch that is checked out, or "HEAD" if there
// is none. It starts no process.
func (r Registry) Branch() string {
	return branchAt(r.workspace.Root())
}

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
		if branch, ok := strings.CutPrefix(ref, "refs/heads/"); ok && branch != inReftable {
			return branch
		}
	}
	return noBranch
}
