package links

import (
	"scribe/store"
	"scribe/store/logs"
)

// NoBranch is the branch of a detached HEAD, and of a workspace outside git.
const NoBranch = "HEAD"

// HandOff is what someone said should be done next.
type HandOff struct {
	Text   string
	Branch string // That it was left on.
	Entry  logs.Entry
}

// HandOffFields returns the metadata of a hand-off that is left on a branch.
func HandOffFields(text, branch string) []logs.Field {
	return []logs.Field{{Key: NextKey, Value: text}, {Key: BranchKey, Value: branch}}
}

// HandOffOf returns the hand-off that an entry leaves, if it leaves one.
func HandOffOf(e logs.Entry) (HandOff, bool) {
	text, _ := e.Meta.Get(NextKey)
	branch, _ := e.Meta.Get(BranchKey)
	return HandOff{Text: text, Branch: branch, Entry: e}, text != "" && branch != ""
}

// HandOffs reads the hand-offs that stand on a branch, as StandingOn gives them.
// The branch is that of projects.Registry.Branch.
func HandOffs(w *store.Workspace, set logs.Set, branch string) ([]HandOff, error) {
	entries, err := all(w, set, HasKey(BranchKey))
	return StandingOn(branch, entries), err
}

// StandingOn returns the hand-offs that stand on a branch, among entries that
// come the newest first. The first is the one to lead with.
//
// That is the branch's own latest. After it comes the latest of each other branch
// that is newer still: a merge brought it, and it replaces nothing here. A branch
// with none of its own, such as one just cut or one that a squash has just filled,
// takes the latest of any branch. So does a detached HEAD.
func StandingOn(branch string, entries []logs.Entry) []HandOff {
	var newer []HandOff
	seen := map[string]bool{}
	for _, e := range entries {
		h, ok := HandOffOf(e)
		if !ok || seen[h.Branch] {
			continue
		}
		if h.Branch == branch && branch != NoBranch {
			return append([]HandOff{h}, newer...)
		}
		seen[h.Branch] = true
		newer = append(newer, h)
	}
	return newer[:min(len(newer), 1)]
}
