package tool

import (
	"math"
	"path"
	"slices"
	"strings"
	"time"

	"scribe/cmd/internal/links"
	"scribe/store"
	"scribe/store/git"
	"scribe/store/health"
	"scribe/store/logs"
)

// EntryResult is one entry, its links in both directions, and its commit.
type EntryResult struct {
	Reply
	Entry      Entry       `json:"entry"`
	About      []string    `json:"about,omitempty"`
	Supersedes []Entry     `json:"supersedes,omitempty"`
	Absent     []string    `json:"absent,omitempty"`     // IDs that it supersedes, and no log has.
	Successors []Entry     `json:"successors,omitempty"` // To the end of each chain, the nearest first.
	Rivals     []Entry     `json:"rivals,omitempty"`     // They replace the same entry in another way.
	Closes     []Entry     `json:"closes,omitempty"`     // The entries that opened the bug.
	ClosedBy   []Entry     `json:"closed_by,omitempty"`
	Commit     *git.Commit `json:"commit"` // That added it; nil if there is none, or it cannot be known.

	IsUncommitted bool `json:"uncommitted,omitempty"`
}

// showing is an EntryResult that is being filled.
type showing struct {
	*call
	shown   logs.Entry
	catalog *logs.Catalog
	graph   *links.Graph
	room    room
	result  *EntryResult
}

func showEntry(c *call, id string) (*EntryResult, error) {
	catalog, err := logs.NewCatalog(c.workspace, c.settings)
	if err != nil {
		return nil, err
	}
	e, err := links.Find(c.workspace, catalog.Logs, id)
	if err != nil {
		return nil, err
	}
	graph, err := links.ReadLogs(c.workspace, catalog.Logs)
	if err != nil {
		return nil, err
	}

	result := &EntryResult{Reply: Reply{Project: e.Project}, Entry: NewEntry(e).linked(graph), About: links.About(e)}
	s := showing{call: c, shown: e, catalog: catalog, graph: graph, room: c.room(maxReplyBytes), result: result}
	result.Successors = s.listed(graph.Later(e))
	if err := s.addPredecessors(); err != nil {
		return nil, err
	}
	if err := s.addBug(); err != nil {
		return nil, err
	}

	s.addCommit()
	return result, nil
}

// listed returns as many of the entries as the reply has room for.
func (s *showing) listed(entries []logs.Entry) (list []Entry) {
	for _, e := range entries {
		entry := s.bounded(e, s.graph)
		if !s.room.take(2 * len(entry.Line)) {
			s.warn("some linked entries are left out, to stay within a client's limit; scribe log show has them all")
			break
		}
		list = append(list, entry)
	}
	return list
}

func (s *showing) addPredecessors() error {
	var replaced, rivals []logs.Entry
	for _, id := range s.graph.Predecessors(s.shown) {
		e, err := links.Find(s.workspace, s.catalog.Logs, id)
		if code := store.CodeOf(err); code == "ENTRY_NOT_FOUND" || code == "ENTRY_AMBIGUOUS" {
			s.result.Absent = append(s.result.Absent, id)
			continue
		}
		if err != nil {
			return err
		}

		replaced = append(replaced, e)
		for _, rival := range s.graph.Rivals(e) {
			if rival.ID != s.shown.ID && !slices.Contains(links.IDs(rivals), rival.ID) {
				rivals = append(rivals, rival)
			}
		}
	}

	s.result.Supersedes = s.listed(replaced)
	if !s.graph.IsSuperseded(s.shown) {
		s.result.Rivals = s.listed(rivals)
	}
	return nil
}

// addBug adds what closed the entry if it is a bug, or the bug that it closes.
func (s *showing) addBug() error {
	_, namesBug := s.shown.Meta.Get(links.BugKey)
	closes := namesBug && health.Closes(s.shown)
	if !closes && s.shown.Status != "bug" {
		return nil
	}

	// One project's "B-7" is not another's.
	isOwn := func(e logs.Entry) bool { return e.Project == s.shown.Project }
	filter := links.HasKey(links.BugKey)
	filter.Where = func(e logs.Entry) bool { return isOwn(e) && closesBugOf(e, s.shown) }
	into := &s.result.ClosedBy
	if closes {
		filter = logs.Filter{Statuses: []string{"bug"}, Where: func(e logs.Entry) bool { return isOwn(e) && closesBugOf(s.shown, e) }}
		into = &s.result.Closes
	}

	found, _, err := links.Newest(s.workspace, s.catalog.Logs, filter, math.MaxInt)
	*into = s.listed(found)
	return err
}

func closesBugOf(closing, bug logs.Entry) bool {
	if closing.ID == bug.ID || closing.Time.Before(bug.Time) || !health.Closes(closing) {
		return false
	}

	id, _ := closing.Meta.Get(links.BugKey)
	former, _ := bug.Meta.Get(logs.AcceptedKey)
	names := []string{bugIDOf(bug), bug.ID, links.Short(bug.ID), former}
	return id != "" && slices.ContainsFunc(names, func(name string) bool { return strings.EqualFold(name, id) })
}

// addCommit only warns where git cannot tell, since the entry is still worth showing.
func (s *showing) addCommit() {
	repo := git.At(s.workspace.Root())
	if !repo.Exists() {
		return
	}

	text := "[ID: " + s.shown.ID + "]"
	if !strings.Contains(s.shown.Line, text) {
		text = s.shown.Line
	}

	const clockSkew = 24 * time.Hour
	commit, err := repo.FirstWith(text, s.shown.Time.Add(-clockSkew), s.logPaths()...)
	switch {
	case err != nil:
		s.warn("the entry's commit is not known: %v", err)
	case commit != nil && commit.Parent == "" && repo.IsShallow():
		s.warn("this clone is shallow, so the entry's commit is not known; git fetch --unshallow brings the history")
	default:
		s.result.Commit = commit
		s.result.IsUncommitted = commit == nil
	}
}

// logPaths returns pathspecs for all the places where the entry may have stood.
func (s *showing) logPaths() []string {
	folders := []string{git.Literal(store.Dir)}
	for _, log := range s.catalog.Logs {
		if !strings.HasPrefix(log.Path, store.Dir+"/") {
			folders = append(folders, git.Literal(path.Dir(log.Path)))
		}
	}
	return withoutRepeats(folders)
}
