package cmd

import (
	"strconv"

	"github.com/urfave/cli/v2"

	"scribe/cmd/internal/args"
	"scribe/cmd/internal/shell"
	"scribe/cmd/internal/tool"
	"scribe/store/files"
)

func fileCommand(env *shell.Env) *cli.Command {
	return &cli.Command{
		Name:        "file",
		Usage:       "Read, search and edit the repository's files, safely",
		Description: "They refuse what lies outside the repository, .git, .env files and private keys.",
		UsageText:   shell.Examples("scribe file search retry --glob '*.go'"),
		Subcommands: []*cli.Command{fileRead(env), fileOutline(env), fileSearch(env), fileEdit(env)},
	}
}

func fileRead(env *shell.Env) *cli.Command {
	r := &tool.ReadFileRequest{}
	var regex bool
	addChunk := func(text string) error {
		index, err := strconv.Atoi(text)
		r.ChunkIndex = append(r.ChunkIndex, index)
		return err
	}

	return &cli.Command{
		Name:        "read",
		ArgsUsage:   "PATH",
		Usage:       "Print a part of a file of any size, and record what was read",
		Description: "The flags imply the mode. With none, it prints the start of the file, or with --json describes it.",
		UsageText: shell.Examples(
			"scribe file read README.md --lines 1:20",
			"scribe file read README.md --mode scan_only",
		),
		Flags: []cli.Flag{
			shell.Text(&r.Mode, "mode", "read in `MODE`: scan_only, chunk, line_range, page, full_stream, search, full, outline or symbol"),
			shell.Text(&r.Symbol, "symbol", "the definition or section called `NAME`, or Parent.name"),
			shell.Lines(&r.StartLine, &r.EndLine, "lines", "the lines `A:B`"),
			shell.Int(&r.PageNumber, "page", "page `N`"),
			shell.Int(&r.PageSize, "page-size", "with `N` lines a page (default 200)"),
			shell.Each(addChunk, "chunk", "chunk `N` of 200 lines, from 0; repeatable"),
			shell.Int(&r.StartChunk, "start-chunk", "stream from chunk `N`"),
			shell.Int(&r.MaxChunks, "max-chunks", "stream at most `N` chunks"),
			shell.Text(&r.Search, "search", "the lines that have `TEXT`"),
			shell.Switch(&regex, "regex", "--search is a regular expression"),
			shell.Switch(&r.CaseInsensitive, "ignore-case i", "letter case does not count"),
			shell.Int(&r.ContextLines, "context", "with `N` lines around each match"),
			shell.Int(&r.MaxMatches, "max-matches", "at most `N` matches (default 200)"),
			shell.Switch(&env.Numbers, "numbers n", "number the lines"),
		},
		Action: func(line *cli.Context) error {
			if regex {
				r.SearchMode = "regex"
			}
			if len(args.Given(r)) == 0 && !env.WantsJSON() {
				r.Mode = files.Full
			}
			r.Path = env.Path(line.Args().First())
			return env.Run(r)
		},
	}
}

func fileOutline(env *shell.Env) *cli.Command {
	return &cli.Command{
		Name:        "outline",
		ArgsUsage:   "PATH",
		Usage:       "List a file's definitions or headings, with their lines",
		Description: "It knows Go, Python, JavaScript, TypeScript, Rust, Java, C, C++, C#, Ruby, PHP and markdown.",
		UsageText:   shell.Examples("scribe file outline README.md"),
		Action: func(line *cli.Context) error {
			return env.Run(&tool.ReadFileRequest{Path: env.Path(line.Args().First()), Mode: files.Outline})
		},
	}
}

func fileSearch(env *shell.Env) *cli.Command {
	r := &tool.SearchFilesRequest{PageSize: 100}
	var names, count, binary bool

	return &cli.Command{
		Name:      "search",
		ArgsUsage: "PATTERN [PATH]",
		Usage:     "Search the files that git tracks or does not ignore",
		UsageText: shell.Examples(
			"scribe file search retry --glob '*.go' --context 2",
			`scribe file search 'func \w+Charge' --regex -l`,
		),
		Flags: []cli.Flag{
			shell.Switch(&r.Regex, "regex", "PATTERN is a regular expression"),
			shell.Switch(&r.CaseInsensitive, "ignore-case i", "letter case does not count"),
			shell.Switch(&r.Multiline, "multiline", "a match may span lines"),
			shell.Text(&r.Glob, "glob g", "only files that match `GLOB`"),
			shell.Text(&r.Type, "type", "only files of `TYPE`: a language or an extension"),
			shell.Int(&r.ContextLines, "context", "with `N` lines around each match"),
			shell.OptionalInt(&r.BeforeContext, "before B", "with `N` lines before each match"),
			shell.OptionalInt(&r.AfterContext, "after A", "with `N` lines after each match"),
			shell.Switch(&names, "files l", "list only the files"),
			shell.Switch(&count, "count c", "count the matches in each file"),
			shell.Int(&r.Page, "page", "show page `N`"),
			shell.Int(&r.PageSize, "page-size", "with `N` rows a page (default and most 100)"),
			shell.Int(&r.MaxTotalMatches, "max-total-matches", "stop at `N` matches (default 200)"),
			shell.Int(&r.MaxMatchesPerFile, "max-matches-per-file", "take `N` matches of a file (default 50)"),
			shell.Int(&r.MaxFiles, "max-files", "stop at `N` files with a match (default 100)"),
			shell.Float(&r.MaxFileSizeMB, "max-file-size-mb", "skip files larger than `MB` (default 10)"),
			shell.Switch(&binary, "binary", "also search binary files"),
		},
		Action: func(line *cli.Context) error {
			mode, err := oneOf([]string{"--files", "--count"}, names, count)
			if err != nil {
				return err
			}

			r.OutputMode = map[string]string{"--files": files.FilesWithMatches, "--count": files.Count}[mode]
			r.Pattern = line.Args().First()
			r.Path = env.Path(line.Args().Get(1))
			r.SkipBinary = new(!binary)
			if r.Path == "" {
				r.Path = env.Session.Dir
			}
			return env.Run(r)
		},
	}
}

func fileEdit(env *shell.Env) *cli.Command {
	r := &tool.EditFileRequest{}
	var confirm, dryRun bool

	return &cli.Command{
		Name:      "edit",
		ArgsUsage: "PATH",
		Usage:     "Replace exact text in a file; previews unless --confirm",
		UsageText: shell.Examples(`scribe file edit README.md --old "Billing" --new "Billing service" --confirm`),
		Flags: []cli.Flag{
			shell.Text(&r.Old, "old", "the `TEXT` to replace, which must occur once"),
			shell.Optional(&r.New, "new", "the `TEXT` to put there"),
			shell.Switch(&r.ReplaceAll, "all", "replace every occurrence"),
			shell.Text(&r.ExpectedHash, "if-hash", "refuse unless the file still has `HASH`, as file read gave it"),
			shell.Switch(&confirm, "confirm", "write it, and keep a backup"),
			shell.Switch(&dryRun, "dry-run", "only preview, even with --confirm"),
		},
		Action: func(line *cli.Context) error {
			if r.Old == "" || r.New == nil {
				return shell.Usage("give both --old and --new").WithHint(`--new "" deletes the text`)
			}

			r.Path = env.Path(line.Args().First())
			r.DryRun = new(dryRun || !confirm)

			return env.Run(r)
		},
	}
}
