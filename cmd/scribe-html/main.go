// Command scribe-html writes the record as one self-contained web page. It is
// run as "scribe html".
//
// This is a program of its own so that nothing else in scribe links the markdown
// parser or carries the page's script and styles.
package main

import (
	"bytes"
	"cmp"
	"fmt"
	"os"

	"github.com/urfave/cli/v2"

	"scribe/cmd/internal/record"
	"scribe/cmd/internal/shell"
	"scribe/cmd/internal/tool"
	"scribe/cmd/internal/view"
	"scribe/cmd/internal/wording"
	"scribe/cmd/scribe-html/internal/page"
	"scribe/cmd/scribe-html/internal/snapshot"
)

func main() {
	env := shell.New()
	os.Exit(env.Main(root(env), os.Args[1:]))
}

// request is what the flags ask for.
type request struct {
	output *string
	base   *string
	limit  *int
}

// result says what was written.
type result struct {
	tool.Reply
	File     string   `json:"file"`
	Size     int      `json:"size_bytes"`
	Projects []string `json:"projects"`
	Entries  int      `json:"entries"`
	Omitted  int      `json:"entries_omitted"` // The oldest, for which the page had no room.
	Base     string   `json:"base,omitempty"`
}

func root(env *shell.Env) *cli.Command {
	var r request
	var showVersion bool

	return &cli.Command{
		Name:  "scribe html",
		Usage: "Write the record as one web page, which needs no server and no network.",
		Description: "The page has every project, or the one that --project names. Without -o it goes to a pipe or\n" +
			"a redirection if there is one, and otherwise to " + defaultFile + ", which git ignores.",
		UsageText: shell.Examples("scribe html", "scribe html -o /tmp/record.html", "scribe html --base main -o /tmp/review.html"),
		Flags: []cli.Flag{
			shell.Optional(&r.output, "output o", "write to `FILE`; - is the standard output"),
			shell.Optional(&r.base, "base", "also show what this branch adds since it left `REV`"),
			shell.OptionalInt(&r.limit, "limit n", fmt.Sprintf("keep the newest `N` entries (default %d)", snapshot.DefaultLimit)),
			shell.Switch(&showVersion, "version", "print the version"),
		},
		Action: func(*cli.Context) error {
			if showVersion {
				_, err := fmt.Fprintln(env.Stdout, "scribe-html", shell.Version)
				return err
			}
			return r.run(env)
		},
	}
}

func (r request) run(env *shell.Env) error {
	options, err := r.options()
	if err != nil {
		return err
	}
	to, err := destinationOf(env, r.output)
	if err != nil {
		return err
	}

	opened, err := record.Open(env.Session.Dir)
	defer opened.Close() //nolint:staticcheck // A record can be partly open after an error.
	if err != nil {
		return err
	}
	env.Session.UseColors(opened.Settings.Colors)
	options.Project = cmp.Or(env.Session.Defaults.Project, opened.Settings.Project)
	options.Now = env.Session.Now()

	// The page is whole before a file is opened, so a failure leaves the old one.
	taken, content, err := render(env, opened, options)
	if err != nil {
		return err
	}
	written := resultOf(taken)
	written.Size = len(content)
	if written.File, err = to.write(opened.Workspace, content); err != nil {
		return err
	}

	if len(taken.Commands) > 0 {
		written.Warnings = append(written.Warnings, to.warnings(opened.Workspace)...)
	}
	if to.stream != nil {
		env.Note(written)
		return nil
	}
	return env.Print(written)
}

func (r request) options() (snapshot.Options, error) {
	options := snapshot.Options{Limit: snapshot.DefaultLimit, MaxBytes: snapshot.DefaultMaxBytes}

	if r.base != nil {
		if *r.base == "" {
			return options, shell.Usage("--base must name a commit").WithHint("scribe html --base main")
		}
		options.Base = *r.base
	}

	if r.limit != nil {
		if *r.limit < 1 {
			return options, shell.Usage("--limit must be at least 1, not %d", *r.limit)
		}
		options.Limit = *r.limit
	}
	return options, nil
}

func render(env *shell.Env, opened record.Record, options snapshot.Options) (*snapshot.Snapshot, []byte, error) {
	defer env.Watch()()

	taken, err := snapshot.Take(opened, options)
	if err != nil {
		return nil, nil, err
	}

	var content bytes.Buffer
	err = page.Write(&content, taken)
	return taken, content.Bytes(), err
}

func resultOf(taken *snapshot.Snapshot) *result {
	r := &result{Reply: tool.Reply{OK: true}, Entries: len(taken.Timeline), Omitted: taken.Omitted}
	for _, p := range taken.Projects {
		r.Projects = append(r.Projects, p.Name.String())
	}
	for _, notice := range taken.Notices {
		r.Warnings = append(r.Warnings, notice.String())
	}
	if taken.Adds != nil {
		r.Base = taken.Adds.Commit.String()
	}
	return r
}

// View implements view.Viewer.
func (r *result) View(p view.Page) {
	holds := wording.Count(len(r.Projects), "project") + ", " + wording.Count(r.Entries, "entry")
	if len(r.Projects) == 1 {
		holds = r.Projects[0] + ", " + wording.Count(r.Entries, "entry")
	}
	p.Done("Wrote %s (%s)", r.File, holds)
}
