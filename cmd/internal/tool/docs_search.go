package tool

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"scribe/cmd/internal/args"
	"scribe/store"
	"scribe/store/docs"
	"scribe/store/logs"
	"scribe/store/projects"
	"scribe/store/search"
)

// SearchRequest searches documents and logs, in all projects unless it narrows them.
type SearchRequest struct {
	Scoped
	Doc string // Only this document, and no log.
	SearchOptions
}

// SearchOptions is a search's query, filters and limits.
type SearchOptions struct {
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

	Time time.Time `json:"-"` // Of an entry.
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

func (r *SearchRequest) metadata() any { return &r.SearchOptions }

func (r *SearchRequest) decode(d *args.Decoder, from *DocsRequest) error {
	r.Doc = from.name()
	return from.decodeMetadata(d, r)
}

func searchRecord(c *call, r *SearchRequest) (*SearchResult, error) {
	if strings.TrimSpace(r.Query) == "" && !r.Reindex {
		return nil, store.Invalid("the search needs a query").WithHint("scribe search QUERY (over MCP: metadata.query)")
	}
	corpus, err := r.gather(c)
	if err != nil {
		return nil, err
	}
	options, err := c.searchOptions()
	if err != nil {
		return nil, err
	}

	model := cmp.Or(options.Endpoint.Model, search.Builtin().Name)
	result := &SearchResult{Action: "search", Query: r.Query, Results: []Hit{}, Model: model}
	if r.Reindex {
		cache, err := search.Reindex(corpus.Passages, options)
		result.Indexed = &cache.Vectors
		if err != nil || r.Query == "" {
			return result, err
		}
	}

	ranked, err := search.Rank(r.Query, corpus.Passages, options)
	if err != nil {
		return nil, err
	}
	if ranked.Notice != "" {
		c.warn("%s", ranked.Notice)
	}
	limits, err := r.limits(c)
	if err != nil {
		return nil, err
	}

	for _, found := range corpus.Best(ranked.Hits, limits) {
		result.Results = append(result.Results, hitOf(corpus, found, r.Query))
	}
	result.Model = ranked.Model
	result.Count = len(result.Results)

	return result, nil
}

// gather reads what the request's filters let it find.
func (r *SearchRequest) gather(c *call) (corpus *docs.Corpus, err error) {
	filter := docs.CorpusFilter{Type: r.DocType, Path: r.FilePath}
	if r.Mode == "exact" {
		filter.Text = r.Query
	}
	if filter.Since, filter.Until, err = period(r.Start, r.End, c.now); err != nil {
		return nil, err
	}
	if corpus, err = docs.NewCorpus(c.workspace, filter); err != nil {
		return nil, err
	}

	chosen, err := r.projects(c)
	if err != nil {
		return nil, err
	}
	for _, p := range chosen {
		if err := r.addProject(corpus, c.library(p)); err != nil {
			return nil, err
		}
	}

	for _, fault := range corpus.Unread {
		c.warn("%v", fault)
	}
	isFiltered := r.DocType != "" || r.FilePath != "" || r.SlugPrefix != ""
	if len(corpus.Passages) == 0 && isFiltered {
		c.warn("nothing passes the filters; scribe doc list --json gives each document's type and path")
	}

	return corpus, nil
}

func (r *SearchRequest) namesOneDoc() bool {
	return r.Doc != "" && r.Doc != allDocs
}

func (r *SearchRequest) addProject(corpus *docs.Corpus, library docs.Library) error {
	if r.ContentType != "log" {
		list, err := docsNamed(library, cmp.Or(r.Doc, allDocs))
		if err != nil {
			return err
		}
		corpus.AddDocs(library, list)
	}

	if r.ContentType == "doc" || r.namesOneDoc() {
		return nil
	}

	return corpus.AddEntries(library)
}

// projects returns all projects, unless a filter or a document narrows them.
func (r *SearchRequest) projects(c *call) (chosen []*projects.Project, err error) {
	names := slices.Clone(r.Slugs)
	if r.Slug != "" {
		names = append(names, r.Slug)
	}
	for _, name := range names {
		p, err := c.registry.Get(name)
		if err != nil {
			return nil, err
		}
		chosen = append(chosen, p)
	}

	wantsOwn := c.named != "" || (r.namesOneDoc() && r.SlugPrefix == "")
	if len(chosen) == 0 && !wantsOwn {
		if chosen, err = c.registry.All(); err != nil {
			return nil, err
		}
	}
	if len(chosen) == 0 { // Where there is no project at all, this gives the usual error.
		p, err := c.project()
		if err != nil {
			return nil, err
		}
		chosen = append(chosen, p)
	}

	lacksPrefix := func(p *projects.Project) bool { return !strings.HasPrefix(p.Slug, strings.ToLower(r.SlugPrefix)) }

	return slices.DeleteFunc(chosen, lacksPrefix), nil
}

func (c *call) searchOptions() (search.Options, error) {
	remote, err := c.settings.Remote()
	if err != nil {
		return search.Options{}, err
	}

	options := search.Options{
		Endpoint:  search.Endpoint{URL: remote.EmbeddingsURL, Model: remote.EmbeddingsModel, Key: remote.EmbeddingsKey},
		Workspace: c.workspace,
	}
	if c.session.Progress != nil {
		options.Progress = func(done, total int) { c.session.Progress("embedding", done, total) }
	}

	return options, nil
}

// limits fills in from the settings what the request leaves out. A total lifts
// the configured limits of the two kinds, but not those given with it.
func (r *SearchRequest) limits(c *call) (docs.Limits, error) {
	defaults, err := c.settings.Search()
	if err != nil {
		return docs.Limits{}, err
	}

	limits := docs.Limits{
		Sections: valueOr(r.DocK, valueOr(r.K, defaults.DocK)),
		Entries:  valueOr(r.LogK, valueOr(r.K, defaults.LogK)),
		MinScore: valueOr(r.MinSimilarity, defaults.MinSimilarity),
	}
	limits.Total = valueOr(r.K, limits.Sections+limits.Entries)

	if min(limits.Sections, limits.Entries, limits.Total) < 0 || limits.MinScore < 0 || limits.MinScore > 1 {
		return limits, store.Invalid("%s must be 0 or more, and %s from 0 to 1",
			c.inCallersWords("--limit, --doc-k and --log-k", "k, doc_k and log_k"), c.inCallersWords("--min-similarity", "min_similarity"))
	}

	const bytesPerHit = 400
	if most := maxReplyBytes / bytesPerHit; !c.fits(min(limits.Total, most+1) * bytesPerHit) {
		limits.Total = most
		c.warn("a reply holds at most %d hits; narrow the search with its filters", most)
	}

	return limits, nil
}

func hitOf(corpus *docs.Corpus, found search.Hit, query string) Hit {
	origin := corpus.Origin(found.Index)
	passage := corpus.Passages[found.Index]
	snippet, line := search.Snippet(query, passage.Text, 200)

	hit := Hit{Score: found.Score, Snippet: snippet, File: origin.File, Line: origin.Line, Slug: origin.Project, DocType: origin.Type}
	if origin.IsEntry {
		hit.Type = "log"
		hit.ID = origin.ID
		hit.Time = origin.Time
		hit.Stamp = origin.Time.Format(logs.TimeLayout)

		return hit
	}

	hit.Type = "doc"
	hit.Doc = origin.Doc
	hit.Section = origin.ID
	hit.Heading = passage.Title
	hit.Line += line - 1

	return hit
}
