package git

import (
	"path/filepath"
	"strconv"
	"strings"

	"scribe/store"
	"scribe/store/internal/checkout"
	"scribe/store/internal/history"
)

// Folders are the places that make up a checkout. Each is absolute.
type Folders struct {
	// Top is the top of the work tree, where hooks start.
	Top string
	// Common is the git directory that all of the repository's worktrees share.
	Common string
	// Hooks is where git looks for hooks, core.hooksPath included. It need not exist.
	Hooks string
}

// Folders asks git where the checkout's parts are.
func (r Repo) Folders() (Folders, error) {
	out, err := r.run("rev-parse", "--show-toplevel", "--git-common-dir", "--git-path", "hooks")
	if err != nil {
		return Folders{}, err
	}

	dirs := strings.Split(out, "\n")
	if len(dirs) != 3 {
		return Folders{}, store.Errorf("GIT_ERROR", "the repository's path has a line break in it")
	}

	for i, dir := range dirs {
		if !filepath.IsAbs(dir) {
			dir = filepath.Join(r.dir, dir)
		}
		dirs[i] = filepath.Clean(dir)
	}
	return Folders{Top: dirs[0], Common: dirs[1], Hooks: dirs[2]}, nil
}

// Config returns a setting as git sees it, or "" if it is not set. Without the
// git program, it knows only the repository's own file.
func (r Repo) Config(key string) (string, error) {
	if !checkout.HasProgram() {
		return r.LocalConfig(key)
	}
	return r.askConfig("config", "--get", key)
}

// LocalConfig is Config for the repository's own file alone.
func (r Repo) LocalConfig(key string) (string, error) {
	if found, exists := checkout.Find(r.dir); exists {
		if value, err := found.Setting(key); err == nil {
			return value, nil
		}
	}
	return r.askConfig("config", "--local", "--get", key)
}

func (r Repo) askConfig(args ...string) (string, error) {
	value, err := r.run(args...)
	if history.FoundNothing(err) {
		return "", nil
	}
	return value, err
}

// SetConfig writes a setting to the repository's own file.
func (r Repo) SetConfig(key, value string) error {
	_, err := r.run("config", "--local", "--replace-all", key, value)
	return err
}

// RemoveConfigSection deletes a section of the repository's own file.
func (r Repo) RemoveConfigSection(section string) error {
	_, err := r.run("config", "--local", "--remove-section", section)
	return err
}

// TrackedNamed returns the tracked files below the folder that have a name.
func (r Repo) TrackedNamed(name string) ([]string, error) {
	return r.paths("ls-files", "-z", "--", ":(glob)**/"+name)
}

// LastVersionWhere returns the newest committed content of a file that match
// accepts, as a checkout would write it. It looks at up to limit versions, and
// no further back than a commit that lacks the file.
func (r Repo) LastVersionWhere(file string, limit int, match func(content string) bool) (string, bool) {
	commits, _ := r.run("rev-list", "--max-count="+strconv.Itoa(limit), "HEAD", "--", ":(literal)"+file)
	prefix, _ := r.run("rev-parse", "--show-prefix")

	for commit := range strings.FieldsSeq(commits) {
		content, err := checkout.Command(r.dir, "cat-file", "--filters", "--path="+prefix+file, commit+":./"+file).Output()
		if err != nil {
			break
		}
		if match(string(content)) {
			return string(content), true
		}
	}
	return "", false
}
