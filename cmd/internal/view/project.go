package view

import (
	"maps"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"scribe/cmd/internal/args"
	"scribe/cmd/internal/tool"
	"scribe/store/health"
)

func (p *page) projectSet(r *tool.SetProjectResult) {
	switch {
	case r.Project == nil:
		p.done("Found %s: %s", tool.Count(len(r.Projects), "project"), strings.Join(r.Projects, ", "))
		p.line("%s", p.dim("Choose one with: scribe project use NAME"))
		return
	case r.IsNew:
		p.done("Created the project %s in %s", p.paint(bold, r.Project.Name), p.path(r.Project.DocsDir))
	case r.Changed:
		p.done("Updated the project %s (%s)", p.paint(bold, r.Project.Name), tool.Count(r.Project.Entries, "entry"))
	default:
		p.done("Using the project %s (%s)", p.paint(bold, r.Project.Name), tool.Count(r.Project.Entries, "entry"))
	}

	var names []string
	for _, file := range r.Generated {
		names = append(names, filepath.Base(file))
	}
	if names != nil {
		p.hanging("  ", "  ", faint, strings.Join(names, " "))
	}
	p.backups(r.Backups...)

	if r.IsNew && !p.Client {
		p.line("\nNext: %s", p.paint(cyan, `scribe log append "what you did, and why"`))
	}
}

func (p *page) backups(files ...string) {
	for _, file := range files {
		if file != "" {
			p.line("  %s", p.dim("backup: "+p.path(file)))
		}
	}
}

// fact is a text with its label.
type fact struct {
	name, text string
}

func (p *page) project(r *tool.ProjectResult) {
	const labelColumns = 15

	p.heading(r.Project.Name, p.stage(r.Project.Status))
	for _, f := range p.projectFacts(r) {
		if f.text != "" {
			p.hanging(padded("  "+p.dim(f.name), labelColumns), spaces(labelColumns), normal, f.text)
		}
	}
}

func (p *page) projectFacts(r *tool.ProjectResult) []fact {
	project := r.Project
	when := func(t *time.Time) string {
		if t == nil {
			return ""
		}
		return p.minute(*t)
	}

	var defaults []string
	for _, key := range slices.Sorted(maps.Keys(project.Defaults)) {
		defaults = append(defaults, key+"="+args.Text(project.Defaults[key]))
	}
	score := strconv.FormatFloat(project.ActivityScore, 'f', 1, 64)

	return []fact{
		{name: "Description", text: project.Description},
		{name: "Tags", text: strings.Join(project.Tags, ", ")},
		{name: "Folder", text: p.path(project.DocsDir)},
		{name: "Documents", text: strings.Join(slices.Sorted(maps.Keys(project.Docs)), ", ")},
		{name: "Defaults", text: strings.Join(defaults, "; ")},
		{name: "Created", text: when(project.Created)},
		{name: "Last entry", text: when(project.LastEntry)},
		{name: "Activity", text: tool.Count(project.Entries, "entry") + ", " + project.Staleness + ", score " + score},
		{name: "Plans", text: driftOf(project.Meta.Docs)},
	}
}

func (p *page) stage(status string) marked {
	colors := map[string]look{"in_progress": cyan, "blocked": red, "complete": green, "planning": magenta}
	return p.paint(colors[status], strings.ReplaceAll(status, "_", " "))
}

func driftOf(d health.Docs) string {
	var parts []string
	if len(d.Unfinished) > 0 {
		parts = append(parts, "not yet written: "+strings.Join(d.Unfinished, ", "))
	}
	if d.DriftDays != nil && *d.DriftDays >= 1 {
		parts = append(parts, tool.Count(int(*d.DriftDays), "day")+" behind the log")
	}

	if parts == nil {
		return "up to date"
	}
	return strings.Join(parts, "; ")
}

func (p *page) projects(r *tool.ListProjectsResult) {
	if len(r.Projects) == 0 && len(r.Archived) == 0 {
		p.line("%s", p.dim("No projects. Start one with "+p.either("scribe init NAME", "set_project")+"."))
	}

	var rows [][]marked
	for _, picked := range r.Projects {
		if picked.Keys != nil {
			object, _ := args.ParseObject(args.Marshal(picked))
			var row []marked
			for _, m := range object {
				row = append(row, p.safe(args.Text(m.Value)))
			}
			rows = append(rows, row)
			continue
		}
		rows = append(rows, p.projectRow(picked.Value, r))
	}

	for _, tombstone := range r.Archived {
		rows = append(rows, []marked{"  " + p.dim(tombstone.Project), p.dim("archived"), p.dim(tombstone.To)})
	}
	p.table("", rows)
}

func (p *page) projectRow(project tool.Project, r *tool.ListProjectsResult) []marked {
	name := "  " + p.safe(project.Name)
	if project.Name == r.Active {
		name = p.paint(green, "* ") + p.paint(bold, project.Name)
	}

	last := ""
	if project.LastEntry != nil {
		last = health.Ago(*project.LastEntry, r.Now)
	}

	drift := ""
	if project.DriftSuspected {
		drift = "drift"
	}

	return []marked{
		name,
		p.stage(project.Status),
		p.safe(tool.Count(project.Entries, "entry")),
		p.dim(last),
		p.paint(yellow, drift),
		p.dim(strings.Join(project.Tags, ", ")),
	}
}

func (p *page) projectDeleted(r *tool.DeleteProjectResult) {
	if r.Success {
		p.done("%s", r.Message)
	}
}

func (p *page) projectRestored(r *tool.RestoreProjectResult) {
	p.done("Restored %s to %s", r.Project.Name, p.path(r.Project.DocsDir))
}

func (p *page) generated(r *tool.GenerateResult) {
	if r.DryRun {
		p.done("The templates for %s are valid; nothing was written", r.Project)
		return
	}

	for _, file := range r.Files {
		p.done("Wrote %s", p.path(file))
	}
	for _, file := range r.Skipped {
		p.line("%s", p.dim("- Kept "+p.path(file)))
	}
	p.backups(r.Backups...)
}

func (p *page) templates(r *tool.TemplatesResult) {
	var rows [][]marked
	for _, t := range r.Templates {
		if t.Valid {
			rows = append(rows, []marked{p.paint(green, "✓ ") + p.safe(t.Key), p.dim(t.Source)})
		} else {
			rows = append(rows, []marked{p.paint(red, "✗ ") + p.safe(t.Key), p.safe(t.Error)})
		}
	}

	colors := map[string]look{"seeded": green, "refreshed": green, "customized": yellow, "current": faint}
	for _, seeded := range r.Seeded {
		rows = append(rows, []marked{p.paint(colors[seeded.Status], seeded.Status), p.safe(seeded.Path)})
	}
	p.table("", rows)
}
