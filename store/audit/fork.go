package audit

import (
	"time"

	"scribe/store/internal/history"
)

// These bound the search for where work began. Past them, an honest entry may get a notice.
const (
	mostCommitsRead = 1000
	mostBranches    = 40
)

// forks finds the commits of a base's history from which later work started.
//
// A merge moves the merge base past the entries that a branch already had, so
// those can only be held against the commit that the branch first left.
type forks struct {
	repo     *history.Repository
	base     string
	seen     map[string]bool
	branches int
	earliest time.Time
}

// forkTime returns the time of the base, or that of an earlier commit from which
// work started that HEAD has merged. A shallow clone may lack those, and is not searched.
// A read that fails in the search is left to the repository's Failure.
func forkTime(repo *history.Repository, base string) (time.Time, error) {
	commit, err := repo.Commit(base)
	if err != nil || repo.IsShallow() {
		return commit.Time, err
	}
	head, err := repo.Head()
	if err != nil {
		return time.Time{}, err
	}

	f := forks{repo: repo, base: base, seen: map[string]bool{}, earliest: commit.Time}
	f.descend(head, base)
	return f.earliest, nil
}

// descend follows a line of commits down to where it meets the base's history, or to a merge.
func (f *forks) descend(id, meeting string) {
	for id != meeting && !f.seen[id] && len(f.seen) < mostCommitsRead {
		f.seen[id] = true
		commit, err := f.repo.Commit(id)
		if err != nil {
			return
		}

		if len(commit.Parents) != 1 {
			for _, parent := range commit.Parents {
				f.followBranch(parent)
			}
			return
		}
		id = commit.Parents[0]
	}
}

func (f *forks) followBranch(tip string) {
	if f.branches++; f.branches > mostBranches {
		return
	}
	meeting, err := f.repo.MergeBase(f.base, tip)
	if err != nil {
		return
	}

	if commit, err := f.repo.Commit(meeting); err == nil && commit.Time.Before(f.earliest) {
		f.earliest = commit.Time
	}
	f.descend(tip, meeting)
}
