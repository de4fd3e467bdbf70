package explain

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
	"sync"

	"scribe/cmd/internal/commits"
	"scribe/cmd/internal/lineage"
	"scribe/store/git"
)

// Change is a commit that changed the target. One with no hash is the work tree.
type Change struct {
	commits.Commit
	Role string // What it did to the lines, in the words of package lineage.
	From string // The file that it moved them from, if that is another.

	lines []lineage.Line // Those that it changed, if they are known.
}

// finder finds the commits that changed a target.
type finder struct {
	repo    git.Repo // At the workspace's root.
	history lineage.History
	head    string
	onDisk  bool

	lacksFiles bool // Git could follow only the renames that changed nothing.
}

// ofFile returns the latest changes to a file, through its renames, or to a folder.
func (f *finder) ofFile(path string, isFolder bool, limit int) ([]Change, error) {
	untracked, err := f.repo.Untracked(git.Literal(path))
	if err != nil {
		return nil, err
	}
	if f.head == "" {
		return []Change{{}}, nil
	}

	committed := path
	if f.onDisk && !isFolder && !f.isAtHead(path) {
		if slices.Contains(untracked, path) {
			return []Change{{}}, nil
		}
		committed = cmp.Or(f.renamedFrom(path), path)
	}

	args := []string{"-n", strconv.Itoa(min(limit, math.MaxInt32-1) + 1), "--", git.Literal(committed)}
	if !isFolder {
		args = append([]string{"--follow", "--name-only"}, args...)
	}

	// The walk takes longest, so the work tree is compared beside it.
	var dirty []string
	var unknown error
	var asking sync.WaitGroup
	asking.Go(func() { dirty, unknown = f.repo.Changed(f.head, "--", git.Literal(path)) })
	found, err := commits.Log(f.repo, args...)
	if err != nil && !isFolder {
		// Git reads other files to find a renamed one that was edited too, and a partial clone may lack them.
		found, err = commits.Log(f.repo, append([]string{"--find-renames=100%"}, args...)...)
		f.lacksFiles = true
	}
	asking.Wait()
	if err != nil {
		return nil, err
	}

	var changes []Change
	if len(dirty)+len(untracked) > 0 {
		changes = append(changes, Change{})
	}
	for _, commit := range found {
		change := Change{Commit: commit}
		if f.history.Ignores(commit.Hash) {
			change.Role = lineage.Reformatted
		}
		changes = append(changes, change)
	}
	return changes, unknown
}

func (f *finder) isAtHead(path string) bool {
	_, err := f.repo.Output("", "rev-parse", "--verify", "--quiet", f.head+":./"+path)
	return err == nil
}

// renamedFrom returns the old name of a file whose renaming is staged, or "".
func (f *finder) renamedFrom(path string) string {
	// Without an answer, the file is taken for a new one.
	out, _ := f.repo.Output("", "diff-index", "--cached", "--find-renames", "--diff-filter=R", "--name-status", "-z", f.head)

	const fieldsOfRename = 3 // The status, the old name and the new.
	for rename := range slices.Chunk(strings.Split(out, "\x00"), fieldsOfRename) {
		if len(rename) == fieldsOfRename && rename[2] == f.history.Prefix+path {
			return f.fromRoot(rename[1])
		}
	}
	return ""
}

// ofLines returns the changes that had a hand in some lines, and the hashes of
// the commits that the repository asks to pass over.
func (f *finder) ofLines(t Target) (changes []Change, ignored []string, err error) {
	tracked, err := f.repo.Output("", "ls-files", "--", git.Literal(t.Path))
	if err != nil || f.head == "" || (tracked == "" && !f.isAtHead(t.Path)) {
		return []Change{{}}, nil, err
	}

	revision := ""
	if !f.onDisk {
		revision = f.head
	}
	steps, err := f.history.Trace(revision, f.history.Prefix+t.Path, t.First, t.Last)
	if err != nil {
		return nil, nil, err
	}

	byHash := map[string]lineage.Step{}
	var hashes []string
	for _, step := range steps {
		switch {
		case step.Commit == "":
			changes = append(changes, f.changeOf(commits.Commit{}, step))
		case step.Role == lineage.Ignored:
			ignored = append(ignored, step.Commit)
		default:
			byHash[step.Commit] = step
			hashes = append(hashes, step.Commit)
		}
	}

	found, err := commits.Named(f.repo, hashes)
	for _, commit := range found {
		changes = append(changes, f.changeOf(commit, byHash[commit.Hash]))
	}
	return changes, ignored, err
}

func (f *finder) changeOf(commit commits.Commit, step lineage.Step) Change {
	commit.Path = step.Path
	return Change{Commit: commit, Role: step.Role, From: f.fromRoot(step.From), lines: step.Lines}
}

// fromRoot turns a path from the top of the work tree into one from the workspace's root.
func (f *finder) fromRoot(path string) string {
	if below, isBelow := strings.CutPrefix(path, f.history.Prefix); isBelow || path == "" {
		return below
	}
	return strings.Repeat("../", strings.Count(f.history.Prefix, "/")) + path
}

// addLines reads what was changed in a file by the changes that need it.
func (f *finder) addLines(changes []Change, path string, needs func(Change) bool) error {
	var steps []lineage.Step
	var places []int
	for i, change := range changes {
		if f.head == "" || change.lines != nil || !needs(change) {
			continue
		}

		step := lineage.Step{Commit: change.Hash, Path: change.Path}
		if step.Path == "" {
			step.Path = f.history.Prefix + path
		}
		steps = append(steps, step)
		places = append(places, i)
	}

	changed, err := f.history.Changed(steps)
	for i, lines := range changed {
		changes[places[i]].lines = lines
	}
	return err
}

// latest keeps the work tree and up to limit commits. Those that only
// reformatted or moved lines give way to those that wrote them.
func latest(changes []Change, limit int) (kept []Change, more bool) {
	excess := len(changes) - limit
	if len(changes) > 0 && changes[0].Hash == "" {
		excess--
	}
	more = excess > 0

	for i := len(changes) - 1; i >= 0 && excess > 0; i-- {
		onlyTouched := changes[i].lines != nil && changes[i].Role != lineage.Wrote
		if onlyTouched && changes[i].Hash != "" {
			changes = slices.Delete(changes, i, i+1)
			excess--
		}
	}
	return changes[:len(changes)-max(excess, 0)], more
}
