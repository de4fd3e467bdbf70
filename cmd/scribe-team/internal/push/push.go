// Package push mirrors a workspace to the team's database.
//
// A push only adds. It works in short transactions, each of which may be
// repeated, so one that is killed leaves nothing for the next to undo. What a
// row refers to is sent before it: a rotation follows its archive, and that its
// entries. An entry that any clone has redacted is never sent.
package push

import (
	"context"

	"github.com/jackc/pgx/v5"

	"scribe/cmd/scribe-team/internal/database"
	"scribe/store"
	"scribe/store/config"
	"scribe/store/docs"
	"scribe/store/logs"
	"scribe/store/projects"
)

// Clone is a workspace, and the repository that it is a clone of.
type Clone struct {
	Workspace *store.Workspace
	Settings  *config.Settings
	ID        string
	Rename    string                             // A new name for the repository, if any.
	Progress  func(task string, done, total int) // May be nil.
}

// Counts is what a push added. An entry counts once for each log that has it.
type Counts struct {
	Entries    int `json:"entries"`
	Documents  int `json:"documents"`
	Rotations  int `json:"rotations"`
	Redactions int `json:"redactions"`
	Projects   int `json:"projects"` // Those that are new, or whose health changed.
}

// Finding is a line that was not pushed.
type Finding struct {
	File string `json:"file"`
	Line int    `json:"line"`
	ID   string `json:"id,omitempty"`
	// Fault is empty for a conflict: an entry whose ID is known with other content.
	Fault logs.Fault `json:"fault,omitempty"`
}

// Outcome is what a push did.
type Outcome struct {
	Repository string // Its name.
	Twin       string // Another repository with the same projects, if this one is new.
	Added      Counts
	Findings   []Finding // Those of earlier pushes too, while the lines are there.
	Skipped    []error   // For each file that could not be read.
}

// manyEntries is the size of a push after which the planner's figures are renewed.
const manyEntries = 10_000

type pusher struct {
	Clone
	Outcome
	conn      *pgx.Conn
	libraries []docs.Library
	redacted  map[string]bool
	was, now  cursor
	marks     map[string][]mark // Those of now, by the path of their log.
}

// Push sends whatever the database lacks.
func (c Clone) Push(ctx context.Context, conn *pgx.Conn) (Outcome, error) {
	p := &pusher{Clone: c, conn: conn, marks: map[string][]mark{}}
	if err := p.findLibraries(); err != nil {
		return p.Outcome, err
	}

	// Read before the logs are, no record names an archive that is not sent.
	records, err := p.readRecords()
	if err != nil {
		return p.Outcome, err
	}

	for _, step := range []func(context.Context) error{
		p.register,
		p.openCursor,
		p.pushLayout,
		func(ctx context.Context) error { return p.pushRedactions(ctx, records.tombstones) },
		p.pushLogs,
		p.pushDocuments,
		func(ctx context.Context) error { return p.pushRecords(ctx, records) },
		func(ctx context.Context) error { return p.pushProjects(ctx, records) },
		p.finish,
	} {
		if err := step(ctx); err != nil {
			return p.Outcome, err
		}
	}
	return p.Outcome, nil
}

func (p *pusher) findLibraries() error {
	all, err := projects.NewRegistry(p.Workspace, p.Settings).All()
	for _, project := range all {
		library := docs.Library{Workspace: p.Workspace, Project: project, Logs: logs.Of(p.Workspace, p.Settings, project)}
		p.libraries = append(p.libraries, library)
	}
	return err
}

func (p *pusher) finish(ctx context.Context) error {
	if p.Added.Entries >= manyEntries {
		if _, err := p.conn.Exec(ctx, `SELECT team.refresh_statistics()`); err != nil {
			return err
		}
	}
	if p.Added != (Counts{}) {
		if _, err := p.conn.Exec(ctx, `UPDATE team.repositories SET pushed_at = now() WHERE id = $1`, p.ID); err != nil {
			return err
		}
	}
	return p.saveCursor(ctx)
}

func (p *pusher) report(task string, done, total int) {
	if p.Progress != nil {
		p.Progress(task, done, total)
	}
}

// insert runs a statement, and adds the rows that it wrote to a count.
func (p *pusher) insert(ctx context.Context, count *int, sql string, args ...any) error {
	tag, err := p.conn.Exec(ctx, sql, args...)
	*count += int(tag.RowsAffected())
	return err
}

// fits reports whether a path can be stored as it is, and notes one that cannot.
func (p *pusher) fits(path string) bool {
	if database.Text(path) == path {
		return true
	}
	p.Skipped = append(p.Skipped, store.Invalid("the name %q is not UTF-8", path))
	return false
}
