package tree_test

import (
	"path/filepath"
	"strings"
	"testing"

	"scribe/tree"
)

func TestFindRepositoryAgreesWithGit(t *testing.T) {
	top, err := filepath.EvalSymlinks(repository(t, "a/b/", "stray/.git/"))
	must(t, err)
	git(t, top, "commit", "--allow-empty", "-m", "first")
	git(t, top, "worktree", "add", "linked")
	git(t, top, "init", "--separate-git-dir", filepath.Join(top, "apart.git"), "apart")

	for _, name := range []string{".", "a/b", "stray", "linked", "apart"} {
		dir := filepath.Join(top, name)
		answer := git(t, dir, "rev-parse", "--path-format=absolute", "--show-toplevel", "--git-dir", "--git-common-dir")
		paths := strings.Split(filepath.FromSlash(answer), "\n")
		want := tree.Repository{WorkTree: paths[0], GitDir: paths[1], CommonDir: paths[2]}

		if got, found := tree.FindRepository(dir); !found || got != want {
			t.Errorf("%s: got %+v, want %+v", name, got, want)
		}
	}
}

func TestFindRepositoryFindsNoneOutside(t *testing.T) {
	if got, found := tree.FindRepository(folder(t, ".git/")); found {
		t.Errorf("got %+v", got)
	}
}
