package tool

import (
	"time"

	"scribe/cmd/internal/links"
	"scribe/cmd/internal/logquery"
	"scribe/store/logs"
	"scribe/store/projects"
)

// Entry is a log entry in a reply.
type Entry struct {
	ID      string    `json:"id"`
	Stamp   string    `json:"ts"`
	Emoji   string    `json:"emoji"`
	Status  string    `json:"status"`
	Agent   string    `json:"agent"`
	Project string    `json:"project"`
	Message string    `json:"message"`
	Meta    logs.Meta `json:"meta"`
	Line    string    `json:"raw_line" compact:"-"`

	SupersededBy []string `json:"superseded_by,omitempty"` // The IDs of the entries that replace it.
	Disputed     bool     `json:"disputed,omitempty"`      // What stands in its place disagrees.

	LogType    string               `json:"log_type,omitempty"` // Unless it is the progress log.
	Damaged    bool                 `json:"damaged,omitempty"`
	Relevance  *float64             `json:"relevance_score,omitempty"`
	References []logquery.Reference `json:"code_references,omitzero"`
	Repo       string               `json:"repo,omitempty"` // In a team's record.
	Time       time.Time            `json:"-"`
}

// NewEntry returns an entry as replies have it.
func NewEntry(e logs.Entry) Entry {
	entry := Entry{
		ID:      e.ID,
		Stamp:   e.Time.Format(logs.TimeLayout),
		Emoji:   e.Emoji,
		Status:  e.Status,
		Agent:   e.Agent,
		Project: e.Project,
		Message: e.Message,
		Meta:    e.Meta,
		Line:    e.Line,
		Damaged: e.Damaged,
		Time:    e.Time,
	}
	if e.LogType != logs.Progress {
		entry.LogType = e.LogType
	}
	return entry
}

// linked returns the entry marked with its successors.
func (e Entry) linked(graph *links.Graph) Entry {
	e.Mark(graph, logs.Entry{ID: e.ID, Meta: e.Meta})
	return e
}

// Mark sets what the links say of the entry, given as it is stored.
func (e *Entry) Mark(graph *links.Graph, stored logs.Entry) {
	e.SupersededBy = graph.SupersededBy(stored)
	e.Disputed = len(graph.Rivals(stored)) > 0
}

// links reads which entries of the workspace replace which.
func (c *call) links() (*links.Graph, error) {
	return links.Read(c.workspace, c.settings)
}

// latest returns the newest entries of a project's progress log that pass a
// filter, and how many pass it. They are for a summary, so a long one is cut.
func (c *call) latest(p *projects.Project, filter logs.Filter, limit int) (entries []Entry, total int, err error) {
	found, total, err := c.opened().Latest(p, filter, limit)
	entries = make([]Entry, len(found))
	for i, e := range found {
		entries[i] = c.summarized(e)
	}
	return entries, total, err
}

// summarized is NewEntry for a reply that is about something else. A long
// entry ends in "…", and a query has it whole.
func summarized(e logs.Entry) Entry {
	return cutTo(e, longestSummarized)
}

const longestSummarized = 4000

// summarized is the function of that name, with shorter entries where a reply has less room.
func (c *call) summarized(e logs.Entry) Entry {
	const shortest = 200
	return cutTo(e, min(max(c.room(longestSummarized).left, shortest), longestSummarized))
}

// cutTo returns an entry whose message and line have at most so many bytes. One that is cut has no metadata.
func cutTo(e logs.Entry, longest int) Entry {
	if len(e.Line) > longest {
		e = e.Masked() // Half a token could not be masked later.
		e.Message = Clip(e.Message, longest)
		e.Line = Clip(e.Line, longest)
		e.Meta = nil
	}
	return NewEntry(e)
}

// Reasoning is the convention behind the Why/What/How display.
type Reasoning = logs.Reasoning

// Reasoning returns the entry's why, what and how, if its metadata has them.
func (e Entry) Reasoning() (Reasoning, bool) {
	return e.Meta.Reasoning()
}
