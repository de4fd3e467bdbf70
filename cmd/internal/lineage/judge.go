package lineage

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"scribe/store/git"
)

// verdict is what a commit did to the lines that it is blamed for.
type verdict struct {
	step    Step
	parent  string   // The revision that holds the sources.
	sources []source // Of the lines that it did not write.
	left    []Line   // Those with no source so far.
}

// judge looks for the sources of a commit's lines: in their own file, and then
// in the others that the commit took lines from.
func (h History) judge(b blamed) (verdict, error) {
	v := verdict{step: Step{Commit: b.commit, Role: Wrote, Path: b.path, Lines: b.lines}, left: slices.Clone(b.lines)}
	if b.commit == "" {
		v.parent = "HEAD"
	} else {
		v.parent = cmp.Or(b.parent, b.commit+"^")
	}

	before, after, err := h.ownVersions(b)
	if err != nil || len(after.lines) == 0 {
		return v, err // A root commit has no patch, nor has a merge that adds a file.
	}
	v.matchInFile(before, after)

	if slices.ContainsFunc(v.left, saysSomething) || len(v.sources) == 0 {
		v.take(newMatcher(after, h.otherVersions(b), false).find)
	}

	isIgnored := b.commit != "" && h.Ignores(b.commit)
	if isIgnored {
		v.take(func(number int) (source, bool) { return likest(after, before, number) })
	}

	v.decide(b, isIgnored)
	return v, nil
}

func (v *verdict) matchInFile(before, after stream) {
	v.take(newMatcher(after, []stream{before}, true).find)
	if len(v.left) == 0 {
		return
	}

	before.tokens = unwrapped(before.tokens)
	after.tokens = unwrapped(after.tokens)
	v.take(newMatcher(after, []stream{before}, true).find)
}

// take settles the lines whose source is found.
func (v *verdict) take(find func(number int) (source, bool)) {
	v.left = slices.DeleteFunc(v.left, func(line Line) bool {
		from, found := find(line.Number)
		if found {
			v.sources = append(v.sources, from)
		}
		return found
	})
}

func (v *verdict) decide(b blamed, isIgnored bool) {
	moved := slices.IndexFunc(v.sources, func(from source) bool { return from.moved })

	switch {
	case len(v.sources) == 0 || slices.ContainsFunc(v.left, saysSomething):
		v.step.Role = Wrote
	case isIgnored:
		v.step.Role = Ignored
	case moved < 0:
		v.step.Role = Reformatted
	default:
		v.step.Role = Moved
		if from := v.sources[moved].path; from != b.path {
			v.step.From = from
		}
	}
}

// saysSomething tells a line from the blank lines and brackets that formatters add.
func saysSomething(line Line) bool {
	return strings.Trim(line.Text, " \t\r()[]{},;") != ""
}

// ownVersions returns the whole file, before the commit and after it.
func (h History) ownVersions(b blamed) (before, after stream, err error) {
	const wholeFile = "--unified=100000000"
	paths := []string{git.Literal(b.path), git.Literal(cmp.Or(b.parentPath, b.path))}
	olds, news, err := h.diff(b.commit, b.parent, append([]string{wholeFile, "--text", "--find-renames", "--"}, paths...)...)

	for i, v := range news {
		if v.path == b.path {
			return streamOf(olds[i]), streamOf(v), err
		}
	}
	return stream{}, stream{}, err
}

// otherVersions returns what the commit removed from other files. A log is
// long, and loses no code.
func (h History) otherVersions(b blamed) []stream {
	args := []string{"--unified=0", "--diff-filter=MD", "--", ":(exclude,literal)" + b.path, ":(exclude,glob)**/.scribe/**"}
	olds, _, err := h.diff(b.commit, b.parent, args...)
	if err != nil {
		// A partial clone that lacks archives and pictures may still have the code.
		h.lacksFiles.Store(true)
		olds, _, _ = h.diff(b.commit, b.parent, append(args, "*"+path.Ext(b.path))...) // What it printed before failing is true.
	}

	var streams []stream
	for _, v := range olds {
		streams = append(streams, streamOf(v))
	}
	return streams
}

// diff compares a commit with a parent, or with its only one if none is given.
// With no commit, it compares the work tree with HEAD.
func (h History) diff(commit, parent string, args ...string) (before, after []version, err error) {
	command := []string{"diff-tree", "-r", "--no-commit-id"}
	switch {
	case commit == "":
		command = []string{"diff-index", "HEAD"}
	case parent == "":
		command = append(command, commit)
	default:
		command = append(command, parent, commit)
	}

	patch, err := h.repo.Output("", slices.Concat(command, []string{"--patch"}, args)...)
	before, after = parsePatch(patch)

	return before, after, err
}
