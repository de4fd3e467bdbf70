package history

import (
	"cmp"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"scribe/store"
)

// Head returns the commit that is checked out, or "" on a branch that has none yet.
func (r *Repository) Head() (string, error) {
	return ask(r, reader.head)
}

// Resolve returns the commit that a revision names.
func (r *Repository) Resolve(revision string) (string, error) {
	if revision == "" || revision[0] == '-' {
		return "", store.Invalid("%q is not a revision", revision)
	}

	id, err := ask(r, func(from reader) (string, error) { return from.resolve(revision) })
	if !errors.Is(err, errUnknownRevision) {
		return id, err
	}

	if start, _, isRange := strings.Cut(revision, ".."); isRange {
		return "", store.Invalid("%q is a range, and one revision is needed", revision).
			WithHint("give %s alone", cmp.Or(start, "its start"))
	}
	if r.IsShallow() {
		return "", Shallow(revision, "this clone is shallow and does not have "+revision)
	}
	return "", store.Errorf("UNKNOWN_REVISION", "git knows no commit %q here", revision).
		WithHint("check the name, or run %s", fetchOf(revision, ""))
}

// MergeBase returns the first of the MergeBases.
func (r *Repository) MergeBase(revision, other string) (string, error) {
	bases, err := r.MergeBases(revision, other)
	if err != nil {
		return "", err
	}
	return bases[0], nil
}

// MergeBases returns the commits at which the histories of two revisions part,
// the newest first. There are several where each has merged the other.
func (r *Repository) MergeBases(revision, other string) ([]string, error) {
	a, err := r.Resolve(revision)
	if err != nil {
		return nil, err
	}
	b, err := r.Resolve(other)
	if err != nil {
		return nil, err
	}

	bases, err := ask(r, func(from reader) ([]string, error) { return from.mergeBases(a, b) })
	switch {
	case !errors.Is(err, errNoMergeBase):
		return bases, err
	case r.IsShallow():
		return nil, Shallow(revision, "this clone is shallow, and its history stops before "+other+" meets "+revision)
	}
	return nil, store.Errorf("NO_MERGE_BASE", "%s and %s have no history in common", other, revision)
}

// MergeHeads returns the other sides of a merge that has stopped before its commit.
func (r *Repository) MergeHeads() []string {
	listed, _ := os.ReadFile(filepath.Join(r.GitDir, "MERGE_HEAD")) // Without it, no merge has stopped.
	return strings.Fields(string(listed))
}

// Merging returns the commits that are being merged. While the hook
// pre-merge-commit runs, git names them only in its variables.
func (r *Repository) Merging() []string {
	ids := r.MergeHeads()
	for _, pair := range os.Environ() {
		name, _, _ := strings.Cut(pair, "=")
		if id, ok := strings.CutPrefix(name, "GITHEAD_"); ok {
			ids = append(ids, id)
		}
	}

	slices.Sort(ids)
	return slices.DeleteFunc(slices.Compact(ids), func(id string) bool { return !isHex(id) })
}

// IsShallow reports whether the clone lacks the older commits.
func (r *Repository) IsShallow() bool {
	info, err := os.Stat(filepath.Join(r.CommonDir, "shallow"))
	return err == nil && info.Size() > 0
}

// Shallow returns the error for a revision that a shallow clone cannot reach.
func Shallow(revision, message string) error {
	return store.Errorf("SHALLOW_CLONE", "%s", message).
		WithHint("%s (in GitHub Actions, check out with fetch-depth: 0)", fetchOf(revision, " --unshallow"))
}

// fetchOf returns the command that brings a revision, also to a clone that was
// made of one branch only.
func fetchOf(revision, option string) string {
	name, _ := cutSuffixes(revision)
	fetch := "git fetch" + option + " origin"

	if branch, ok := strings.CutPrefix(strings.TrimPrefix(name, "refs/remotes/"), "origin/"); ok {
		return fetch + " " + branch + ":refs/remotes/origin/" + branch
	}
	if name == "HEAD" || (len(name) >= 7 && isHex(name)) {
		return fetch
	}
	return fetch + " " + name + ":" + name
}

// cutSuffixes parts "main~2^2" into "main" and the way from there.
func cutSuffixes(revision string) (name, suffixes string) {
	at := strings.IndexAny(revision+"~", "~^")
	return revision[:at], revision[at:]
}

func isHex(text string) bool {
	return text != "" && strings.Trim(text, "0123456789abcdef") == ""
}
