package tool

import (
	"cmp"
	"slices"
	"strings"

	"scribe/cmd/internal/args"
	"scribe/cmd/internal/corpus"
	"scribe/cmd/internal/links"
	"scribe/store"
	"scribe/store/docs"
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
	ContentType   string   `json:"content_type" enum:"doc,log,commit,all"`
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
	Repo          bool     `json:"repo"` // Also the repository's own markdown and commits.
}

// SearchResult is the hits: documents first, and each kind the best first.
// Where they include the rest of the repository, the best of any kind comes first.
type SearchResult struct {
	Reply
	Action  string `json:"action"`
	Query   string `json:"query"`
	Model   string `json:"model"`
	Count   int    `json:"count"`
	Results []Hit  `json:"results"`
	Indexed *int   `json:"vectors_indexed,omitempty"`

	// Elsewhere is the hits outside the record that a shell adds when the record has too few.
	Elsewhere []Hit `json:"elsewhere,omitempty"`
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
	limits, err := r.limits(c)
	if err != nil {
		return nil, err
	}
	record, err := r.gather(c)
	if err != nil {
		return nil, err
	}

	result := &SearchResult{Action: "search", Query: r.Query, Results: []Hit{}}
	ranked, err := r.rank(c, record, result)
	if err != nil || r.Query == "" {
		return result, err
	}
	best := record.Best(ranked, limits)

	var outside []corpus.Hit
	if r.wantsRepo() || (r.mayLookElsewhere(c) && corpus.AreTooFew(best, limits)) {
		if outside, err = r.searchOutside(c, record, limits); err != nil {
			return nil, err
		}
	}

	if r.wantsRepo() {
		result.Results = hitsOf(corpus.Merge(best, outside, limits), r.Query)
	} else {
		result.Results = hitsOf(corpus.SectionsFirst(best), r.Query)
		result.Elsewhere = hitsOf(outside, r.Query)
	}
	result.Count = len(result.Results)

	return result, nil
}

// rank scores the record, after rebuilding its vectors if that is asked for, and
// notes in the result which model did.
func (r *SearchRequest) rank(c *call, record *corpus.Corpus, result *SearchResult) ([]search.Hit, error) {
	options, err := c.searchOptions()
	if err != nil {
		return nil, err
	}

	result.Model = cmp.Or(options.Endpoint.Model, search.Builtin().Name)
	if r.Reindex {
		cache, err := search.Reindex(record.Passages, options)
		result.Indexed = &cache.Vectors
		if err != nil || r.Query == "" {
			return nil, err
		}
	}

	if len(record.Passages) == 0 {
		options = search.Options{} // An endpoint's cache would be the first file of a record.
	}
	ranked, err := search.Rank(r.Query, record.Passages, options)
	if ranked.Notice != "" {
		c.warn("%s", ranked.Notice)
	}
	result.Model = ranked.Model

	return ranked.Hits, err
}

// gather reads what the request's filters let it find in the record.
func (r *SearchRequest) gather(c *call) (record *corpus.Corpus, err error) {
	filter := corpus.Filter{Type: r.DocType, Path: r.FilePath}
	if r.Mode == "exact" {
		filter.Text = r.Query
	}
	if filter.Since, filter.Until, err = period(r.Start, r.End, c.now); err != nil {
		return nil, err
	}
	if record, err = corpus.New(c.workspace, filter); err != nil {
		return nil, err
	}

	chosen, err := r.projects(c)
	if err != nil {
		return nil, err
	}
	graph, err := c.links()
	if err != nil {
		return nil, err
	}
	for _, p := range chosen {
		if err := r.addProject(record, c.library(p), graph); err != nil {
			return nil, err
		}
	}

	for _, fault := range record.Unread {
		c.warn("%v", fault)
	}
	isFiltered := r.DocType != "" || r.FilePath != "" || r.SlugPrefix != ""
	if len(record.Passages) == 0 && isFiltered && !r.wantsRepo() {
		c.warn("nothing passes the filters; scribe doc list --json gives each document's type and path")
	}

	return record, nil
}

// wants reports whether the request admits a kind of passage.
func (r *SearchRequest) wants(kind string) bool {
	if r.namesOneDoc() && kind != corpus.Section {
		return false
	}

	return r.ContentType == "" || r.ContentType == "all" || r.ContentType == kind
}

func (r *SearchRequest) namesOneDoc() bool {
	return r.Doc != "" && r.Doc != allDocs
}

func (r *SearchRequest) addProject(record *corpus.Corpus, library docs.Library, graph *links.Graph) error {
	if r.wants(corpus.Section) {
		list, err := docsNamed(library, cmp.Or(r.Doc, allDocs))
		if err != nil {
			return err
		}
		record.AddDocs(library, list)
	}

	if !r.wants(corpus.Entry) {
		return nil
	}

	return record.AddEntries(library, graph)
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

	needsProject := wantsOwn || (!r.wantsRepo() && !r.mayLookElsewhere(c))
	if len(chosen) == 0 && needsProject { // Where there is no project at all, this gives the usual error.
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
func (r *SearchRequest) limits(c *call) (corpus.Limits, error) {
	defaults, err := c.settings.Search()
	if err != nil {
		return corpus.Limits{}, err
	}

	limits := corpus.Limits{
		Sections: valueOr(r.DocK, valueOr(r.K, defaults.DocK)),
		Entries:  valueOr(r.LogK, valueOr(r.K, defaults.LogK)),
		MinScore: valueOr(r.MinSimilarity, defaults.MinSimilarity),
	}
	if r.wantsRepo() || r.mayLookElsewhere(c) {
		limits.Commits = valueOr(r.K, defaultCommits)
	}
	limits.Total = valueOr(r.K, limits.Sections+limits.Entries+limits.Commits)

	if min(limits.Sections, limits.Entries, limits.Total) < 0 || limits.MinScore < 0 || limits.MinScore > 1 {
		return limits, store.Invalid("%s must be 0 or more, and %s from 0 to 1",
			c.inCallersWords("--limit, --doc-k and --log-k", "k, doc_k and log_k"), c.inCallersWords("--min-similarity", "min_similarity"))
	}

	const bytesPerHit = 400
	if most := c.room(maxReplyBytes).left / bytesPerHit; limits.Total > most {
		limits.Total = most
		c.warn("a reply holds at most %d hits; narrow the search with its filters", most)
	}

	return limits, nil
}
