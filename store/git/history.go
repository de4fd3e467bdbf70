package git

import (
	"errors"
	"strconv"
	"strings"
	"time"

	"scribe/store"
	"scribe/store/internal/checkout"
	"scribe/store/internal/history"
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
	return read(r, func(repo *history.Repository) (string, error) { return repo.Resolve(revision) })
}

// Head returns the commit that is checked out, or "" on a branch that has none yet.
func (r Repo) Head() (string, error) {
	return read(r, (*history.Repository).Head)
}

// Merging returns the commit that is being merged, or "".
//
// Deprecated: scribe has no use for it, and it was never meant to be public.
func (r Repo) Merging() string {
	merged, _ := read(r, func(repo *history.Repository) ([]string, error) { return repo.Merging(), nil })
	if len(merged) == 0 {
		return ""
	}
	return merged[0]
}

// MergeBase returns the commit at which the histories of two revisions part.
func (r Repo) MergeBase(revision, other string) (string, error) {
	return read(r, func(repo *history.Repository) (string, error) { return repo.MergeBase(revision, other) })
}

// IsShallow reports whether the clone lacks the older commits.
func (r Repo) IsShallow() bool {
	isShallow, _ := read(r, func(repo *history.Repository) (bool, error) { return repo.IsShallow(), nil })
	return isShallow
}

// neutralSettings undoes the settings that change what log, diff and blame
// print, or that can make them fail.
func neutralSettings() []string {
	return []string{
		"color.diff=never",
		"color.ui=never",
		"diff.algorithm=myers",
		"diff.autoRefreshIndex=true",
		"diff.ignoreSubmodules=none",
		"diff.indentHeuristic=true",
		"diff.orderFile=/dev/null", // Git for Windows knows this name too.
		"diff.relative=false",
		"diff.renameLimit=1000",
		"diff.renames=true",
		"diff.suppressBlankEmpty=false",
		"i18n.logOutputEncoding=UTF-8",
		"log.date=default",
		"log.follow=false",
		"log.mailmap=false",
		"log.showRoot=true",
		"log.showSignature=false",
	}
}

// Output returns what a git command prints for some input, less the final line
// end. The user's settings for log, diff and blame do not change it. The verb
// comes first among the arguments.
func (r Repo) Output(input string, args ...string) (string, error) {
	if len(args) == 0 {
		return "", store.Invalid("git needs a command to run")
	}

	var words []string
	for _, setting := range neutralSettings() {
		words = append(words, "-c", setting)
	}
	words = append(words, args[0])
	if args[0] == "blame" {
		// No setting empties the list in blame.ignoreRevsFile, and blame fails if a file of it is absent.
		words = append(words, "--no-ignore-revs-file", "--no-textconv")
	}

	out, err := history.Run(r.dir, input, append(words, args[1:]...)...)
	if failure, ok := errors.AsType[*store.Error](err); ok {
		failure.Message = strings.Replace(failure.Message, "git -c failed", "git "+args[0]+" failed", 1)
	}
	return out, err
}

// Log returns commits, the newest first, as "git log" chooses them.
func (r Repo) Log(args ...string) ([]Commit, error) {
	out, err := r.Output("", append([]string{"log", "--no-patch", "-z", "--format=%H%n%P%n%at%n%an%n%s"}, args...)...)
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
	out, err := r.Output("", "blame", "--porcelain", "-L", strconv.Itoa(line)+",+1", "--", file)
	hash, _, _ := strings.Cut(out, " ")
	if strings.Trim(hash, "0") == "" {
		hash = ""
	}
	return hash, err
}

// Changed lists the files that "git diff" finds different with the arguments.
// A renamed file is listed under both its names.
func (r Repo) Changed(args ...string) ([]string, error) {
	out, err := r.Output("", append([]string{"diff", "--name-only", "-z", "--no-renames", "--no-ext-diff", "--relative"}, args...)...)
	return checkout.SplitPaths(out), err
}

// Untracked lists the files that git neither tracks nor ignores.
func (r Repo) Untracked(pathspecs ...string) ([]string, error) {
	return r.paths(append([]string{"ls-files", "-z", "--others", "--exclude-standard", "--"}, pathspecs...)...)
}

// Below lists the files below a folder of a commit, or of the index if commit
// is empty.
//
// Deprecated: scribe has no use for it, and it was never meant to be public.
func (r Repo) Below(commit, dir string) ([]string, error) {
	if commit == "" {
		return r.paths("ls-files", "-z", "--", Literal(dir))
	}
	return r.paths("ls-tree", "-r", "-z", "--name-only", commit, "--", "./"+dir)
}

// ChangedBy lists, for each of the commits, the files in which it differs from
// its parent. A merge has none.
//
// Deprecated: scribe has no use for it, and it was never meant to be public.
func (r Repo) ChangedBy(commits []Commit) (map[string][]string, error) {
	var input strings.Builder
	changed := map[string][]string{}
	for _, c := range commits {
		input.WriteString(c.Hash + "\n")
		changed[c.Hash] = nil
	}

	out, err := r.Output(input.String(), "diff-tree", "--stdin", "-r", "--root", "--name-only", "-z", "--no-renames", "--relative")

	var current string
	for _, word := range checkout.SplitPaths(out) {
		if _, isCommit := changed[word]; isCommit {
			current = word
		} else {
			changed[current] = append(changed[current], word)
		}
	}
	return changed, err
}
