// Package lineage follows lines of a file back to the commits that wrote them.
//
// git blame names the last commit that touched a line. If that commit only
// re-indented, rewrapped or moved it, the same tokens are among the lines that
// it removed, and blame is asked again about those. git's own -w, -M and -C
// cannot do this: they miss rewrapping and short lines, and hide the commit
// that they pass.
//
// Paths are from the top of the work tree. Nothing is written.
package lineage

import (
	"cmp"
	"runtime"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"scribe/store/git"
)

// What a commit did to the lines.
const (
	Wrote       = "wrote"
	Moved       = "moved"
	Reformatted = "reformatted"
	Ignored     = "ignored" // The repository lists it as one to pass over.
)

// Line is a line of some version of a file.
type Line struct {
	Number int
	Text   string
}

// Step is what one commit did to the lines.
type Step struct {
	Commit string // Empty for what is not committed.
	Role   string
	Path   string // In that commit, as are the Lines.
	Lines  []Line
	From   string // The file that it moved them from, if that is another.
}

// History is a repository whose lines can be followed.
type History struct {
	// Prefix leads from the top of the work tree to the folder that was opened.
	// It is empty, or ends in a slash.
	Prefix string

	repo       git.Repo // At the top.
	top        string
	ignored    func() []string
	lacksFiles *atomic.Bool
}

// Open returns the History of the repository that holds a folder.
func Open(dir string) (History, error) {
	out, err := git.At(dir).Output("", "rev-parse", "--show-toplevel", "--show-prefix")
	if err != nil {
		return History{}, err
	}

	top, prefix, _ := strings.Cut(out, "\n")
	h := History{Prefix: prefix, repo: git.At(top), top: top, lacksFiles: new(atomic.Bool)}
	h.ignored = sync.OnceValue(h.readIgnored)

	return h, nil
}

// LacksFiles reports whether a Trace had to do without some old files.
func (h History) LacksFiles() bool {
	return h.lacksFiles != nil && h.lacksFiles.Load()
}

// Trace returns a Step for each commit that had a hand in some lines of a file,
// as they are in a revision, or in the work tree if that is empty. Along any one
// line, the newer step comes first.
func (h History) Trace(revision, path string, first, last int) ([]Step, error) {
	start := question{revision: revision, path: path}
	for number := first; number <= last; number++ {
		start.numbers = append(start.numbers, number)
	}

	// Each round asks about the parents of the last one's commits, so the rounds end.
	var steps []Step
	for questions := []question{start}; len(questions) > 0; {
		answers, err := inParallel(questions, h.blame)
		if err != nil {
			return nil, err
		}
		verdicts, err := inParallel(slices.Concat(answers...), h.judge)
		if err != nil {
			return nil, err
		}

		questions = nil
		for _, v := range verdicts {
			steps = withStep(steps, v.step)
			for _, from := range v.sources {
				questions = withSource(questions, v.parent, from)
			}
		}
	}
	return steps, nil
}

// withStep puts a commit last, joined with what is known of it already.
func withStep(steps []Step, step Step) []Step {
	i := slices.IndexFunc(steps, func(known Step) bool { return known.Commit == step.Commit })
	if i < 0 {
		return append(steps, step)
	}

	known := steps[i]
	byWeight := []string{Ignored, Reformatted, Moved, Wrote}
	if slices.Index(byWeight, step.Role) > slices.Index(byWeight, known.Role) {
		known.Role = step.Role
		known.From = step.From
	}
	known.Lines = append(known.Lines, step.Lines...)

	return append(slices.Delete(steps, i, i+1), known)
}

func withSource(questions []question, revision string, from source) []question {
	i := slices.IndexFunc(questions, func(q question) bool { return q.revision == revision && q.path == from.path })
	if i < 0 {
		i = len(questions)
		questions = append(questions, question{revision: revision, path: from.path})
	}

	questions[i].numbers = append(questions[i].numbers, from.numbers...)
	return questions
}

// Changed returns, for each step, the lines that its commit added to or removed
// from its path. A removed line has the number 0.
func (h History) Changed(steps []Step) ([][]Line, error) {
	return inParallel(steps, func(step Step) ([]Line, error) {
		before, after, err := h.diff(step.Commit, "", "--root", "--unified=0", "--", git.Literal(step.Path))

		var lines []Line
		for _, v := range after {
			for _, line := range v.lines {
				lines = append(lines, line.Line)
			}
		}
		for _, v := range before {
			for _, line := range v.lines {
				lines = append(lines, Line{Text: line.Text})
			}
		}
		return lines, err
	})
}

// inParallel answers for each item on all cores, since each answer runs git.
func inParallel[T, A any](items []T, answer func(T) (A, error)) ([]A, error) {
	answers := make([]A, len(items))
	failures := make([]error, len(items))
	slots := make(chan struct{}, min(runtime.GOMAXPROCS(0), 8))

	var workers sync.WaitGroup
	for i, item := range items {
		slots <- struct{}{}
		workers.Go(func() {
			answers[i], failures[i] = answer(item)
			<-slots
		})
	}
	workers.Wait()

	return answers, cmp.Or(failures...)
}
