package git

import (
	"bytes"
	"cmp"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"scribe/store"
)

// Commit is a commit, as far as scribe shows one.
type Commit struct {
	Hash    string    `json:"hash"`
	Time    time.Time `json:"ts"`
	Author  string    `json:"author"`
	Subject string    `json:"subject"`
	Parent  string    `json:"-"` // The first; empty for a root.
}

// Resolve returns the commit that a revision names.
func (r Repo) Resolve(revision string) (string, error) {
	if revision == "" || revision[0] == '-' {
		return "", store.Invalid("%q is not a revision", revision)
	}
	if _, err := r.run("rev-parse", "--git-dir"); err != nil {
		return "", err
	}
	hash, err := r.run("rev-parse", "--verify", "--quiet", revision+"^{commit}")
	if err == nil {
		return hash, nil
	}
	if start, _, isRange := strings.Cut(revision, ".."); isRange {
		return "", store.Invalid("%q is a range, and one revision is needed", revision).
			WithHint("give %s alone", cmp.Or(start, "its start"))
	}
	if r.IsShallow() {
		return "", r.shallow(revision, "this clone is shallow and does not have "+revision)
	}
	return "", store.Errorf("UNKNOWN_REVISION", "git knows no commit %q here", revision).
		WithHint("check the name, or run %s", fetchOf(revision, ""))
}

// Head returns the commit that is checked out, or "" on a branch that has none yet.
func (r Repo) Head() (string, error) {
	if _, err := r.run("rev-parse", "--git-dir"); err != nil {
		return "", err
	}
	hash, _ := r.run("rev-parse", "--verify", "--quiet", "HEAD^{commit}")
	return hash, nil
}

// Merging returns the commit that is being merged, or "".
func (r Repo) Merging() string {
	hashes, _ := os.ReadFile(filepath.Join(r.ownGitDir(), "MERGE_HEAD"))
	hash, _, _ := strings.Cut(string(hashes), "\n")
	if strings.Trim(hash, "0123456789abcdef") != "" {
		return ""
	}
	return hash
}

// MergeBase returns the commit at which the histories of two revisions part.
func (r Repo) MergeBase(revision, other string) (string, error) {
	a, err := r.Resolve(revision)
	if err != nil {
		return "", err
	}
	b, err := r.Resolve(other)
	if err != nil {
		return "", err
	}
	base, err := r.run("merge-base", a, b)
	switch {
	case err == nil:
		return base, nil
	case r.IsShallow():
		return "", r.shallow(revision, "this clone is shallow, and its history stops before "+other+" meets "+revision)
	}
	return "", store.Errorf("NO_MERGE_BASE", "%s and %s have no history in common", other, revision)
}

// IsShallow reports whether the clone lacks the older commits.
func (r Repo) IsShallow() bool {
	answer, _ := r.run("rev-parse", "--is-shallow-repository")
	return answer == "true"
}

func (r Repo) shallow(revision, message string) error {
	return store.Errorf("SHALLOW_CLONE", "%s", message).
		WithHint("%s (in GitHub Actions, check out with fetch-depth: 0)", fetchOf(revision, " --unshallow"))
}

// fetchOf returns the command that brings a revision, also to a clone that was
// made of one branch only.
func fetchOf(revision, option string) string {
	name := revision[:strings.IndexAny(revision+"~", "~^")]
	if branch, ok := strings.CutPrefix(name, "origin/"); ok {
		return "git fetch" + option + " origin " + branch + ":refs/remotes/origin/" + branch
	}
	if name == "HEAD" || (len(name) >= 7 && strings.Trim(name, "0123456789abcdef") == "") {
		return "git fetch" + option + " origin"
	}
	return "git fetch" + option + " origin " + name + ":" + name
}

// Log returns commits, the newest first, as "git log" chooses them.
func (r Repo) Log(args ...string) ([]Commit, error) {
	out, err := r.run(append([]string{"log", "--no-show-signature", "--no-patch", "-z", "--format=%H%n%P%n%at%n%an%n%s"}, args...)...)
	var commits []Commit
	for record := range strings.SplitSeq(out, "\x00") {
		if fields := strings.SplitN(record, "\n", 5); len(fields) == 5 {
			seconds, _ := strconv.ParseInt(fields[2], 10, 64)
			parent, _, _ := strings.Cut(fields[1], " ")
			commits = append(commits, Commit{
				Hash:    fields[0],
				Time:    time.Unix(seconds, 0).UTC(),
				Author:  fields[3],
				Subject: fields[4],
				Parent:  parent,
			})
		}
	}
	return commits, err
}

// Literal returns the pathspec that names exactly one path.
func Literal(path string) string {
	return ":(literal)" + path
}

// Blame returns the commit that last changed a line of a file in the work
// tree, or "" if that change is not committed.
func (r Repo) Blame(file string, line int) (string, error) {
	out, err := r.run("blame", "--porcelain", "-L", strconv.Itoa(line)+",+1", "--", file)
	hash, _, _ := strings.Cut(out, " ")
	if strings.Trim(hash, "0") == "" {
		hash = ""
	}
	return hash, err
}

// Changed lists the files that "git diff" finds different with the arguments.
// A renamed file is listed under both its names.
func (r Repo) Changed(args ...string) ([]string, error) {
	return r.paths(append([]string{"diff", "--name-only", "-z", "--no-renames", "--no-ext-diff", "--relative"}, args...)...)
}

// Untracked lists the files that git neither tracks nor ignores.
func (r Repo) Untracked(pathspecs ...string) ([]string, error) {
	return r.paths(append([]string{"ls-files", "-z", "--others", "--exclude-standard", "--"}, pathspecs...)...)
}

// Below lists the files below a folder of a commit, or of the index if commit
// is empty.
func (r Repo) Below(commit, dir string) ([]string, error) {
	if commit == "" {
		return r.paths("ls-files", "-z", "--", Literal(dir))
	}
	return r.paths("ls-tree", "-r", "-z", "--name-only", commit, "--", "./"+dir)
}

func (r Repo) paths(args ...string) ([]string, error) {
	out, err := r.run(args...)
	return splitPaths(out), err
}

// ChangedBy lists, for each of the commits, the files in which it differs from
// its parent. A merge has none.
func (r Repo) ChangedBy(commits []Commit) (map[string][]string, error) {
	cmd := r.command("diff-tree", "--stdin", "-r", "--root", "--name-only", "-z", "--no-renames", "--relative")
	var input strings.Builder
	changed := map[string][]string{}
	for _, c := range commits {
		input.WriteString(c.Hash + "\n")
		changed[c.Hash] = nil
	}
	var stderr bytes.Buffer
	cmd.Stdin = strings.NewReader(input.String())
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	var current string
	for _, word := range splitPaths(string(out)) {
		if _, isCommit := changed[word]; isCommit {
			current = word
		} else {
			changed[current] = append(changed[current], word)
		}
	}
	return changed, failure("diff-tree", err, stderr.String())
}
