package record

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"scribe/tree"
)

// usualDefaults are the names that a default branch has where no remote says otherwise.
var usualDefaults = []string{"main", "master", "trunk"}

// KeepsDates reports whether an edit is to leave a document's last_updated as it is. If two
// branches each wrote their own day there, they would conflict wherever scribe's merge driver
// is not installed. So only the default branch writes it, unless the settings say otherwise.
func (r Record) KeepsDates() bool {
	if r.Settings.DateDocuments == "always" {
		return false
	}

	repo, found := tree.FindRepository(r.Workspace.Root())
	return found && isOffDefault(repo.CommonDir, r.Registry.Branch())
}

// isOffDefault reports whether a repository has a default branch, and it is not the given one.
// It reads git's files and runs no git, so it finds none in a repository that keeps a reftable.
func isOffDefault(gitDir, branch string) bool {
	head, _ := os.ReadFile(filepath.Join(gitDir, "refs/remotes/origin/HEAD")) // Only a clone has it.
	named, isNamed := strings.CutPrefix(strings.TrimSpace(string(head)), "ref: refs/remotes/origin/")

	switch {
	case slices.Contains(usualDefaults, branch):
		return false
	case isNamed:
		return branch != named
	}
	return hasUsualDefault(gitDir)
}

func hasUsualDefault(gitDir string) bool {
	packed, _ := os.ReadFile(filepath.Join(gitDir, "packed-refs")) // Until git packs them, each ref is a file.

	for _, name := range usualDefaults {
		for _, ref := range []string{"refs/heads/" + name, "refs/remotes/origin/" + name} {
			info, err := os.Stat(filepath.Join(gitDir, ref))
			if (err == nil && !info.IsDir()) || strings.Contains(string(packed), " "+ref+"\n") {
				return true
			}
		}
	}
	return false
}
