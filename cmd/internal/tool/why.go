package tool

import (
	"cmp"
	"strconv"
	"strings"

	"scribe/store"
	"scribe/store/audit"
	"scribe/store/git"
)

// WhyRequest asks what the record says of a file.
type WhyRequest struct {
	Common
	Path  string `json:"path" arg:"required" doc:"PATH or PATH:LINE"`
	Line  int    `json:"line"`
	Limit *int   `json:"limit" doc:"Commits to read; default 50"`
}

// Reason is an entry that explains a file.
type Reason struct {
	Entry
	Names  bool   `json:"names_file"`
	With   bool   `json:"changed_with"`     // It was logged along with a change to the file.
	Commit string `json:"commit,omitempty"` // That change's, once it is committed.
}

// WhyResult is the entries and commits that explain a file, the newest first.
type WhyResult struct {
	Reply
	Path    string       `json:"path"`
	Line    int          `json:"line,omitempty"`
	Entries []Reason     `json:"entries"`
	Commits []git.Commit `json:"commits"`
	More    bool         `json:"truncated"`
}

func why(c *call, r *WhyRequest) (*WhyResult, error) {
	result := &WhyResult{Line: r.Line, Entries: []Reason{}}
	name := r.Path
	limit := *cmp.Or(r.Limit, new(50))
	for range 2 { // A compiler's PATH:LINE:COLUMN will do too.
		at := strings.LastIndexByte(name, ':')
		if at <= 0 || c.workspace.Exists(name) {
			break
		}
		if line, err := strconv.Atoi(name[at+1:]); err == nil {
			name = name[:at]
			result.Line = cmp.Or(line, -1)
		} else if first, _, isRange := strings.Cut(name[at+1:], "-"); isRange && c.workspace.Exists(name[:at]) {
			return nil, store.Invalid("why takes one line, not the range %s", name[at+1:]).
				WithHint("ask for line %s, or the whole file", first)
		}
	}
	if result.Line < 0 || limit < 1 {
		return nil, store.Invalid("the line and the limit count from 1")
	}
	var err error
	if result.Path, err = c.workspace.Resolve(name); err != nil {
		return nil, err
	}
	x, err := audited(c, func(a *audit.Auditor) (audit.Explanation, error) { return a.Why(result.Path, result.Line, limit) })
	if err != nil {
		return nil, err
	}
	result.Commits = x.Commits
	result.More = x.More
	room := c.room(maxReplyBytes)
	for _, reason := range x.Reasons {
		entry := NewEntry(reason.Entry)
		if c.session.Server {
			entry = summarized(reason.Entry)
			if !room.take(2 * len(entry.Line)) {
				c.warn("the reply stops after %d of %d entries; scribe why shows them all", len(result.Entries), len(x.Reasons))
				result.More = true
				break
			}
		}
		result.Entries = append(result.Entries, Reason{
			Entry:  entry,
			Names:  reason.Names,
			With:   reason.With,
			Commit: reason.Commit,
		})
	}
	if x.More {
		c.warn("there is more than the latest %d; raise the limit (-n) to see it", limit)
	}
	if x.Shallow {
		c.warn("this clone is shallow, so older entries cannot be tied to their commits; git fetch --unshallow brings the history")
	}
	if x.NoGit {
		c.warn("there is no git history here, so only entries that name the file are shown")
	}
	return result, nil
}
