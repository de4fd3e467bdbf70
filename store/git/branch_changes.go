package git

import (
	"os"
	"slices"
	"strings"
	"time"

	"scribe/store/internal/checkout"
	"scribe/store/internal/history"
)

// hugeIndex is the size, of about 20,000 files, from which looking at each file
// for edits takes longer than mapping them all.
const hugeIndex = 2 << 20

// ChangedOnBranch lists the files below the folder that have changed since this
// branch left the main one, committed or not. In a huge repository it leaves out
// the changes that are not staged. Before the first commit there are none.
func (r Repo) ChangedOnBranch() ([]string, error) {
	return read(r, func(repo *history.Repository) ([]string, error) {
		head, err := repo.Head()
		if err != nil || head == "" {
			return nil, err
		}

		var changed []string
		base := branchPoint(repo, head)
		if info, statErr := os.Stat(repo.IndexFile); statErr == nil && info.Size() > hugeIndex {
			_, changed, err = repo.Staged(base)
		} else {
			changed, err = repo.ChangedSince(base)
		}
		return r.fromFolder(repo.Checkout, changed), err
	})
}

// branchPoint returns the latest commit that head shares with a main branch, or head if it shares none.
func branchPoint(repo *history.Repository, head string) string {
	point := head
	var latest time.Time
	for _, name := range []string{"main", "master", "trunk", "develop", "origin/HEAD", "origin/main", "origin/master"} {
		tip, err := repo.Resolve(name)
		if err != nil {
			continue
		}
		if tip == head {
			return head
		}

		base, err := repo.MergeBase(tip, head)
		if err != nil {
			continue
		}
		if commit, err := repo.Commit(base); err == nil && commit.Time.After(latest) {
			point = base
			latest = commit.Time
		}
	}
	return point
}

// fromFolder keeps those of the work tree's paths that lie below the folder, and makes them relative to it.
func (r Repo) fromFolder(found checkout.Checkout, paths []string) []string {
	prefix := found.Relative(r.dir) + "/"
	if prefix == "./" {
		return paths
	}

	paths = slices.DeleteFunc(paths, func(path string) bool { return !strings.HasPrefix(path, prefix) })
	for i, path := range paths {
		paths[i] = path[len(prefix):]
	}
	return paths
}
