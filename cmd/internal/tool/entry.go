package tool

import (
	"encoding/json"
	"strings"
	"time"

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

	LogType    string          `json:"log_type,omitempty"` // Unless it is the progress log.
	Damaged    bool            `json:"damaged,omitempty"`
	Relevance  *float64        `json:"relevance_score,omitempty"`
	References []CodeReference `json:"code_references,omitzero"`
	Repo       string          `json:"repo,omitempty"` // In a team's record.
	Time       time.Time       `json:"-"`
}

// NewEntry returns an entry as replies have it.
func NewEntry(e logs.Entry) Entry {
	entry := Entry{
		ID: e.ID, Stamp: e.Time.Format(logs.TimeLayout), Emoji: e.Emoji, Status: e.Status, Agent: e.Agent, Project: e.Project,
		Message: e.Message, Meta: e.Meta, Line: e.Line, Damaged: e.Damaged, Time: e.Time,
	}
	if e.LogType != logs.Progress {
		entry.LogType = e.LogType
	}
	return entry
}

// latest returns the newest entries of a project's progress log that pass a
// filter, and how many pass it. They are for a summary, so a long one is cut.
func (c *call) latest(p *projects.Project, filter logs.Filter, limit int) (entries []Entry, total int, err error) {
	matcher, err := filter.Compile()
	if err != nil {
		return nil, 0, err
	}
	matches, err := logs.Query(c.workspace, c.library(p).Logs[:1], matcher)
	if err != nil {
		return nil, 0, err
	}
	defer matches.Close()
	entries = []Entry{}
	for e, err := range matches.Newest(0, limit) {
		if err != nil {
			return nil, 0, err
		}
		entries = append(entries, summarized(e))
	}
	return entries, matches.Total, nil
}

// summarized is NewEntry for a reply that is about something else. A long
// entry ends in "…", and a query has it whole.
func summarized(e logs.Entry) Entry {
	const longest = 4000
	if len(e.Line) > longest {
		e = e.Masked() // Half a token could not be masked later.
		e.Message = Clip(e.Message, longest)
		e.Line = Clip(e.Line, longest)
		e.Meta = nil
	}
	return NewEntry(e)
}

// Reasoning is the convention behind the Why/What/How display.
type Reasoning struct {
	Why  string `json:"why"`
	What string `json:"what"`
	How  string `json:"how"`
}

// Reasoning returns the entry's metadata of that name, if it holds those three
// keys or some of them, and no other.
func (e Entry) Reasoning() (r Reasoning, ok bool) {
	value, _ := e.Meta.Get(logs.ReasoningKey)
	decoder := json.NewDecoder(strings.NewReader(value))
	decoder.DisallowUnknownFields()
	ok = json.Valid([]byte(value)) && decoder.Decode(&r) == nil
	return r, ok && r != Reasoning{}
}
