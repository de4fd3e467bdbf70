// Package python reads the database of the Python Scribe, in SQLite or PostgreSQL.
//
// It never writes to that database or beside it, and sees it at one moment.
// Columns came and went between versions, so each is read by its name, as text,
// and one that is absent reads as empty.
package python

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"scribe/store"
)

const (
	projectsTable = "scribe_projects"
	entriesTable  = "scribe_entries"
)

// Project is a row of scribe_projects, and its entries.
type Project struct {
	ID, Name          string
	Root, ProgressLog string // Absolute, on the machine that wrote them.
	Created, Updated  string
	Status            string
	Description       string
	Tags              string
	Entries           []Entry
}

// Entry is a row of scribe_entries.
type Entry struct {
	ID            string
	Time, ISOTime string
	Emoji, Agent  string
	Message       string
	Meta          string // JSON.
	Line          string
	Hash          string
}

// Contents is what a database holds for one repository.
type Contents struct {
	Source   string    // Names the database, without any password.
	Projects []Project // In the database's order, as are their entries.
	Others   []Project // Those of other repositories, without their entries.
	Warnings []string
}

// Choice reports whether the repository at a root is the one to read.
type Choice func(root string) bool

// tables is an open database of either kind.
type tables interface {
	// locate returns a table's name in SQL, and its columns. A missing table has none.
	locate(ctx context.Context, table string) (name string, columns []string, err error)
	// each scans every row of a query into the targets, and calls visit.
	each(ctx context.Context, query string, targets []any, visit func()) error
}

// column is a column, and the variable that each row's value goes to.
type column struct {
	name     string
	into     *string
	required bool
}

func (c *Contents) read(ctx context.Context, db tables, choose Choice) error {
	var p Project
	err := c.scan(ctx, db, projectsTable, []column{
		{name: "id", into: &p.ID, required: true},
		{name: "name", into: &p.Name, required: true},
		{name: "repo_root", into: &p.Root, required: true},
		{name: "progress_log_path", into: &p.ProgressLog},
		{name: "created_at", into: &p.Created},
		{name: "updated_at", into: &p.Updated},
		{name: "status", into: &p.Status},
		{name: "description", into: &p.Description},
		{name: "tags", into: &p.Tags},
	}, func() {
		if choose(p.Root) {
			c.Projects = append(c.Projects, p)
		} else {
			c.Others = append(c.Others, p)
		}
	})
	if err != nil {
		return err
	}
	return c.readEntries(ctx, db)
}

func (c *Contents) readEntries(ctx context.Context, db tables) error {
	owners := map[string]*Project{} // Nil for a project of another repository.
	for _, p := range c.Others {
		owners[p.ID] = nil
	}
	for i, p := range c.Projects {
		if _, isTaken := owners[p.ID]; isTaken {
			return Damaged(c.Source, "two projects have the id %q", p.ID)
		}
		owners[p.ID] = &c.Projects[i]
	}

	var e Entry
	var project string
	orphans := 0
	err := c.scan(ctx, db, entriesTable, []column{
		{name: "project_id", into: &project, required: true},
		{name: "id", into: &e.ID},
		{name: "ts", into: &e.Time},
		{name: "ts_iso", into: &e.ISOTime},
		{name: "emoji", into: &e.Emoji},
		{name: "agent", into: &e.Agent},
		{name: "message", into: &e.Message},
		{name: "meta", into: &e.Meta},
		{name: "raw_line", into: &e.Line},
		{name: "sha256", into: &e.Hash},
	}, func() {
		owner, isKnown := owners[project]
		if !isKnown {
			orphans++
		}
		if owner != nil {
			owner.Entries = append(owner.Entries, e)
		}
	})

	if orphans > 0 {
		c.Warnings = append(c.Warnings, fmt.Sprintf("rows of %s that belong to no project, and so to no repository, are left out: %d",
			entriesTable, orphans))
	}
	return err
}

func (c *Contents) scan(ctx context.Context, db tables, table string, columns []column, visit func()) error {
	name, present, err := db.locate(ctx, table)
	if err != nil {
		return err
	}
	if len(present) == 0 {
		return store.Errorf("SOURCE_INVALID", "%s has no table %s, so it is not a whole database of the Python Scribe", c.Source, table).
			WithHint("name the file of SCRIBE_DB_PATH, or the database of SCRIBE_DB_URL, that the Python Scribe used")
	}

	var values []string
	var targets []any
	for _, wanted := range columns {
		isPresent := slices.ContainsFunc(present, func(name string) bool { return strings.EqualFold(name, wanted.name) })
		if !isPresent && wanted.required {
			return store.Errorf("SOURCE_INVALID", "the table %s of %s has no column %s", table, c.Source, wanted.name)
		}
		if isPresent {
			values = append(values, "coalesce(CAST("+wanted.name+" AS text), '')")
			targets = append(targets, wanted.into)
		}
	}
	return db.each(ctx, "SELECT "+strings.Join(values, ", ")+" FROM "+name, targets, visit)
}

// Damaged returns the error for a source that cannot be read whole.
func Damaged(source, format string, args ...any) *store.Error {
	return store.Errorf("SOURCE_DAMAGED", "%s is damaged or half written: %s; nothing was imported", source, fmt.Sprintf(format, args...)).
		WithHint("stop the Python Scribe and take a new copy of its database, or use a backup")
}
