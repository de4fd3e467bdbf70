package tool

import (
	"cmp"
	"slices"
	"strings"

	"scribe/store"
	"scribe/store/search"
)

type searchOptions struct {
	Query         string   `json:"query"`
	Mode          string   `json:"search_mode" enum:"semantic,exact"`
	ContentType   string   `json:"content_type" enum:"doc,log,all"`
	Slug          string   `json:"project_slug"`
	Slugs         []string `json:"project_slugs"`
	SlugPrefix    string   `json:"project_slug_prefix"`
	DocType       string   `json:"doc_type"`
	FilePath      string   `json:"file_path"`
	Start         string   `json:"time_start"`
	End           string   `json:"time_end"`
	K             *int     `json:"k"`
	DocK          *int     `json:"doc_k"`
	LogK          *int     `json:"log_k"`
	MinSimilarity *float64 `json:"min_similarity"`
	Reindex       bool     `json:"reindex"`
}

// Hit is a section or an entry that a search found.
type Hit struct {
	Score   float64 `json:"score"`
	Type    string  `json:"content_type"` // "doc" or "log".
	Snippet string  `json:"snippet"`
	File    string  `json:"file"`
	Line    int     `json:"line"` // In the file.
	Slug    string  `json:"project_slug"`
	Doc     string  `json:"doc,omitempty"`
	DocType string  `json:"doc_type" compact:"-"` // Or the log's type.
	Section string  `json:"section,omitempty"`
	Heading string  `json:"heading,omitempty" compact:"-"`
	ID      string  `json:"id,omitempty"`
	Stamp   string  `json:"ts,omitempty" compact:"-"`
}

// SearchResult is the hits: documents first, and each kind the best first.
type SearchResult struct {
	Reply
	Action  string `json:"action"`
	Query   string `json:"query"`
	Model   string `json:"model"`
	Count   int    `json:"count"`
	Results []Hit  `json:"results"`
	Indexed *int   `json:"vectors_indexed,omitempty"`
}

func searchRecord(c *call, r *DocsRequest) (Result, error) {
	var o searchOptions
	if err := r.options(c, &o); err != nil {
		return nil, err
	}
	if strings.TrimSpace(o.Query) == "" && !o.Reindex {
		return nil, store.Invalid("the search needs a query").WithHint("scribe search QUERY (over MCP: metadata.query)")
	}
	found, err := o.gather(c, cmp.Or(r.name(), "*"))
	if err != nil {
		return nil, err
	}
	if len(found.passages) == 0 && o.DocType+o.FilePath+o.SlugPrefix != "" {
		c.warn("nothing passes the filters; scribe doc list --json gives each document's type and path")
	}
	options, err := c.searchOptions()
	if err != nil {
		return nil, err
	}
	result := &SearchResult{
		Action:  r.Action,
		Query:   o.Query,
		Results: []Hit{},
		Model:   cmp.Or(options.Endpoint.Model, search.Builtin().Name),
	}
	if o.Reindex {
		cache, err := search.Reindex(found.passages, options)
		result.Indexed = &cache.Vectors
		if err != nil || o.Query == "" {
			return result, err
		}
	}
	ranked, err := search.Rank(o.Query, found.passages, options)
	if err != nil {
		return nil, err
	}
	result.Model = ranked.Model
	if ranked.Notice != "" {
		c.warn("%s", ranked.Notice)
	}
	result.Results, err = o.best(c, found, ranked.Hits)
	result.Count = len(result.Results)
	return result, err
}

func (c *call) searchOptions() (search.Options, error) {
	remote, err := c.settings.Remote()
	options := search.Options{
		Endpoint: search.Endpoint{URL: remote.EmbeddingsURL, Model: remote.EmbeddingsModel, Key: remote.EmbeddingsKey},
	}
	options.Workspace = c.workspace
	if c.session.Progress != nil {
		options.Progress = func(done, total int) { c.session.Progress("embedding", done, total) }
	}
	return options, err
}

// best takes hits in order of score until each limit is reached. A total, k,
// lifts the configured limits of the two kinds, but not those given with it.
func (o searchOptions) best(c *call, found *corpus, ranked []search.Hit) ([]Hit, error) {
	defaults, err := c.settings.Search()
	if err != nil {
		return nil, err
	}
	room := map[string]int{"doc": *cmp.Or(o.DocK, o.K, &defaults.DocK), "log": *cmp.Or(o.LogK, o.K, &defaults.LogK)}
	total := *cmp.Or(o.K, new(room["doc"]+room["log"]))
	least := *cmp.Or(o.MinSimilarity, &defaults.MinSimilarity)
	if min(room["doc"], room["log"], total) < 0 || least < 0 || least > 1 {
		return nil, store.Invalid("k, doc_k and log_k must be 0 or more, and min_similarity from 0 to 1")
	}
	if most := maxReplyBytes / 400; c.session.Server && total > most {
		total = most
		c.warn("a reply holds at most %d hits; narrow the search with its filters", most)
	}
	hits := []Hit{}
	for _, ranking := range ranked {
		if len(hits) == total || ranking.Score < least {
			break
		}
		hit := found.hit(ranking.Index)
		text := found.passages[ranking.Index].Text
		if room[hit.Type] == 0 {
			continue
		}
		room[hit.Type]--
		snippet, line := search.Snippet(o.Query, text, 200)
		hit.Score = ranking.Score
		hit.Snippet = snippet
		if hit.Type == "doc" {
			hit.Line += line - 1
		}
		hits = append(hits, hit)
	}
	slices.SortStableFunc(hits, func(a, b Hit) int { return cmp.Compare(a.Type, b.Type) })
	return hits, nil
}
