// Package past reads the newest commits: their messages, and the files that
// they touched, under the names that those files have at HEAD.
//
// What git says of a commit never changes, so it is cached by the commit's hash.
// Which commits count is asked of git every time.
package past

import (
	"path"
	"strings"

	"scribe/cmd/internal/where/cache"
	"scribe/store"
	"scribe/store/git"
)

const (
	// Depth is how many commits are read.
	Depth = 5000

	// MaxFiles is the size past which a commit, such as an import or a reformatting, says nothing of one file.
	MaxFiles = 40

	// maxMessage is how many bytes of a message are kept, unless its subject is longer.
	maxMessage = 1000
)

// Commit is a commit that is no merge.
type Commit struct {
	Hash    string
	Message string
	Files   []string // Outside the record. None if it changed too many.
	Entries []string // The IDs of the entries that it added, if it is among the newest that did.

	item    string // As git.Repo.Ancestry gives it.
	renames []rename
	record  recordState
}

type rename struct {
	from, to string
}

// Read returns the newest commits, the newest first.
func Read(repo git.Repo, folder cache.Folder) ([]Commit, error) {
	items, err := repo.Ancestry(Depth)
	if err != nil {
		return nil, err
	}

	known := decode(folder.Read(cacheName, nil))
	var missing []string
	for _, item := range items {
		if _, found := known[item]; !found {
			missing = append(missing, item)
		}
	}
	if err := readMissing(repo, missing, known); err != nil {
		return nil, err
	}

	commits := make([]Commit, len(items))
	for i, item := range items {
		commits[i] = known[item]
	}
	readEntries := tieEntries(repo, commits)
	if len(missing) > 0 || readEntries {
		folder.Write(cacheName, encode(commits))
	}

	followRenames(commits)
	return commits, nil
}

func readMissing(repo git.Repo, items []string, into map[string]Commit) error {
	if len(items) == 0 {
		return nil
	}

	all, err := repo.ChangesOf(items)
	if err != nil {
		return err
	}
	if len(all) != len(items) {
		return store.Errorf("GIT_ERROR", "git could read only %d of %d commits", len(all), len(items))
	}

	// Where a shallow clone starts, every file looks new.
	isShallow := repo.IsShallow()
	for i, changes := range all {
		if isShallow && items[i] == changes.Hash {
			changes.Files = nil
		}
		into[items[i]] = summarize(items[i], changes)
	}
	return nil
}

func summarize(item string, changes git.Changes) Commit {
	commit := Commit{Hash: changes.Hash, Message: shorten(changes.Message), item: item, renames: findRenames(changes.Files)}
	for _, file := range changes.Files {
		if strings.HasPrefix(file.Path, store.Dir+"/") {
			commit.record = unread
		} else if file.Status != 'D' {
			commit.Files = append(commit.Files, file.Path)
		}
	}

	if len(commit.Files) > MaxFiles {
		commit.Files = nil
	}
	return commit
}

// shorten cuts at the end of a line, since half of a secret could not be masked.
func shorten(message string) string {
	var kept strings.Builder
	for line := range strings.Lines(message) {
		if kept.Len() > 0 && kept.Len()+len(line) > maxMessage {
			break
		}

		key, _, _ := strings.Cut(line, ": ")
		isTrailer := kept.Len() > 0 && strings.HasSuffix(strings.ToLower(key), "-by")
		if !isTrailer {
			kept.WriteString(line)
		}
	}
	return strings.TrimSpace(kept.String())
}

// findRenames pairs an added file with the one deleted file that has its content, or else its name.
// Git's own search compares contents, which is slow and which a partial clone cannot do.
func findRenames(files []git.FileChange) []rename {
	deleted := map[string][]string{}
	for _, file := range files {
		if file.Status == 'D' {
			for _, key := range renameKeys(file) {
				deleted[key] = append(deleted[key], file.Path)
			}
		}
	}

	var renames []rename
	for _, file := range files {
		if file.Status != 'A' || len(deleted) == 0 {
			continue
		}

		for _, key := range renameKeys(file) {
			if len(deleted[key]) == 1 {
				renames = append(renames, rename{from: deleted[key][0], to: file.Path})
				break
			}
		}
	}
	return renames
}

func renameKeys(file git.FileChange) []string {
	name := path.Base(file.Path)
	return []string{file.Blob, "/" + strings.TrimSuffix(name, path.Ext(name))}
}

// followRenames gives each file its newest name.
func followRenames(commits []Commit) {
	newest := map[string]string{}
	nameOf := func(file string) string {
		if name, found := newest[file]; found {
			return name
		}
		return file
	}

	for _, commit := range commits {
		for i, file := range commit.Files {
			commit.Files[i] = nameOf(file)
		}
		for _, r := range commit.renames {
			newest[r.from] = nameOf(r.to)
		}
	}
}
