package tool

import (
	"slices"

	"scribe/cmd/internal/links"
	"scribe/store/logs"
)

// The values of QueryRequest.Decisions.
const (
	StandingDecisions = "standing"
	AllDecisions      = "all"
)

// Decision is a decision in a reply.
type Decision struct {
	Entry
	Why           string   `json:"why,omitempty"`
	DisagreesWith []string `json:"disagrees_with,omitempty"` // The IDs of its rivals.
}

// Disagreement is a decision that was superseded in several ways, which all stand.
type Disagreement struct {
	Over   string   `json:"over"`
	Rivals []string `json:"rivals"`
}

// DecisionsResult is the decisions that stand, the newest first. If all were
// asked for, each is followed by those that it replaced.
type DecisionsResult struct {
	Reply
	Decisions     []Decision     `json:"decisions"`
	Count         int            `json:"count"`
	Disagreements []Disagreement `json:"disagreements"`
	Pagination    Pagination     `json:"pagination"`

	Mixed bool `json:"-"` // They may be of several projects.
}

func listDecisions(c *call, r *QueryRequest) (*DecisionsResult, error) {
	defer c.summarizeLogs()()

	chosen, err := r.projects(c)
	if err != nil {
		return nil, err
	}
	var set logs.Set
	for _, p := range chosen {
		set = append(set, c.library(p).Logs...)
	}

	graph, err := c.links()
	if err != nil {
		return nil, err
	}
	decided, err := graph.Decisions(c.workspace, set)
	if err != nil {
		return nil, err
	}

	entries := inChains(decided.Standing, r.Decisions == AllDecisions)
	window, err := r.Window(r.Limit, max(len(entries), 1))
	if err != nil {
		return nil, err
	}

	result := &DecisionsResult{Decisions: []Decision{}, Disagreements: []Disagreement{}, Mixed: c.current == nil}
	for _, open := range decided.Disagreements {
		result.Disagreements = append(result.Disagreements, Disagreement{Over: open.Over.ID, Rivals: links.IDs(open.Rivals)})
	}
	entries, result.Pagination = pageOf(entries, window)
	result.fill(c, entries, graph)
	return result, nil
}

// inChains lists each entry once, though two rivals share what they replaced.
func inChains(chains []links.Chain, withReplaced bool) (entries []logs.Entry) {
	listed := map[string]bool{}
	for _, chain := range chains {
		entries = append(entries, chain.Entry)
		for _, e := range chain.Replaced {
			if withReplaced && !listed[e.ID] {
				listed[e.ID] = true
				entries = append(entries, e)
			}
		}
	}
	return entries
}

func (result *DecisionsResult) fill(c *call, entries []logs.Entry, graph *links.Graph) {
	room := c.room(maxEntryBytes)
	for _, e := range entries {
		entry := c.bounded(e, graph)
		if !room.take(3*len(entry.Line)) && result.Count > 0 {
			c.warn("the reply stops after %d of %d decisions, to stay within a client's limit; "+
				"to get the rest, ask for pages with page_size=%[1]d", result.Count, len(entries))
			return
		}

		reasoning, _ := entry.Reasoning()
		result.Decisions = append(result.Decisions, Decision{Entry: entry, Why: reasoning.Why, DisagreesWith: result.rivalsOf(e.ID)})
		result.Count++
	}
}

func (result *DecisionsResult) rivalsOf(id string) (rivals []string) {
	for _, open := range result.Disagreements {
		if slices.Contains(open.Rivals, id) {
			rivals = append(rivals, open.Rivals...)
		}
	}
	return slices.DeleteFunc(withoutRepeats(rivals), func(rival string) bool { return rival == id })
}

// bounded returns an entry with its successors: whole for a shell, and for a client cut if it is long.
func (c *call) bounded(e logs.Entry, graph *links.Graph) Entry {
	entry := NewEntry(e)
	if c.session.Server {
		entry = summarized(e)
	}
	entry.Mark(graph, e)
	return entry
}
