package claims

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"scribe/cmd/internal/checklist"
	"scribe/cmd/internal/record"
	"scribe/markdown"
	"scribe/store/docs"
	"scribe/store/logs"
	"scribe/tree"
)

// worktree is a project as one worktree has it.
type worktree struct {
	library docs.Library
	items   []markdown.Item
}

// worktrees reads the clone's worktrees once a claim calls for it. One that
// cannot be read, or lacks the project, says nothing about any claim.
type worktrees struct {
	board  Board
	all    []worktree
	opened []record.Record
}

func (b Board) worktrees() *worktrees {
	return &worktrees{board: b}
}

func (w *worktrees) list() []worktree {
	if w.all != nil {
		return w.all
	}

	w.all = []worktree{worktreeOf(w.board.Record.Library(w.board.Project))}
	for _, root := range otherRoots(w.board.here()) {
		other, err := record.OpenReadOnly(root)
		w.opened = append(w.opened, other)
		if err != nil || other.Workspace.Root() != root {
			continue
		}
		if p, err := other.Registry.Get(w.board.Project.Slug); err == nil {
			w.all = append(w.all, worktreeOf(other.Library(p)))
		}
	}

	return w.all
}

func worktreeOf(library docs.Library) worktree {
	t, err := library.Read(docs.Doc{Path: checklist.File(library.Project)})
	if err != nil {
		return worktree{library: library}
	}

	return worktree{library: library, items: t.Items()}
}

func (w *worktrees) close() {
	for _, other := range w.opened {
		other.Close()
	}
}

// otherRoots returns where a workspace lies in the clone's other worktrees. It
// reads git's files, since starting git would hold the lock for longer.
func otherRoots(root string) []string {
	repo, inGit := tree.FindRepository(root)
	if !inGit {
		return nil
	}

	// Each of these is the ".git" of a worktree, if that is still there.
	links := []string{repo.CommonDir}
	linked, _ := os.ReadDir(filepath.Join(repo.CommonDir, "worktrees")) // Most clones have none.
	for _, entry := range linked {
		dir := filepath.Join(repo.CommonDir, "worktrees", entry.Name())
		content, _ := os.ReadFile(filepath.Join(dir, "gitdir"))
		link := filepath.FromSlash(strings.TrimSpace(string(content)))
		if !filepath.IsAbs(link) {
			link = filepath.Join(dir, link)
		}
		links = append(links, link)
	}

	var roots []string
	for _, link := range links {
		other, err := filepath.EvalSymlinks(filepath.Join(filepath.Dir(link), strings.TrimPrefix(root, repo.WorkTree)))
		if err == nil && filepath.Base(link) == ".git" && other != root {
			roots = append(roots, other)
		}
	}

	return roots
}

// has reports whether the worktree has a claim's item, ticked or open.
func (t worktree) has(claim Claim, ticked bool) bool {
	return slices.ContainsFunc(t.items, func(it markdown.Item) bool { return it.Checked == ticked && claim.isOf(it) })
}

// withTick returns the workspaces in which a claim's item is ticked.
func (w *worktrees) withTick(claim Claim) []string {
	var roots []string
	for _, t := range w.list() {
		if t.has(claim, true) && !t.has(claim, false) {
			roots = append(roots, t.library.Workspace.Root())
		}
	}

	return roots
}

func (w *worktrees) hasOpen(claim Claim) bool {
	return slices.ContainsFunc(w.list(), func(t worktree) bool { return t.has(claim, false) })
}

// activity returns when a claim's holder has written to the project's logs since
// it was last known to be active. Each edit of a document leaves an entry too.
func (w *worktrees) activity(claim Claim, now time.Time) []time.Time {
	filter := logs.Filter{Since: claim.Active.Truncate(time.Second), Until: now, Agents: []string{claim.Agent}}

	var times []time.Time
	for _, t := range w.list() {
		if claim.OnlyIn != "" && claim.OnlyIn != t.library.Workspace.Root() {
			continue
		}

		// An entry's time has only seconds, so it counts from the end of its second.
		for _, written := range t.times(filter) {
			times = append(times, written.Add(min(time.Second, now.Sub(written))))
		}
	}

	return times
}

// times returns those of the entries that pass a filter. A log that cannot be read has none.
func (t worktree) times(filter logs.Filter) []time.Time {
	w := t.library.Workspace
	changed := slices.DeleteFunc(slices.Clone(t.library.Logs), func(log logs.Log) bool {
		last := log.LastWritten(w)
		return !last.IsZero() && last.Before(filter.Since)
	})

	matcher, err := filter.Compile()
	if err != nil {
		return nil
	}
	matches, err := logs.Query(w, changed, matcher)
	if err != nil {
		return nil
	}
	defer matches.Close()

	var times []time.Time
	for micros := range matches.Times() {
		times = append(times, time.UnixMicro(micros))
	}

	return times
}
