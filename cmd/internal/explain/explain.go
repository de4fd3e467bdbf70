// Package explain answers why a file, or some lines of it, are as they are: by
// the commits that changed them, and the entries logged with those or about them.
//
// It needs no record and no git, gives what it can with either, and writes nothing.
package explain

import (
	"os"
	"path"
	"path/filepath"
	"slices"
	"sync"

	"scribe/cmd/internal/commits"
	"scribe/cmd/internal/lineage"
	"scribe/cmd/internal/links"
	"scribe/cmd/internal/record"
	"scribe/store/audit"
	"scribe/store/git"
	"scribe/store/logs"
	"scribe/store/text"
)

// Answer is what history and the record say of a target.
type Answer struct {
	Target  Target   // With the lines of its symbol.
	Changes []Change // The newest first. Their messages are not masked.
	Ignored []string // The commits that were passed over.
	Reasons []Reason // Those of each change in turn, and then those that only name the file.

	More    bool // The limit left some out.
	Shallow bool // The history stops short.
	Partial bool // Old files are missing, so a rename may have been taken for the start.
	NoGit   bool // There is no history to ask.

	Submodule string // The folder of another repository that holds the target. Its commits are not read.
}

// Reason is an entry that explains the target.
type Reason struct {
	audit.Reason
	Near         bool     // It speaks of what the changed lines do.
	Folded       bool     // It is bookkeeping, or one of many that are about something else.
	Brought      bool     // It is here only because it supersedes the one before.
	SupersededBy []string // The IDs of the entries that replace it.
}

// inquiry is one question, while it is being answered.
type inquiry struct {
	record.Record
	Answer

	finder  finder
	limit   int
	defined []string // The names of the definitions that hold the lines.

	graph func() (*links.Graph, error)
	about func() ([]logs.Entry, error)
}

// Why explains a target, whose path is from the workspace's root. It reads up to
// limit commits, and as many entries that name the file.
func Why(r record.Record, target Target, limit int) (Answer, error) {
	q := &inquiry{Record: r, Answer: Answer{Target: target}, limit: limit}
	q.graph = sync.OnceValues(func() (*links.Graph, error) { return links.Read(r.Workspace, r.Settings) })
	q.about = sync.OnceValues(func() ([]logs.Entry, error) { return entriesAbout(r, target.Path, limit) })

	// The logs are read while git walks the history. The steps that need them report a failure.
	var reading sync.WaitGroup
	defer reading.Wait()
	reading.Go(func() {
		_, _ = q.graph()
		_, _ = q.about()
	})

	for _, step := range []func() error{q.openHistory, q.findLines, q.findChanges, q.findReasons, q.arrange, q.link} {
		if err := step(); err != nil {
			return Answer{}, err
		}
	}
	return q.Answer, nil
}

func (q *inquiry) openHistory() (err error) {
	q.finder.repo = git.At(q.Workspace.Root())
	q.finder.onDisk = q.Workspace.Exists(q.Target.Path)

	head, hasHistory := commits.Head(q.finder.repo)
	q.finder.head = head
	q.NoGit = !hasHistory
	q.Submodule = q.submodule()
	if hasHistory {
		q.finder.history, err = lineage.Open(q.Workspace.Root())
	}
	return err
}

func (q *inquiry) submodule() string {
	for folder := path.Dir(q.Target.Path); folder != "."; folder = path.Dir(folder) {
		if _, err := os.Lstat(filepath.Join(q.Workspace.Root(), folder, ".git")); err == nil {
			return folder
		}
	}
	return ""
}

func (q *inquiry) findLines() error {
	if !q.Target.IsPart() {
		return nil
	}

	content, err := q.content()
	if err != nil {
		return err
	}
	if decoded, _, err := text.Decode(content); err == nil {
		content = decoded
	}
	q.Target, q.defined, err = q.Target.within(content)

	return err
}

// content reads the target's file, from HEAD if a sparse checkout leaves it out.
func (q *inquiry) content() ([]byte, error) {
	file := q.Target.Path
	if !q.finder.onDisk && q.finder.head != "" && q.LeftOut(file) != nil {
		if stored, err := q.finder.repo.Output("", "cat-file", "blob", "HEAD:./"+file); err == nil {
			return []byte(stored), nil
		}
	}

	if _, err := q.Workspace.Stat(file); err != nil {
		return nil, err
	}
	return q.Workspace.ReadFile(file)
}

func (q *inquiry) isFolder() bool {
	info, err := q.Workspace.Stat(q.Target.Path)
	return err == nil && info.IsDir()
}

func (q *inquiry) findChanges() (err error) {
	switch {
	case q.NoGit || q.Submodule != "":
	case q.Target.IsPart():
		q.Changes, q.Ignored, err = q.finder.ofLines(q.Target)
	default:
		q.Changes, err = q.finder.ofFile(q.Target.Path, q.isFolder(), q.limit)
	}

	q.Partial = q.finder.lacksFiles || q.finder.history.LacksFiles()
	q.Changes, q.More = latest(q.Changes, q.limit)
	return err
}

func (q *inquiry) findReasons() error {
	auditor, err := audit.New(q.Workspace, q.Settings)
	if err != nil {
		return err
	}
	defer auditor.Close()

	var changed []git.Commit
	formerly := map[string]string{}
	for _, change := range q.Changes {
		changed = append(changed, change.Commit.Commit)
		if change.Path != "" {
			formerly[change.Hash] = q.finder.fromRoot(change.Path)
		}
	}
	x, err := auditor.Explain(q.Target.Path, changed, formerly, q.limit)
	if err != nil {
		return err
	}

	q.More = q.More || x.More
	q.Shallow = x.Shallow
	for _, reason := range x.Reasons {
		reason.Names = reason.Names || links.IsAbout(reason.Entry, q.Target.Path)
		q.Reasons = append(q.Reasons, Reason{Reason: reason})
	}
	return q.addAbout()
}

// addAbout adds the entries that are about the file without spelling its name,
// as one about its folder is.
func (q *inquiry) addAbout() error {
	entries, err := q.about()
	q.More = q.More || len(entries) > q.limit

	for _, e := range entries[:min(len(entries), q.limit)] {
		if q.placeOf(e.ID) < 0 {
			q.Reasons = append(q.Reasons, Reason{Reason: audit.Reason{Entry: e, Names: true}})
		}
	}
	slices.SortStableFunc(q.Reasons, func(a, b Reason) int { return b.Time.Compare(a.Time) })

	return err
}

func (a *Answer) placeOf(id string) int {
	return slices.IndexFunc(a.Reasons, func(reason Reason) bool { return reason.ID == id })
}

// arrange puts the reasons in the order of their changes, and the likeliest of each first.
func (q *inquiry) arrange() error {
	byChange := map[string][]Reason{}
	var others []Reason
	for _, reason := range q.Reasons {
		if reason.With {
			byChange[reason.Commit] = append(byChange[reason.Commit], reason)
		} else {
			reason.Folded = isBookkeeping(reason.Entry)
			others = append(others, reason)
		}
	}

	hasSeveral := func(change Change) bool { return len(byChange[change.Hash]) > 1 && !q.isFolder() }
	if err := q.finder.addLines(q.Changes, q.Target.Path, hasSeveral); err != nil {
		return err
	}

	q.Reasons = nil
	for _, change := range q.Changes {
		about := subject{path: q.Target.Path, defined: q.defined, lines: change.lines}
		q.Reasons = append(q.Reasons, about.order(byChange[change.Hash])...)
	}
	q.Reasons = append(q.Reasons, others...)

	return nil
}
