package audit

import (
	"bytes"
	"cmp"
	"math"
	"path"
	"runtime"
	"slices"
	"strconv"
	"sync"
	"time"

	"scribe/store"
	"scribe/store/git"
	"scribe/store/logs"
)

// Reason is an entry that explains a file.
type Reason struct {
	logs.Entry
	Names  bool   // It names the file.
	With   bool   // It was logged along with a change to the file.
	Commit string // That change's commit; empty if it is not committed yet.
}

// Explanation is what the record says of a file.
type Explanation struct {
	Reasons []Reason     // The newest first.
	Commits []git.Commit // Those that changed the file or the line, the newest first.
	More    bool         // The limit left some out.
	Shallow bool         // The history stops short.
	NoGit   bool         // There is no history to ask.

	seen map[string]bool
}

// Why explains a file or folder, or one line of a file if line is not 0. It
// reads up to limit commits, and as many entries that name the file.
func (a *Auditor) Why(file string, line, limit int) (Explanation, error) {
	x := Explanation{Commits: []git.Commit{}, seen: map[string]bool{}}
	if line > 0 {
		content, err := a.workTree().read(file)
		if count := len(slices.Collect(bytes.Lines(content))); err == nil && line > count {
			err = store.Errorf("LINE_NOT_FOUND", "%s has no line %d: its last is %d", file, line, count)
		}
		if err != nil {
			return x, err
		}
	}
	head, err := a.repo.Head()
	x.NoGit = err != nil
	if !x.NoGit {
		if err := a.explainChanges(&x, head, file, line, limit); err != nil {
			return x, err
		}
	}
	for i := range x.Reasons {
		x.Reasons[i].Names = names(x.Reasons[i].Entry, file)
	}
	if err := a.explainMentions(&x, file, limit); err != nil {
		return x, err
	}
	slices.SortStableFunc(x.Reasons, func(p, q Reason) int { return q.Time.Compare(p.Time) })
	if len(x.Reasons)+len(x.Commits) == 0 && !a.workspace.Exists(file) {
		return x, store.Errorf("FILE_NOT_FOUND", "there is no %s, and neither the log nor git's history knows of one", file)
	}
	return x, nil
}

func (a *Auditor) explainChanges(x *Explanation, head, file string, line, limit int) error {
	uncommitted, err := a.findCommits(x, head, file, line, limit)
	if err != nil {
		return err
	}
	if uncommitted {
		s, err := a.workSpan(head)
		if err != nil {
			return err
		}
		added, err := a.addedBy(s, time.Now())
		x.take(added, "")
		if err != nil {
			return err
		}
	}
	commits := slices.DeleteFunc(slices.Clone(x.Commits), func(c git.Commit) bool {
		// Where a shallow clone starts, every entry looks new.
		isStart := c.Parent == "" && a.repo.IsShallow()
		x.Shallow = x.Shallow || isStart
		return isStart
	})
	added, err := a.addedByEach(commits)
	for i, entries := range added {
		x.take(entries, commits[i].Hash)
	}
	return err
}

// addedByEach reads the commits on all cores, each with a git process of its own.
func (a *Auditor) addedByEach(commits []git.Commit) ([][]Located, error) {
	changed, err := a.repo.ChangedBy(commits)
	if err != nil {
		return nil, err
	}
	added := make([][]Located, len(commits))
	failures := make([]error, len(commits))
	var workers sync.WaitGroup
	// Neighbouring commits share most of the work of unpacking, so each takes a run.
	share := len(commits)/min(runtime.GOMAXPROCS(0), 8) + 1
	for first := 0; first < len(commits); first += share {
		workers.Go(func() {
			own := *a
			own.objects = a.repo.Objects()
			own.rotations = nil
			defer own.Close()
			for i := first; i < min(first+share, len(commits)); i++ {
				c := commits[i]
				added[i], failures[i] = own.addedBy(span{
					from:    own.commit(c.Parent),
					to:      own.commit(c.Hash),
					changed: changed[c.Hash],
				}, c.Time)
			}
		})
	}
	workers.Wait()
	return added, cmp.Or(failures...)
}

// findCommits also reports whether the file, or the line, differs from HEAD.
func (a *Auditor) findCommits(x *Explanation, head, file string, line, limit int) (uncommitted bool, err error) {
	untracked, err := a.repo.Untracked(git.Literal(file))
	if err != nil || head == "" || slices.Contains(untracked, file) {
		return true, err
	}
	if line > 0 {
		hash, err := a.repo.Blame(file, line)
		if err == nil && hash != "" {
			x.Commits, err = a.repo.Log("-1", hash, "--")
		}
		return hash == "", err
	}
	args := []string{"-n", strconv.Itoa(min(limit, math.MaxInt32-1) + 1), "--", git.Literal(file)}
	if info, err := a.workspace.Stat(file); err != nil || !info.IsDir() {
		args = append([]string{"--follow"}, args...)
	}
	commits, err := a.repo.Log(args...)
	if err != nil {
		return false, err
	}
	x.Commits = append(x.Commits, commits[:min(len(commits), limit)]...)
	x.More = len(commits) > limit
	dirty, err := a.repo.Changed(head, "--", git.Literal(file))
	return len(dirty)+len(untracked) > 0, err
}

// addedBy is added, and thorough only where that can make a difference.
func (a *Auditor) addedBy(s span, committed time.Time) ([]Located, error) {
	added, err := a.added(s, false)
	if err == nil && slices.ContainsFunc(added, func(l Located) bool { return a.rotatedBetween(l.Log, l.Time, committed) }) {
		return a.added(s, true)
	}
	return added, err
}

// take adds the entries of a commit. The doc log's are left out unless they
// name the file, as explainMentions finds.
func (x *Explanation) take(added []Located, commit string) {
	for _, l := range added {
		if path.Base(l.Log.Path) != "DOC_LOG.md" && l.Log.Type != logs.DocUpdates {
			x.add(Reason{Entry: l.Entry, With: true, Commit: commit})
		}
	}
}

// rotatedBetween tells whether an entry may have been in an archive already when
// a merge put it back.
func (a *Auditor) rotatedBetween(log logs.Log, logged, committed time.Time) bool {
	if a.rotations == nil {
		a.rotations = map[string][]logs.Rotation{}
	}
	if _, read := a.rotations[log.History]; !read && log.History != "" {
		history, _ := logs.ReadHistory(a.workspace, log.History) // Verify reports one that cannot be read.
		a.rotations[log.History] = history.Rotations
	}
	return slices.ContainsFunc(a.rotations[log.History], func(r logs.Rotation) bool {
		return !r.Time.Before(logged) && r.Time.Before(committed.Add(time.Second))
	})
}

func (x *Explanation) add(r Reason) {
	if !x.seen[r.ID] {
		x.Reasons = append(x.Reasons, r)
		x.seen[r.ID] = true
	}
}

func (a *Auditor) explainMentions(x *Explanation, file string, limit int) error {
	matcher, err := logs.Filter{InLine: path.Base(file), Where: func(e logs.Entry) bool { return names(e, file) }}.Compile()
	if err != nil {
		return err
	}
	matches, err := logs.Query(a.workspace, a.allLogs(), matcher)
	if err != nil {
		return err
	}
	defer matches.Close()
	x.More = x.More || matches.Total > limit
	for e, err := range matches.Newest(0, limit) {
		if err != nil {
			return err
		}
		x.add(Reason{Entry: e, Names: true})
	}
	return nil
}
