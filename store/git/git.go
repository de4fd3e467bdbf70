// Package git answers scribe's questions about a repository.
//
// Refs, commits, the index and the repository's config are read with go-git.
// Walks through history, blame and changes to the config run the git program.
// Logs and documents work where there is no git at all.
package git

import (
	"path/filepath"
	"strings"

	"scribe/store/internal/checkout"
	"scribe/store/internal/history"
)

// Repo is git as seen from one folder. Paths are relative to that folder.
type Repo struct {
	dir string
}

// At returns the Repo of a folder.
func At(dir string) Repo {
	if abs, err := filepath.Abs(dir); err == nil {
		dir = abs
	}
	return Repo{dir: dir}
}

// Exists reports whether the folder lies in a git work tree.
func (r Repo) Exists() bool {
	_, found := checkout.Find(r.dir)
	return found
}

// read opens the repository for the length of one question.
func read[T any](r Repo, question func(*history.Repository) (T, error)) (answer T, err error) {
	repo, err := history.Open(r.dir)
	if err != nil {
		return answer, err
	}
	defer repo.Close()

	return question(repo)
}

// run returns what a git command prints, less the final line end.
func (r Repo) run(args ...string) (string, error) {
	return history.Run(r.dir, "", args...)
}

func (r Repo) paths(args ...string) ([]string, error) {
	out, err := r.run(args...)
	return checkout.SplitPaths(out), err
}

// Ignored returns those of the paths that git confirms are ignored.
func (r Repo) Ignored(names ...string) []string {
	// It fails if none is, and where there is no git.
	out, _ := history.Run(r.dir, strings.Join(names, "\x00"), "check-ignore", "-z", "--stdin")
	return checkout.SplitPaths(out)
}

// IsPrivate reports whether git confirms that a file is ignored and untracked,
// so that it cannot have come with a clone.
func (r Repo) IsPrivate(file string) bool {
	if len(r.Ignored(file)) == 0 {
		return false
	}

	// On a file system that ignores case, a tracked ".ENV" is the same file.
	tracked, err := r.run("ls-files", "--", ":(icase,literal)"+file)
	return err == nil && tracked == ""
}

// Worktrees returns the folders in which the repository is checked out.
func (r Repo) Worktrees() ([]string, error) {
	out, err := r.run("worktree", "list", "--porcelain")

	var dirs []string
	for line := range strings.SplitSeq(out, "\n") {
		if dir, ok := strings.CutPrefix(line, "worktree "); ok {
			dirs = append(dirs, filepath.FromSlash(dir))
		}
	}
	return dirs, err
}
