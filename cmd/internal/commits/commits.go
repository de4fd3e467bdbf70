// Package commits reads commits together with what their authors wrote in them.
//
// A message can come with any clone. Show a commit only after Masked.
package commits

import (
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"time"

	"scribe/store/git"
	"scribe/store/text"
)

// Commit is a commit and its message.
type Commit struct {
	git.Commit
	Body    string // Without its trailers.
	IsMerge bool
	Path    string // With --name-only, the first file listed, from the top of the work tree.

	committed string // When, in seconds. Time is when it was written.
}

// Head returns the commit that is checked out, or "" before the first. It
// reports false outside a repository, and where git is not installed.
func Head(repo git.Repo) (hash string, hasHistory bool) {
	if _, err := exec.LookPath("git"); err != nil {
		return "", false
	}

	hash, err := repo.Head()
	return hash, err == nil
}

// Log returns the commits that "git log" chooses with the arguments.
func Log(repo git.Repo, args ...string) ([]Commit, error) {
	return read(repo, "", args...)
}

// Named returns the commits with some hashes, the newest first.
func Named(repo git.Repo, hashes []string) ([]Commit, error) {
	if len(hashes) == 0 {
		return nil, nil
	}
	found, err := read(repo, strings.Join(hashes, "\n")+"\n", "--no-walk=sorted", "--stdin", "--")

	for rest := found; len(rest) > 0 && err == nil; {
		count := 1
		for count < len(rest) && rest[count].committed == rest[0].committed {
			count++
		}
		if count > 1 {
			err = sortByAncestry(repo, rest[:count])
		}
		rest = rest[count:]
	}
	return found, err
}

// sortByAncestry orders commits of one second, such as those of a rebase, so that each comes before its parents.
func sortByAncestry(repo git.Repo, tied []Commit) error {
	var hashes strings.Builder
	for _, c := range tied {
		hashes.WriteString(c.Hash + "\n")
	}

	order, err := repo.Output(hashes.String(), "rev-list", "--date-order", "--max-age="+tied[0].committed, "--stdin", "--")
	slices.SortStableFunc(tied, func(a, b Commit) int { return strings.Index(order, a.Hash) - strings.Index(order, b.Hash) })

	return err
}

func read(repo git.Repo, input string, args ...string) ([]Commit, error) {
	// No message holds a NUL, and no path is empty, so an empty field announces a commit.
	const format = "--format=%x00%H%n%P%n%ct%n%at%n%an%n%s%n%b"
	out, err := repo.Output(input, append([]string{"log", "-z", format}, args...)...)
	if err != nil {
		return nil, err
	}

	var found []Commit
	isAnnounced := false
	for field := range strings.SplitSeq(out, "\x00") {
		switch {
		case field == "":
		case isAnnounced:
			found = append(found, parse(field))
		case len(found) > 0 && found[len(found)-1].Path == "":
			found[len(found)-1].Path = strings.TrimPrefix(field, "\n")
		}
		isAnnounced = field == ""
	}
	return found, nil
}

func parse(record string) Commit {
	next := func() (line string) {
		line, record, _ = strings.Cut(record, "\n")
		return line
	}

	var c Commit
	c.Hash = next()
	c.Parent, _, c.IsMerge = strings.Cut(next(), " ")
	c.committed = next()
	seconds, _ := strconv.ParseInt(next(), 10, 64) // Git takes a broken time for 1970 too.
	c.Time = time.Unix(seconds, 0).UTC()
	c.Author = next()
	c.Subject = next()
	c.Body = WithoutTrailers(record)

	return c
}

// Masked returns the commit with its secrets masked, to be shown.
func (c Commit) Masked() Commit {
	c.Author = text.MaskSecrets(c.Author)
	c.Subject = text.MaskSecrets(c.Subject)
	c.Body = text.MaskSecrets(c.Body)

	return c
}
