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
	"scribe/store/internal/checkout"
	"scribe/store/internal/layout"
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
	if err := a.checkHasLine(file, line); err != nil {
		return Explanation{}, err
	}

	var commits []git.Commit
	var more bool
	if head, hasHistory := a.head(); hasHistory {
		var found Explanation
		uncommitted, err := a.findCommits(&found, head, file, line, limit)
		if err != nil {
			return Explanation{}, err
		}

		commits = found.Commits
		more = found.More
		if uncommitted {
			commits = append(commits, git.Commit{})
		}
	}

	x, err := a.Explain(file, commits, nil, limit)
	x.More = x.More || more
	return x, err
}

// Explain is Why for a caller that knows which commits changed the file. A
// commit with no hash stands for the changes that are not committed. Formerly
// gives, by hash, the file's path in the commits in which it had another.
func (a *Auditor) Explain(file string, commits []git.Commit, formerly map[string]string, limit int) (Explanation, error) {
	isWorkTree := func(c git.Commit) bool { return c.Hash == "" }
	x := Explanation{Commits: slices.DeleteFunc(append([]git.Commit{}, commits...), isWorkTree), seen: map[string]bool{}}

	head, hasHistory := a.head()
	x.NoGit = !hasHistory
	if hasHistory {
		if err := a.explainChanges(&x, head, slices.ContainsFunc(commits, isWorkTree)); err != nil {
			return x, err
		}
	}

	for i, reason := range x.Reasons {
		former, wasElsewhere := formerly[reason.Commit]
		x.Reasons[i].Names = names(reason.Entry, file) || (wasElsewhere && names(reason.Entry, former))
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

// head also reports whether there is a history to ask. Blame and the walk
// through a file's commits are the git program's.
func (a *Auditor) head() (commit string, hasHistory bool) {
	if !checkout.HasProgram() || a.openRepository() != nil {
		return "", false
	}

	commit, err := a.repo.Head()
	return commit, err == nil
}

// checkHasLine refuses a line that the file does not have. 0 is the whole file.
func (a *Auditor) checkHasLine(file string, line int) error {
	if line == 0 {
		return nil
	}
	r, err := a.onDisk()
	if err == nil {
		r, err = a.withLeftOut(r)
	}
	if err == nil {
		_, err = r.workspace.Stat(file)
	}
	if err != nil {
		return err
	}

	content, err := r.read(file)
	if count := len(slices.Collect(bytes.Lines(content))); err == nil && line > count {
		return store.Errorf("LINE_NOT_FOUND", "%s has no line %d: its last is %d", file, line, count)
	}
	return err
}

func (a *Auditor) explainChanges(x *Explanation, head string, uncommitted bool) error {
	if uncommitted {
		c, err := a.toWorkTree(head)
		if err != nil {
			return err
		}
		added, err := a.addedBy(c, time.Now())
		if err != nil {
			return err
		}
		x.take(added, "")
	}

	// Where a shallow clone starts, every entry looks new.
	commits := slices.DeleteFunc(slices.Clone(x.Commits), func(c git.Commit) bool { return c.Parent == "" && a.repo.IsShallow() })
	x.Shallow = len(commits) < len(x.Commits)

	added, err := a.addedByEach(commits)
	for i, entries := range added {
		x.take(entries, commits[i].Hash)
	}
	return err
}

// addedByEach reads the commits on all cores, each with a repository of its own.
func (a *Auditor) addedByEach(commits []git.Commit) ([][]Located, error) {
	current, err := a.onDisk()
	if err != nil {
		return nil, err
	}
	known := a.prefixesAt(current, commits)
	added := make([][]Located, len(commits))
	failures := make([]error, len(commits))

	// Neighbouring commits share most of the work of unpacking, so each takes a run.
	var workers sync.WaitGroup
	share := len(commits)/min(runtime.GOMAXPROCS(0), 8) + 1
	for first := 0; first < len(commits); first += share {
		workers.Go(func() {
			own := &Auditor{workspace: a.workspace, settings: a.settings, current: current}
			defer own.Close()
			for i := first; i < min(first+share, len(commits)); i++ {
				added[i], failures[i] = own.addedByCommit(commits[i], known)
			}
		})
	}
	workers.Wait()
	return added, cmp.Or(failures...)
}

// addedByCommit finds none in a merge, whose entries came with other commits.
func (a *Auditor) addedByCommit(commit git.Commit, known prefixes) ([]Located, error) {
	if err := a.openRepository(); err != nil {
		return nil, err
	}
	found, err := a.repo.Commit(commit.Hash)
	if err != nil || len(found.Parents) > 1 {
		return nil, err
	}

	c, err := a.toCommit(commit.Parent, commit.Hash)
	if err != nil {
		return nil, err
	}
	c.from = prefixState{State: c.from, prefixes: known}
	c.to = prefixState{State: c.to, prefixes: known}

	return a.addedBy(c, commit.Time)
}

// findCommits also reports whether the file, or the line, differs from HEAD.
func (a *Auditor) findCommits(x *Explanation, head, file string, line, limit int) (uncommitted bool, err error) {
	untracked, err := a.git.Untracked(git.Literal(file))
	if err != nil || head == "" || slices.Contains(untracked, file) {
		return true, err
	}
	if line > 0 {
		hash, err := a.git.Blame(file, line)
		if err == nil && hash != "" {
			x.Commits, err = a.git.Log("-1", hash, "--")
		}
		return hash == "", err
	}

	args := []string{"-n", strconv.Itoa(min(limit, math.MaxInt32-1) + 1), "--", git.Literal(file)}
	if info, err := a.workspace.Stat(file); err != nil || !info.IsDir() {
		args = append([]string{"--follow"}, args...)
	}
	commits, err := a.git.Log(args...)
	if err != nil {
		return false, err
	}

	x.Commits = append(x.Commits, commits[:min(len(commits), limit)]...)
	x.More = len(commits) > limit

	dirty, err := a.git.Changed(head, "--", git.Literal(file))
	return len(dirty)+len(untracked) > 0, err
}

// addedBy is added, and thorough only where that can make a difference.
func (a *Auditor) addedBy(c change, committed time.Time) ([]Located, error) {
	s, err := a.plainSpan(c)
	if err != nil {
		return nil, err
	}

	added, err := s.added(false)
	if err == nil && slices.ContainsFunc(added, func(l Located) bool { return a.rotatedBetween(l.Log, l.Time, committed) }) {
		return s.added(true)
	}
	return added, err
}

// take adds the entries of a commit. The doc log's are left out unless they
// name the file, as explainMentions finds.
func (x *Explanation) take(added []Located, commit string) {
	for _, l := range added {
		if path.Base(l.Log.Path) != layout.DocLog && l.Log.Type != logs.DocUpdates {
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
	r, err := a.onDisk()
	if err != nil {
		return err
	}

	matches, err := logs.Query(a.workspace, r.catalog.Logs, matcher)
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
