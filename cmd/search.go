package cmd

import (
	"math"
	"strings"

	"scribe/cmd/internal/shell"
)

func searchCommand(env *shell.Env) *shell.Command {
	r := newDocRequest(env, "search")
	// The filters go to the metadata as they are read, and are checked there.
	filter := func(key, names, usage string) shell.Flag {
		return shell.Func(func(text string) error {
			r.Metadata = r.Metadata.With(key, text)
			return nil
		}, names, usage)
	}
	var doc, file string
	var k, docK, logK *int
	least := math.NaN() // Until the flag gives it.
	var reindex bool
	return &shell.Command{
		Name: "search", Args: "[QUERY...]", Summary: "Search documents and logs by words and by meaning",
		Help:     "It covers all projects unless --project names one. Documents come first.",
		Examples: []string{`scribe search "why do payments fail"`, "scribe search queue --type log --since 30d -k 5"},
		Flags: []shell.Flag{
			shell.OptionalInt(&k, "limit k n", "show the best `N` in all"),
			shell.OptionalInt(&docK, "doc-k", "show at most `N` sections (default 5)"),
			shell.OptionalInt(&logK, "log-k", "show at most `N` entries (default 3)"),
			shell.Float(&least, "min-similarity", "only hits that score `SCORE` or more, from 0 to 1"),
			filter("content_type", "type content-type", "only `KIND`: doc or log"),
			filter("doc_type", "doc-type", "only documents, or a log, of `TYPE`"),
			shell.Text(&doc, "doc", "only in the document `DOC`"),
			shell.Text(&file, "file", "only in the file or folder `PATH`"),
			filter("project_slug_prefix", "project-prefix", "only projects whose folder starts with `TEXT`"),
			filter("time_start", "since", "from `TIME`"),
			filter("time_end", "until", "up to `TIME`"),
			shell.Switch(&reindex, "reindex", "rebuild the vectors of an embeddings endpoint first"),
		},
		Run: func(words []string) error {
			option(r, "query", strings.Join(words, " "))
			option(r, "k", k)
			option(r, "doc_k", docK)
			option(r, "log_k", logK)
			if !math.IsNaN(least) {
				r.Metadata = r.Metadata.With("min_similarity", least)
			}
			option(r, "file_path", docName(env, file))
			option(r, "reindex", reindex)
			return r.run(doc)
		},
	}
}
