package tool

import (
	"scribe/cmd/internal/args"
	"scribe/cmd/internal/logquery"
	"scribe/store/logs"
)

// Listing is the arguments that read_recent and query_entries share.
type Listing struct {
	Paging
	LogType         string   `json:"log_type" doc:"Default progress; may be all"`
	Compact         bool     `json:"compact"`
	Fields          []string `json:"fields"`
	IncludeMetadata *bool    `json:"include_metadata"`

	Priority      []string `json:"priority" arg:"hidden"`
	Category      []string `json:"category" arg:"hidden"`
	MinConfidence float64  `json:"min_confidence" arg:"hidden"`
}

// RecentRequest asks for the latest entries.
type RecentRequest struct {
	Scoped
	Limit  *int `json:"n" alias:"limit" doc:"Default 50"`
	Filter struct {
		Agent  []string `json:"agent" alias:"agents"`
		Status []string `json:"status"`
		Emoji  []string `json:"emoji"`
	} `json:"filter"`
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
	Start         string      `json:"start" alias:"since" doc:"A date, RFC 3339, 2h, 7d, today"`
	End           string      `json:"end" alias:"until"`
	TimeRange     string      `json:"time_range" doc:"Such as last_7d or today"`
	Emoji         []string    `json:"emoji"`
	Status        []string    `json:"status"`
	Agents        []string    `json:"agents"`
	MetaFilters   args.Object `json:"meta_filters"`
	Limit         *int        `json:"limit" alias:"max_results,n"`
	Listing
	SearchScope      string   `json:"search_scope" enum:"project,global,all_projects,research,bugs,all"`
	DocumentTypes    []string `json:"document_types" enum:"progress,research,architecture,bugs,global"`
	MinRelevance     float64  `json:"relevance_threshold" doc:"The share of the message's words, 0 to 1"`
	VerifyReferences bool     `json:"verify_code_references"`
	Range            string   `json:"range" doc:"Commits, such as main..HEAD"`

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

	matches, err := logs.Query(c.workspace, sources.logs, q.Matcher, sources.others...)
	if err != nil {
		return nil, err
	}
	defer matches.Close()
	for _, problem := range matches.Problems {
		c.warn("%s", problem)
	}

	result := &EntriesResult{Entries: []Picked[Entry]{}, Mixed: sources.mixed}
	return result, result.fill(c, r, q, matches)
}

// fill takes the page that was asked for, or as much of it as a reply has room for.
func (result *EntriesResult) fill(c *call, r *QueryRequest, q Query, matches *logs.Matches) error {
	skip, take, pagination := q.Window.Of(matches.Total)
	result.Pagination = pagination
	references := logquery.ReferenceChecker{Workspace: c.workspace}
	room := c.room(maxEntryBytes)

	for e, err := range matches.Newest(skip, take) {
		if err != nil {
			return err
		}
		if !room.take(len(e.Message)+len(e.Line)) && result.Count > 0 {
			result.stopShort(c, take)
			break
		}

		entry := q.Pick(e)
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

func (result *EntriesResult) stopShort(c *call, pageSize int) {
	result.Truncated = true
	result.Pagination.HasNext = true
	c.warn("the reply stops after %d of this page's %d entries, to stay within a client's limit; "+
		"to get the rest, ask for pages with page_size=%d", result.Count, pageSize, result.Count)
}
