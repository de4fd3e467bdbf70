package git

import (
	"strings"

	"scribe/store/internal/history"
)

// Origin returns the commit that the checked-out history starts from, by first
// parents, and the folder's path below the top of the work tree. The commit is
// empty on a branch that has none yet. A shallow clone cannot tell.
func (r Repo) Origin() (commit, folder string, err error) {
	head, err := r.Head()
	if err != nil || head == "" {
		return "", "", err
	}
	if r.IsShallow() {
		return "", "", history.Shallow("HEAD", "this clone is shallow and does not have the repository's first commit")
	}

	if commit, err = r.run("rev-list", "--first-parent", "--max-parents=0", head, "--"); err != nil {
		return "", "", err
	}
	folder, err = r.run("rev-parse", "--show-prefix")
	return commit, strings.TrimSuffix(folder, "/"), err
}
