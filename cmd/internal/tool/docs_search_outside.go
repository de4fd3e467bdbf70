package tool

import (
	"sync"

	"scribe/cmd/internal/commits"
	"scribe/cmd/internal/corpus"
	"scribe/store/git"
	"scribe/store/logs"
	"scribe/store/search"
)

const (
	// defaultCommits is how many commits a search shows unless it is given a total.
	defaultCommits = 5
	// mostElsewhere is how many hits a shell adds unasked.
	mostElsewhere = 5
	// leastElsewhere is the score below which a hit is too loose to add unasked.
	leastElsewhere = 0.3
)

// wantsRepo reports whether the request asks for what lies outside the record.
func (r *SearchRequest) wantsRepo() bool {
	return r.Repo || r.ContentType == corpus.Commit
}

// mayLookElsewhere reports whether it is a command whose filters do not keep it to the record.
func (r *SearchRequest) mayLookElsewhere(c *call) bool {
	namesProject := c.named != "" || r.SlugPrefix != ""
	namesPart := r.namesOneDoc() || r.DocType != "" || r.FilePath != "" || r.ContentType == corpus.Entry

	return c.tool.traits&shellOnly != 0 && !namesProject && !namesPart && !r.Reindex
}

// searchOutside returns the best of the repository's pages and commits. The
// built-in model ranks them, so none is sent to an endpoint or cached.
func (r *SearchRequest) searchOutside(c *call, record *corpus.Corpus, limits corpus.Limits) ([]corpus.Hit, error) {
	if r.namesOneDoc() || r.ContentType == corpus.Entry {
		c.warn("%s has no effect on a search of one document, or of the logs", c.inCallersWords("--repo", "repo"))
		return nil, nil
	}

	rest := record.Rest()
	if err := r.gatherOutside(c, rest); err != nil {
		if r.wantsRepo() {
			return nil, err
		}
		c.warn("only the record was searched: %v", err)
		return nil, nil
	}

	if !r.wantsRepo() {
		limits.Total = min(limits.Total, valueOr(r.K, mostElsewhere))
		limits.MinScore = valueOr(r.MinSimilarity, max(limits.MinScore, leastElsewhere))
	}
	ranked, err := search.Rank(r.Query, rest.Passages, search.Options{})

	return rest.Best(ranked.Hits, limits), err
}

// gatherOutside reads the pages while git lists the commits.
func (r *SearchRequest) gatherOutside(c *call, rest *corpus.Corpus) error {
	var history []commits.Commit
	var hasOlder bool
	var unlisted error
	var listing sync.WaitGroup
	if r.wants(corpus.Commit) {
		listing.Go(func() { history, hasOlder, unlisted = rest.ReadCommits() })
	}

	err := r.addPages(c, rest)
	listing.Wait()
	if err != nil {
		return err
	}
	rest.AddCommits(history)

	for _, fault := range rest.Unread {
		c.warn("%v", fault)
	}
	if r.wantsRepo() && r.wants(corpus.Commit) {
		warnOfUnreadCommits(c, hasOlder)
	}

	return unlisted
}

// warnOfUnreadCommits keeps a search of a part of the history from passing for one of all of it.
func warnOfUnreadCommits(c *call, hasOlder bool) {
	repo := git.At(c.workspace.Root())
	_, hasHistory := commits.Head(repo)

	switch {
	case hasOlder:
		until := c.inCallersWords("--until", "time_end")
		c.warn("only the latest %d commits were searched; %s reaches older ones", corpus.MostCommits, until)
	case !hasHistory:
		c.warn("there is no git history here, so no commits were searched")
	case repo.IsShallow():
		c.warn("this clone is shallow, so older commits were not searched; git fetch --unshallow brings them")
	}
}

func (r *SearchRequest) addPages(c *call, rest *corpus.Corpus) error {
	if !r.wants(corpus.Section) {
		return nil
	}

	catalog, err := logs.NewCatalog(c.workspace, c.settings)
	if err != nil {
		return err
	}

	return rest.AddPages(catalog)
}
