// Package importer adds to a workspace what only the Python Scribe's database has.
//
// An import only adds, and makes all its changes or none. Whatever the files have
// stays as it is, and what was redacted, archived or deleted there does not return.
package importer

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"scribe/cmd/internal/record"
	"scribe/cmd/internal/wording"
	"scribe/cmd/scribe-team/internal/python"
	"scribe/store"
	"scribe/store/config"
	"scribe/store/logs"
	"scribe/store/projects"
	"scribe/store/scaffold"
	"scribe/store/text"
)

// Import is one source, and the workspace that it goes into.
type Import struct {
	Record record.Record
	Source *python.Contents
	Now    time.Time
}

// Counts accounts for every entry of the source. Source is the sum of the next five.
type Counts struct {
	Source    int `json:"source"`
	Present   int `json:"present"`   // The files had it.
	Repeats   int `json:"repeats"`   // An earlier row, which is added, is the same entry.
	Added     int `json:"added"`     // In a preview, to be added.
	LeftOut   int `json:"left_out"`  // It was redacted, or its project was removed.
	Differing int `json:"differing"` // The files have other text under its ID.
	InFiles   int `json:"in_files"`  // Found in the files at the end, when they are read again.
}

// Project is what an import does for one project of the source.
type Project struct {
	Name    string   `json:"name"`
	Dir     string   `json:"dir,omitempty"`
	State   string   `json:"state"`   // "new", "existing", "archived" or "deleted".
	Details []string `json:"details"` // Those filled in, of "status", "description" and "tags".
	Entries Counts   `json:"entries"`
}

// Outcome is what an import did, or would do.
type Outcome struct {
	Projects []Project `json:"projects"`
	Entries  Counts    `json:"entries"`
	Notes    []string  `json:"-"` // Warnings for the user.
}

// incoming is a project of the source whose entries have been read, the oldest first.
type incoming struct {
	python.Project
	rows []row
}

// Run works out what the files lack. With commit it adds that, and then reads
// the files again to count what they have.
func (i Import) Run(commit bool) (Outcome, error) {
	all, err := i.readRows()
	if err != nil {
		return Outcome{}, err
	}

	var outcome Outcome
	build := func(plan *store.Plan) (err error) {
		outcome, err = i.plan(plan, all)
		return err
	}
	if !commit {
		err := i.Record.Workspace.Preview(build)
		return outcome, err
	}
	if err := i.Record.Workspace.Apply(build); err != nil {
		return Outcome{}, err
	}

	done := outcome
	if err := i.Record.Workspace.Preview(build); err != nil {
		return Outcome{}, err
	}
	done.Entries.InFiles = outcome.Entries.InFiles
	for n, p := range outcome.Projects {
		done.Projects[n].Entries.InFiles = p.Entries.InFiles
	}
	return done, nil
}

func (i Import) readRows() ([]incoming, error) {
	var all []incoming
	for _, p := range i.Source.Projects {
		from := incoming{Project: p}
		for _, e := range p.Entries {
			r, err := readRow(p.Name, e)
			if err != nil {
				return nil, python.Damaged(i.Source.Source, "the entry %.60q of %.60q cannot be read: %v", e.ID, p.Name, err).
					WithHint("mend or delete that row of scribe_entries in a copy of the database, and import the copy")
			}
			from.rows = append(from.rows, r)
		}

		markTwins(from.rows)
		slices.SortStableFunc(from.rows, func(a, b row) int { return a.Time.Compare(b.Time) })
		all = append(all, from)
	}
	return all, nil
}

// planner plans one import. It reads the files afresh.
type planner struct {
	Import
	Outcome
	plan       *store.Plan
	shelf      shelf
	planned    map[string]*projects.Project // As they will be, by folder.
	tombstones []store.Tombstone
	redacted   map[string]bool

	// These name what deserves a warning.
	rebuilt, escaped, differing, secrets []string
}

func (i Import) plan(plan *store.Plan, all []incoming) (_ Outcome, err error) {
	w := i.Record.Workspace
	p := &planner{Import: i, plan: plan, planned: map[string]*projects.Project{}, shelf: shelf{workspace: w, logs: map[string]*holdings{}}}
	if p.tombstones, err = w.Tombstones(); err != nil {
		return Outcome{}, err
	}
	if p.redacted, err = w.RedactedIDs(); err != nil {
		return Outcome{}, err
	}

	for _, from := range all {
		result, err := p.planProject(from)
		if err != nil {
			return Outcome{}, err
		}
		p.Projects = append(p.Projects, result)
		p.Entries.add(result.Entries)
	}

	if len(p.secrets) > 0 && i.Record.Settings.Secrets == config.RefuseSecrets {
		return Outcome{}, store.Errorf("SECRET_REFUSED", `the source holds secrets, which "secrets: refuse" forbids: %s`, some(p.secrets)).
			WithHint("remove them from a copy of the database; what is no secret goes in allowed_secrets, by its fingerprint")
	}
	p.warnOf(p.secrets, "the import brings in secrets; revoke them, and use scribe log redact before you commit the files")
	p.warnOf(p.differing, "the files have other text under these IDs, and keep it")
	p.warnOf(p.rebuilt, "the source lacks a whole line for these entries, so each is made from the row's other columns")
	p.warnOf(p.escaped, `these entries have a line break or a NUL, which is written as \n or \x00`)
	if p.Entries.Added > 0 {
		p.warnOf(failedHashes(i.Source.Projects), "the lines of these rows do not match their sha256, so they may have been edited")
	}
	return p.Outcome, nil
}

func (p *planner) planProject(from incoming) (Project, error) {
	result := Project{Name: from.Name, State: "existing", Details: []string{}, Entries: Counts{Source: len(from.rows)}}
	project, err := p.find(from.Project)
	if code := store.CodeOf(err); code == "INVALID_ARGUMENT" || code == "LIMIT_EXCEEDED" {
		return result, store.Errorf("SOURCE_INVALID", "the project with the id %.60q in %s cannot be imported: %w",
			from.ID, p.Source.Source, err).
			WithHint("rename it in a copy of the database, and import the copy")
	}
	if err != nil {
		return result, err
	}

	if project == nil {
		if removal := p.removal(from.Project); removal != "" {
			result.State = removal
			result.Entries.LeftOut = len(from.rows)
			return result, nil
		}
		result.State = "new"
		if project, err = p.create(from); err != nil {
			return result, err
		}
	}

	// Reading the record and the log makes two imports take turns. Faults show when they are read in earnest.
	_, _ = p.plan.ReadFile(project.RecordFile())
	_, _ = p.plan.ReadFile(project.ProgressLog)

	if project, result.Details, err = p.fill(project, from.Project); err != nil {
		return result, err
	}
	p.planned[project.Dir] = project
	result.Dir = project.Dir
	err = p.planEntries(project, from.rows, &result)
	return result, err
}

func (p *planner) planEntries(project *projects.Project, rows []row, result *Project) error {
	w := p.Record.Workspace
	set := logs.Of(w, p.Record.Settings, project)
	if err := p.shelf.load(set); err != nil {
		return err
	}

	var batch logs.Batch
	counts := &result.Entries
	for _, r := range rows {
		log, stands := p.shelf.find(set, r)
		switch {
		case p.isRedacted(r):
			counts.LeftOut++
		case stands == present && p.shelf.logs[log.Path].planned[r.ID]:
			counts.Repeats++
		case stands == present:
			counts.Present++
		case stands == differing:
			counts.Differing++
			p.differing = append(p.differing, r.ID)
		default:
			counts.Added++
			p.note(log, r)
			batch.Add(logs.Entry{Line: r.stored}, logs.Set{log})
		}
	}

	counts.InFiles = counts.Present

	writer := scaffold.Writer{Workspace: w, Settings: p.Record.Settings, Project: project, Agent: "Scribe", Time: p.Now}
	if _, err := batch.Logs.Get(logs.Progress); err != nil && result.State == "new" {
		// No entry starts its progress log.
		if _, err := writer.Generate(p.plan, scaffold.Options{Keys: []string{logs.Progress}}); err != nil {
			return err
		}
	}
	return batch.Plan(w, p.plan, writer.LogHeader)
}

func (p *planner) isRedacted(r row) bool {
	first, ok := logs.Parse([]byte(r.firstLine))
	return p.redacted[r.ID] || (ok && p.redacted[first.ID]) || (r.misread != nil && p.redacted[r.misread.ID])
}

// note remembers a row that is to be added.
func (p *planner) note(log logs.Log, r row) {
	p.shelf.logs[log.Path].add(r.Entry)
	p.shelf.logs[log.Path].planned[r.ID] = true
	p.screen("the entry "+r.ID, r.Text())
	if r.isRebuilt {
		p.rebuilt = append(p.rebuilt, r.ID)
	} else if r.firstLine != "" {
		p.escaped = append(p.escaped, r.ID)
	}
}

// screen notes the secrets in text that is to be stored.
func (p *planner) screen(holder, words string) {
	for _, secret := range text.FindSecrets(words) {
		if !slices.Contains(p.Record.Settings.AllowedSecrets, secret.Fingerprint) {
			p.secrets = append(p.secrets, fmt.Sprintf("%s in %s (fingerprint %s)", secret.Kind, holder, secret.Fingerprint))
		}
	}
}

func (p *planner) warn(format string, args ...any) {
	p.Notes = append(p.Notes, fmt.Sprintf(format, args...))
}

func (p *planner) warnOf(names []string, what string) {
	if len(names) > 0 {
		p.warn("%s: %s", what, some(names))
	}
}

// some lists the first few names.
func some(names []string) string {
	const most = 5
	if len(names) <= most {
		return strings.Join(names, ", ")
	}
	return strings.Join(names[:most], ", ") + " and " + wording.Count(len(names)-most, "other")
}

func (c *Counts) add(other Counts) {
	c.Source += other.Source
	c.Present += other.Present
	c.Repeats += other.Repeats
	c.Added += other.Added
	c.LeftOut += other.LeftOut
	c.Differing += other.Differing
	c.InFiles += other.InFiles
}

// Lacking returns how many of the source's entries should be in the files, and are not.
func (c Counts) Lacking() int {
	return c.Source - c.LeftOut - c.InFiles
}
