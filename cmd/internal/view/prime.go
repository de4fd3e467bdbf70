package view

import (
	"strings"

	"scribe/cmd/internal/tool"
)

func (p *page) prime(r *tool.PrimeResult) {
	if r.Projects != nil {
		p.line("# This repository keeps its record of work with scribe\n")
		p.line("No project is chosen. Run `scribe project use NAME`, then `scribe prime`.")
		p.listed("Projects", *r.Projects, "scribe project list")
		return
	}

	p.line("# scribe: %s (%s)\n", clipped(r.Project), strings.ReplaceAll(r.Status, "_", " "))
	if r.Description != "" {
		p.line("%s", r.Description)
	}
	p.line("%d of %d checklist items are done, and the log has %s.", r.Done, r.Total, tool.Count(r.Entries, "entry"))
	if r.Drifting {
		p.line("The plans may lag behind the work: see `scribe status`.")
	}

	p.listed("Open items", r.Open, "scribe doc checklist")
	p.listed("Open bugs", r.Bugs, "scribe status")
	p.listed("Recent decisions", r.Decisions, "scribe log query --status plan")
	p.listed("Recent failures", r.Failures, "scribe log query --status error,warn")
	p.listed("Other recent entries", r.Recent, "scribe log")

	if r.Map != "" {
		p.line("\n## Map\n")
		for line := range strings.Lines(r.Map) {
			p.line("    %s", strings.TrimSuffix(line, "\n"))
		}
	}

	p.WriteString(`
## Commands

    scribe log append "what you did, and why" --status success
    scribe log query TEXT                              # what was tried before
    scribe doc patch DOC --section ID --content TEXT   # DOC and ID: scribe doc list, scribe doc sections DOC
    scribe doc check ITEM --proof TEXT
    scribe why PATH[:LINE]
`)
}

func (p *page) listed(title string, l tool.Listed, command string) {
	if len(l.Shown) == 0 {
		return
	}

	p.line("\n## %s\n", title)
	for _, line := range l.Shown {
		p.line("- %s", line)
	}
	if l.Omitted > 0 {
		p.line("- and %d more: `%s`", l.Omitted, command)
	}
}
