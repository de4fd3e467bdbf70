package cmd

import (
	"math"
	"os"
	"strings"

	"github.com/urfave/cli/v2"

	"scribe/cmd/internal/shell"
	"scribe/cmd/internal/tool"
)

func searchCommand(env *shell.Env) *cli.Command {
	r := &tool.SearchRequest{}
	least := math.NaN() // Until the flag gives it.

	return &cli.Command{
		Name:      "search",
		ArgsUsage: "[QUERY...]",
		Usage:     "Search documents and logs by words and by meaning",
		Description: "It covers all projects unless --project names one. Documents come first. " +
			"If the record has too few hits, it adds the best from the rest of the repository.",
		UsageText: shell.Examples(
			`scribe search "why do payments fail"`,
			"scribe search queue --type log --since 30d -k 5",
		),
		Flags: []cli.Flag{
			shell.Switch(&r.Repo, "repo", "also search the repository's own markdown and its commit messages"),
			shell.OptionalInt(&r.K, "limit k n", "show the best `N` in all"),
			shell.OptionalInt(&r.DocK, "doc-k", "show at most `N` sections (default 5)"),
			shell.OptionalInt(&r.LogK, "log-k", "show at most `N` entries (default 3)"),
			shell.Float(&least, "min-similarity", "only hits that score `SCORE` or more, from 0 to 1"),
			shell.Text(&r.ContentType, "type content-type", "only `KIND`: doc, log or commit"),
			shell.Text(&r.DocType, "doc-type", "only documents, or a log, of `TYPE`"),
			shell.Text(&r.Doc, "doc", "only in the document `DOC`"),
			shell.Text(&r.FilePath, "file", "only in the file or folder `PATH`"),
			shell.Text(&r.SlugPrefix, "project-prefix", "only projects whose folder starts with `TEXT`"),
			shell.Text(&r.Start, "since", "from `TIME`"),
			shell.Text(&r.End, "until", "up to `TIME`"),
			shell.Switch(&r.Reindex, "reindex", "rebuild the vectors of an embeddings endpoint first"),
		},
		Action: func(line *cli.Context) error {
			if err := checkChoice("--type", r.ContentType, "doc", "log", "commit", "all"); err != nil {
				return err
			}

			r.Query = strings.Join(line.Args().Slice(), " ")
			r.Doc = docName(env, r.Doc)
			if _, err := os.Lstat(env.Path(r.FilePath)); err == nil { // Otherwise it is from the root, or the end of a path.
				r.FilePath = env.Path(r.FilePath)
			}
			if !math.IsNaN(least) {
				r.MinSimilarity = &least
			}

			return env.Run(r)
		},
	}
}
