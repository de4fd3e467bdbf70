package past

import (
	"scribe/store"
	"scribe/store/git"
	"scribe/store/logs"
)

// entryDepth is how many commits have their entries read. Each costs a diff of its logs.
const entryDepth = 200

// recordState says what is known of a commit's change to the record.
type recordState uint8

const (
	untouched recordState = iota
	unread
	read
)

// tieEntries gives the newest commits that changed both the record and other
// files their entries. It reports whether it had to read any.
func tieEntries(repo git.Repo, commits []Commit) bool {
	var wanted []*Commit
	var items []string

	left := entryDepth
	for i := range commits {
		commit := &commits[i]
		if commit.record == untouched || len(commit.Files) == 0 {
			continue
		}

		left--
		if left < 0 { // The cache may know more, but the answer must not depend on it.
			commit.record = unread
			commit.Entries = nil
		} else if commit.record == unread {
			wanted = append(wanted, commit)
			items = append(items, commit.item)
		}
	}
	if len(wanted) == 0 {
		return false
	}

	added, err := repo.LinesAddedBy(items, store.Dir)
	if err != nil {
		return false // A partial clone lacks the old logs. Their entries still count for the files that they name.
	}

	for _, commit := range wanted {
		commit.record = read
		for _, line := range added[commit.Hash] {
			if e, isEntry := logs.Parse([]byte(line)); isEntry {
				commit.Entries = append(commit.Entries, e.ID)
			}
		}
	}
	return true
}
