package main

import (
	"fmt"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/urfave/cli/v2"

	"scribe/cmd/internal/shell"
	"scribe/cmd/internal/tool"
	"scribe/cmd/internal/view"
	"scribe/cmd/scribe-team/internal/database"
	"scribe/cmd/scribe-team/internal/importer"
	"scribe/cmd/scribe-team/internal/passwords"
	"scribe/cmd/scribe-team/internal/python"
	"scribe/store"
	"scribe/store/audit"
)

type importResult struct {
	tool.Reply
	Source    string `json:"source"`
	Committed bool   `json:"committed"`
	importer.Outcome
	OtherRoots []string    `json:"other_roots,omitempty"` // Those of the source's projects that were not read.
	Push       *pushResult `json:"push,omitempty"`        // Only the old commands push after an import.
}

// importRequest names one source: a file, or else a server.
type importRequest struct {
	file   string
	server database.Server
	schema string
	roots  []string
	commit bool
}

func importCommand(env *shell.Env) *cli.Command {
	var request importRequest

	return &cli.Command{
		Name:      "import",
		ArgsUsage: "SOURCE",
		Usage:     "Add to the files what only the Python Scribe's database has",
		Description: "SOURCE is its SQLite file or the URL of its PostgreSQL database, and is never written to.\n" +
			"It only previews, unless given --commit, and is safe to repeat. It needs no team database.",
		UsageText: shell.Examples(
			"scribe team import .scribe/scribe.db",
			"scribe team import postgres://scribe_app@db.example.com/scribe --from-root /home/ana/billing --commit",
		),
		Flags: []cli.Flag{
			shell.Switch(&request.commit, "commit", "make the changes"),
			shell.List(&request.roots, "from-root", "take the projects of the repository that lay at `PATH` (default this one); repeatable"),
			shell.Text(&request.schema, "schema", "in PostgreSQL, read the schema `NAME` (default scribe, else public)"),
		},
		Action: func(line *cli.Context) error {
			if err := refuseProject(env, "an import"); err != nil {
				return err
			}
			if err := request.setSource(env, passwords.Reveal(line.Args().First())); err != nil {
				return err
			}
			return env.Print(doLocally(env, func(c *call) (tool.Result, error) { return c.importFrom(request) }))
		},
	}
}

// sqliteURL matches what SQLAlchemy puts before a file's name.
var sqliteURL = regexp.MustCompile(`^sqlite(?:\+\w+)?:///`)

func (r *importRequest) setSource(env *shell.Env, source string) (err error) {
	if database.IsAddress(source) {
		r.server, err = database.From("SOURCE", source)
		return err
	}

	file := sqliteURL.ReplaceAllString(source, "")
	switch {
	case file == "":
		return shell.Usage("SOURCE is empty")
	case strings.Contains(file, "://") || passwords.Mask(file) != file:
		return shell.Usage("SOURCE is neither a file nor a URL that starts with postgres://")
	case r.schema != "":
		return shell.Usage("--schema goes only with a PostgreSQL source")
	}
	r.file = env.Path(file)
	return nil
}

func (c *call) importFrom(request importRequest) (*importResult, error) {
	roots := importer.Roots{c.workspace.Root()}
	if len(request.roots) > 0 {
		roots = nil
	}
	for _, root := range request.roots {
		if strings.HasPrefix(root, ".") {
			root = filepath.Clean(c.env.Path(root)) // Any other may be absolute on another system.
		}
		roots = append(roots, root)
	}

	source, err := request.read(roots)
	if err == nil {
		err = roots.Check(source)
	}
	if err != nil {
		return nil, err
	}

	outcome, err := importer.Import{Record: c.record, Source: source, Now: c.env.Session.Now()}.Run(request.commit)
	if err != nil {
		return nil, err
	}

	result := &importResult{Source: source.Source, Committed: request.commit, Outcome: outcome, OtherRoots: importer.OtherRoots(source)}
	result.Warnings = append(source.Warnings, outcome.Notes...)
	if request.commit {
		result.compare()
		result.admit(c)
	}
	return result, nil
}

// read can be interrupted, and then still removes its copy of a file.
func (r importRequest) read(roots importer.Roots) (source *python.Contents, err error) {
	ctx, stop := interruptible()
	defer stop()

	if r.file == "" {
		source, err = python.ReadPostgres(ctx, r.server, r.schema, roots.Has)
	} else {
		source, err = python.ReadSQLite(ctx, r.file, roots.Has)
	}
	if ctx.Err() != nil {
		return nil, store.Errorf("INTERRUPTED", "the import was interrupted, and changed nothing")
	}
	return source, err
}

// compare fails the result if the files lack any entry that they should have.
func (r *importResult) compare() {
	lacking := r.Entries.Lacking()
	if lacking == 0 {
		return
	}

	r.Code = "COUNT_MISMATCH"
	r.Error = fmt.Sprintf("the files lack the text of %d of the source's %s; all else was imported",
		lacking, tool.Count(r.Entries.Source, "entry"))
	r.Suggestion = "run the import again"
	if r.Entries.Differing > 0 {
		r.Suggestion = "compare each line whose ID the warning names with its raw_line; if the source's is right, put that in its place"
	}
}

// admit sees that git takes in a record that may be new, as scribe init does.
func (r *importResult) admit(c *call) {
	if !r.changes() {
		return
	}

	exclusions, err := audit.Admit(c.workspace, c.settings)
	if err != nil {
		r.Warnings = append(r.Warnings, "cannot tell whether git ignores the record: "+err.Error())
	}
	for _, exclusion := range exclusions {
		finding := exclusion.Finding()
		r.Warnings = append(r.Warnings, finding.Message+"; "+finding.Hint)
	}
}

func (r *importResult) changes() bool {
	for _, p := range r.Projects {
		if p.State == "new" || len(p.Details) > 0 || p.Entries.Added > 0 {
			return true
		}
	}
	return false
}

// View implements view.Viewer.
func (r *importResult) View(p view.Page) {
	switch {
	case !r.changes():
		p.Line("There is nothing to add from %s.", r.Source)
	case r.Committed:
		p.Done("Imported from %s", r.Source)
	default:
		p.Line("From %s, import would add:", r.Source)
	}

	var rows [][]view.Cell
	for _, project := range r.Projects {
		added := fmt.Sprintf("%d of %s", project.Entries.Added, tool.Count(project.Entries.Source, "entry"))
		details := strings.Join(project.Details, ", ")
		if project.Dir == "" {
			details = "left out"
		}
		rows = append(rows, []view.Cell{view.Plain(project.Name), view.Dim(project.State), view.Plain(added), view.Plain(details)})
	}
	p.Table("  ", rows)

	counts := fmt.Sprintf("The source has %s, and the files have %d of them.", tool.Count(r.Entries.Source, "entry"), r.Entries.InFiles)
	if r.Entries.Repeats > 0 {
		counts += fmt.Sprintf(" Exact repeats, which are written once: %d.", r.Entries.Repeats)
	}
	if r.Entries.LeftOut > 0 {
		counts += fmt.Sprintf(" Left out, as redacted, archived or deleted here: %d.", r.Entries.LeftOut)
	}
	p.Line("%s", counts)

	if len(r.OtherRoots) > 0 {
		p.Line("It also has projects in %s, which --json lists and --from-root reads.", tool.Count(len(r.OtherRoots), "other folder"))
	}
	if r.Push != nil {
		r.Push.View(p)
	}
	if !r.Committed && r.changes() {
		p.Line("This was a preview. To do it, add --commit.")
	}
}
