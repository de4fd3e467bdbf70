package tool

import (
	"slices"

	"scribe/cmd/internal/explain"
	"scribe/store"
	"scribe/store/files"
	"scribe/store/git"
)

// WhyRequest asks what history and the record say of a file.
type WhyRequest struct {
	Common
	Path  string `json:"path" arg:"required" doc:"PATH[:LINE|:A-B|:SYMBOL]"`
	Line  int    `json:"line"`
	Limit *int   `json:"limit" doc:"Commits to read; default 50"`
	All   bool   `json:"all" doc:"Fold nothing"`
}

// Reason is an entry that explains a file.
type Reason struct {
	Entry
	Names   bool   `json:"names_file"`
	With    bool   `json:"changed_with"`           // It was logged along with a change to the file.
	Commit  string `json:"commit,omitempty"`       // That change's, once it is committed.
	Near    bool   `json:"near_change,omitempty"`  // It speaks of what the changed lines do.
	Folded  bool   `json:"folded,omitempty"`       // Text only counts it.
	Brought bool   `json:"as_successor,omitempty"` // It is here only because it supersedes one above it.
}

// Change is a commit that changed a file.
type Change struct {
	git.Commit
	Body string `json:"body,omitempty"`
	Role string `json:"role,omitempty"`       // What it did to the lines: wrote, moved or reformatted.
	From string `json:"moved_from,omitempty"` // If that is another file.
}

// WhyResult is the commits that explain a file, the newest first, and the entries of each in turn.
type WhyResult struct {
	Reply
	Path        string   `json:"path"`
	Line        int      `json:"line,omitempty"`
	EndLine     int      `json:"end_line,omitempty"` // Unless it is Line.
	Symbol      string   `json:"symbol,omitempty"`
	Entries     []Reason `json:"entries"`
	Commits     []Change `json:"commits"`
	Ignored     []string `json:"ignored_commits,omitempty"`
	Uncommitted bool     `json:"uncommitted,omitempty"` // The work tree has changed it.
	More        bool     `json:"truncated"`

	All bool `json:"-"` // Nothing is to be shortened.
}

func why(c *call, r *WhyRequest) (*WhyResult, error) {
	limit := valueOr(r.Limit, 50)
	if r.Line < 0 || limit < 1 {
		return nil, store.Invalid("the line and the limit count from 1")
	}
	target, err := r.target(c.workspace)
	if err != nil {
		return nil, err
	}
	if r.Line > 0 && r.Line != target.First {
		c.warn("line %d is not used, since the path names a part of the file itself", r.Line)
	}

	answer, err := explain.Why(c.opened(), target, limit)
	if err != nil {
		return nil, err
	}
	warnOfGaps(c, answer, limit)

	result := &WhyResult{
		Path:    answer.Target.Path,
		Line:    answer.Target.First,
		Symbol:  answer.Target.Symbol,
		Ignored: answer.Ignored,
		More:    answer.More,
		All:     r.All,
	}
	if answer.Target.Last > answer.Target.First {
		result.EndLine = answer.Target.Last
	}
	result.addChanges(c, answer.Changes)
	result.addReasons(c, answer.Reasons)

	return result, nil
}

// warnOfGaps says what an answer had to do without.
func warnOfGaps(c *call, answer explain.Answer, limit int) {
	if answer.More {
		c.warn("there is more than the latest %d; raise the limit (-n) to see it", limit)
	}
	if answer.Shallow {
		c.warn("this clone is shallow, so its oldest commit stands for all before it; git fetch --unshallow brings the history")
	}
	if answer.Partial {
		c.warn("git cannot read some old files of this clone, so the history may stop at a rename")
	}
	if answer.NoGit {
		c.warn("there is no git history here, so only entries that name the file are shown")
	}
	if answer.Submodule != "" {
		c.warn("%s is a repository of its own; run scribe why inside it to see its commits", answer.Submodule)
	}
}

func (r *WhyRequest) target(w *store.Workspace) (explain.Target, error) {
	target, err := explain.ParseTarget(r.Path, w.Exists)
	if err != nil {
		return target, err
	}

	if !target.IsPart() {
		target.First = r.Line
		target.Last = r.Line
	}
	if target.Path, err = w.Resolve(target.Path); err != nil {
		return target, err
	}
	if stored, err := files.Guard(w, target.Path); err == nil {
		target.Path = stored // In the Unicode form that the disk has.
	}

	return target, nil
}

// addChanges gives the commits half of a reply's room.
func (r *WhyResult) addChanges(c *call, changes []explain.Change) {
	const longestBody = 2000
	const bytesPerCommit = 150
	room := c.room(maxReplyBytes / 2)

	r.Commits = []Change{}
	for _, change := range changes {
		if change.Hash == "" {
			r.Uncommitted = true
			continue
		}

		commit := change.Masked()
		if c.session.Server {
			commit.Subject = Clip(commit.Subject, longestBody)
			commit.Body = Clip(commit.Body, longestBody)
		}
		if !room.take(bytesPerCommit + len(commit.Author) + len(commit.Subject) + len(commit.Body)) {
			c.warn("the reply stops after %d commits; scribe why shows them all", len(r.Commits))
			r.More = true
			return
		}
		r.Commits = append(r.Commits, Change{Commit: commit.Commit, Body: commit.Body, Role: change.Role, From: change.From})
	}
}

// addReasons gives the folded entries only the room that the others leave.
func (r *WhyResult) addReasons(c *call, reasons []explain.Reason) {
	room := c.room(maxReplyBytes / 2)
	r.Entries = make([]Reason, len(reasons))

	for _, folded := range []bool{false, true} {
		for i, reason := range reasons {
			if reason.Folded != folded {
				continue
			}
			if entry := r.reasonOf(c, reason); room.take(2 * len(entry.Line)) {
				r.Entries[i] = entry
			}
		}
	}

	r.Entries = slices.DeleteFunc(r.Entries, func(reason Reason) bool { return reason.ID == "" })
	if len(r.Entries) < len(reasons) {
		c.warn("the reply stops after %d of %d entries; scribe why shows them all", len(r.Entries), len(reasons))
		r.More = true
	}
}

func (r *WhyResult) reasonOf(c *call, reason explain.Reason) Reason {
	entry := NewEntry(reason.Entry)
	if c.session.Server {
		entry = summarized(reason.Entry)
	}
	entry.SupersededBy = reason.SupersededBy

	return Reason{
		Entry:   entry,
		Names:   reason.Names,
		With:    reason.With,
		Commit:  reason.Commit,
		Near:    reason.Near,
		Folded:  reason.Folded && !r.All,
		Brought: reason.Brought,
	}
}
