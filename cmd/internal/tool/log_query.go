package tool

import (
	"scribe/cmd/internal/args"
	"scribe/cmd/internal/links"
	"scribe/cmd/internal/logquery"
	"scribe/store/logs"
)

// Listing is the arguments that read_recent and query_entries share.
type Listing struct {
	Paging
	LogType         string   `json:"log_type" doc:"Default progress; may be all"`
	Compact         bool     `json:"compact" doc:"Fewer keys"`
	Fields          []string `json:"fields" doc:"Keys to return"`
	IncludeMetadata *bool    `json:"include_metadata"`

	Priority      []string `json:"priority" arg:"hidden"`
	Category      []string `json:"category" arg:"hidden"`
	MinConfidence float64  `json:"min_confidence" arg:"hidden"`
	PrioritySort  bool     `json:"priority_sort" arg:"hidden"`
}

// RecentRequest asks for the latest entries.
type RecentRequest struct {
	Scoped
	Limit  *int `json:"n" alias:"limit" doc:"Default 50"`
	Filter struct {
		Agent  []string `json:"agent" alias:"agents"`
		Status []string `json:"status"`
		Emoji  []string `json:"emoji"`
	} `json:"filter" doc:"Any of each"`
	Listing
}

func readRecent(c *call, r *RecentRequest) (*EntriesResult, error) {
	return queryEntries(c, &QueryRequest{
		Limit:   r.Limit,
		Listing: r.Listing,
		Agents:  r.Filter.Agent,
		Status:  r.Filter.Status,
		Emoji:   r.Filter.Emoji,
	})
}

// QueryRequest asks for the entries that pass every filter given.
type QueryRequest struct {
	Scoped
	Message       string      `json:"message" alias:"query"`
	Mode          string      `json:"message_mode" enum:"substring,regex,exact"`
	CaseSensitive bool        `json:"case_sensitive"`
	AllText       bool        `json:"all_text" doc:"Also in reasons and metadata"`
	Start         string      `json:"start" alias:"since" doc:"A date, RFC 3339, 2h, 7d, today"`
	End           string      `json:"end" alias:"until" doc:"As start"`
	TimeRange     string      `json:"time_range" doc:"Such as last_7d or today"`
	Emoji         []string    `json:"emoji"`
	Status        []string    `json:"status"`
	Agents        []string    `json:"agents"`
	MetaFilters   args.Object `json:"meta_filters" doc:"Key: value"`
	Limit         *int        `json:"limit" alias:"max_results,n" doc:"Default 50"`
	Listing
	SearchScope      string   `json:"search_scope" enum:"project,global,all_projects,research,bugs,all"`
	DocumentTypes    []string `json:"document_types" enum:"progress,research,architecture,bugs,global"`
	MinRelevance     float64  `json:"relevance_threshold" doc:"The share of the message's words, 0 to 1"`
	VerifyReferences bool     `json:"verify_code_references" doc:"Check that named files exist"`
	Range            string   `json:"range" doc:"Commits, such as main..HEAD"`
	ID               string   `json:"id" doc:"Show this entry, its links and its commit"`
	Decisions        string   `json:"decisions" enum:"standing,all"`

	// Each, if set, takes the entries in place of the result, and takes all of
	// them unless the request has a limit or a page.
	Each func(Picked[Entry]) error `json:"-"`
}

// EntriesResult is a page of entries, the newest first.
type EntriesResult struct {
	Reply
	Entries    []Picked[Entry] `json:"entries"`
	Count      int             `json:"count"`
	Pagination Pagination      `json:"pagination"`
	Truncated  bool            `json:"truncated,omitempty"`
	Elsewhere  int             `json:"found_elsewhere,omitempty"` // Entries left out, with the text only in reasons or metadata.

	Mixed bool `json:"-"` // They may be of several projects.
}

func queryEntries(c *call, r *QueryRequest) (*EntriesResult, error) {
	r.Format = c.common.Format
	q, err := r.Compile(c.now)
	if err != nil {
		return nil, err
	}
	sources, err := r.sources(c)
	if err != nil {
		return nil, err
	}

	if r.Message == "" { // A search for text gains nothing from a summary.
		defer c.summarizeLogs()()
	}

	var elsewhere logquery.Elsewhere
	watched, err := elsewhere.Watch(q.Filter)
	if err != nil {
		return nil, err
	}
	matches, err := logs.Query(c.workspace, sources.logs, watched, sources.others...)
	if err != nil {
		return nil, err
	}
	defer matches.Close()
	for _, problem := range matches.Problems {
		c.warn("%s", problem)
	}

	result := &EntriesResult{Entries: []Picked[Entry]{}, Mixed: sources.mixed, Elsewhere: elsewhere.Count()}
	if result.Elsewhere > 0 {
		option := "--all-text"
		if c.recorded {
			option = "all_text=true"
		}
		c.warn("%s", logquery.ElsewhereNote(result.Elsewhere, option))
	}
	return result, result.fill(c, r, q, matches)
}

// linksForMarks is links for a reader that only marks entries. A log of another
// project that cannot be read does not keep it from its own.
func (c *call) linksForMarks() *links.Graph {
	graph, err := c.links()
	if err != nil {
		c.warn("superseded entries are not marked, since the logs cannot all be read: %v", err)
	}
	return graph
}

// fill takes the page that was asked for, or as much of it as a reply has room for.
func (result *EntriesResult) fill(c *call, r *QueryRequest, q Query, matches *logs.Matches) error {
	skip, take, pagination := q.Window.Of(matches.Total)
	result.Pagination = pagination
	references := logquery.ReferenceChecker{Workspace: c.workspace}
	room := c.room(maxEntryBytes)

	var graph *links.Graph
	if take > 0 {
		graph = c.linksForMarks()
	}

	page := matches.Newest(skip, take)
	if r.PrioritySort {
		page = byPriority(matches, skip, take)
	}

	for e, err := range page {
		if err != nil {
			return err
		}
		size := room.left
		fits := room.take(len(e.Message) + len(e.Line))
		if !fits && result.Count > 0 {
			result.stopShort(c, take)
			break
		}

		entry := q.Pick(e)
		entry.Value.Mark(graph, e)
		if !fits && c.allowance.chars > 0 {
			result.Truncated = true
			c.clip(&entry.Value, e, size/2)
		}
		if r.VerifyReferences {
			entry.Value.References = references.Check(e)
		}
		result.Count++
		if r.Each == nil {
			result.Entries = append(result.Entries, entry)
		} else if err := r.Each(entry); err != nil {
			return err
		}
	}
	return nil
}

// clip cuts an entry that is larger than a whole reply.
func (c *call) clip(entry *Entry, stored logs.Entry, size int) {
	const least = 100
	cut := cutTo(stored, max(size, least))
	entry.Message = cut.Message
	entry.Line = cut.Line
	entry.Meta = cut.Meta
	c.warn("the entry has %d bytes, so it is cut short here and lacks its metadata; to get it whole, pass page_size=1", len(stored.Line))
}

func (result *EntriesResult) stopShort(c *call, pageSize int) {
	result.Truncated = true
	result.Pagination.HasNext = true
	c.warn("the reply stops after %d of this page's %d entries, to stay within a client's limit; "+
		"to get the rest, ask for pages with page_size=%d", result.Count, pageSize, result.Count)
}
