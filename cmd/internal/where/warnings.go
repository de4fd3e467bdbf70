package where

import (
	"fmt"

	"scribe/cmd/internal/where/index"
	"scribe/cmd/internal/wording"
	"scribe/store/git"
)

// warnings says what an answer had to do without.
func warnings(t *task, repo git.Repo, historyErr error, files fileList) []string {
	var all []string
	if t.isCut {
		all = append(all, fmt.Sprintf("only the task's first %d different words count", maxWords))
	}

	switch {
	case !repo.Exists():
		all = append(all, "there is no git history here, so files are ranked by their content only")
	case historyErr != nil:
		cause := wording.OneLine(historyErr.Error(), 200)
		all = append(all, "git's history cannot be read, so files are ranked by their content only: "+cause)
	case repo.IsShallow():
		all = append(all, "this clone is shallow, so older commits do not count; git fetch --unshallow brings them")
	}

	var unreadable []string
	for i := range files {
		if files[i].State == index.Unreadable {
			unreadable = append(unreadable, files[i].Path)
		}
	}
	if len(unreadable) > 0 {
		first := wording.OneLine(unreadable[0], 200)
		all = append(all, fmt.Sprintf("%s could not be read, such as %s", wording.Count(len(unreadable), "file"), first))
	}
	return all
}
