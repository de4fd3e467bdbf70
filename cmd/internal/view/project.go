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

func (p *page) project(r *tool.ProjectResult) {
	project := r.Project
	p.heading(project.Name, p.stage(project.Status))
	stamp := func(t *time.Time) string {
		if t == nil {
			return ""
		}
		return p.minute(*t)
	}
	var defaults []string
	for _, key := range slices.Sorted(maps.Keys(project.Defaults)) {
		defaults = append(defaults, key+"="+args.Text(project.Defaults[key]))
	}
	for _, fact := range [][2]string{
		{"Description", project.Description},
		{"Tags", strings.Join(project.Tags, ", ")},
		{"Folder", p.path(project.DocsDir)},
		{"Documents", strings.Join(slices.Sorted(maps.Keys(project.Docs)), ", ")},
		{"Defaults", strings.Join(defaults, "; ")},
		{"Created", stamp(project.Created)},
		{"Last entry", stamp(project.LastEntry)},
		{"Activity", tool.Count(project.Entries, "entry") + ", " + project.Staleness + ", score " + strconv.FormatFloat(project.ActivityScore, 'f', 1, 64)},
		{"Plans", driftOf(project.Meta.Docs)},
	} {
		if fact[1] != "" {
			p.hanging(padded("  "+p.dim(fact[0]), 15), spaces(15), normal, fact[1])
		}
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
	if len(r.Projects)+len(r.Archived) == 0 {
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
	for _, stone := range r.Archived {
		rows = append(rows, []marked{"  " + p.dim(stone.Project), p.dim("archived"), p.dim(stone.To)})
	}
	p.table("", rows)
}

func (p *page) projectRow(project tool.Project, r *tool.ListProjectsResult) []marked {
	name := "  " + p.safe(project.Name)
	last := ""
	drift := ""
	if project.Name == r.Active {
		name = p.paint(green, "* ") + p.paint(bold, project.Name)
	}
	if project.LastEntry != nil {
		last = health.Ago(*project.LastEntry, r.Now)
	}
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
	for _, seeded := range r.Seeded {
		colors := map[string]look{"seeded": green, "refreshed": green, "customized": yellow, "current": faint}
		rows = append(rows, []marked{p.paint(colors[seeded.Status], seeded.Status), p.safe(seeded.Path)})
	}
	p.table("", rows)
}
