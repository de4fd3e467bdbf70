package git

import (
	"time"

	"scribe/store/internal/history"
	"scribe/store/internal/layout"
)

// ChangedOnBranch lists the files below the folder that have changed since this
// branch left the main one, committed or not. Before the first commit there are none.
func (r Repo) ChangedOnBranch() ([]string, error) {
	return read(r, func(repo *history.Repository) ([]string, error) {
		head, err := repo.Head()
		if err != nil || head == "" {
			return nil, err
		}

		changed, err := repo.ChangedSince(branchPoint(repo, head))
		return layout.Below(repo.Relative(r.dir), changed), err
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
