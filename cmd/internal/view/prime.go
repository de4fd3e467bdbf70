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

	p.line("# scribe: %s (%s)", clipped(r.Project), strings.ReplaceAll(r.Status, "_", " "))
	p.listed("Hand-off", r.HandOff, "scribe status")
	p.primeItems(r)
	p.listed("Open disagreements", r.Disagreements, "scribe log decisions")
	if r.HasOnlyPlans {
		p.listed("Recent decisions", r.Decisions, "scribe log query --status plan")
	} else {
		p.listed("Standing decisions", r.Decisions, "scribe log decisions")
	}
	p.listed("Open bugs", r.Bugs, "scribe status")
	p.listed("Recent failures", r.Failures, "scribe log query --status error,warn")
	p.listed("Evidence", r.Evidence, "scribe status")
	p.listed("Other plans and reasons", r.Plans, "scribe log query --status plan")
	p.listed("Other recent entries", r.Recent, "scribe log")

	p.line("\n## Project\n")
	if r.Description != "" {
		p.line("%s", r.Description)
	}
	p.line("%d of %d checklist items are done, and the log has %s.", r.Done, r.Total, tool.Count(r.Entries, "entry"))
	if r.Drifting {
		p.line("The plans may lag behind the work: see `scribe status`.")
	}

	if r.Map != "" {
		p.line("\n## Map\n")
		for line := range strings.Lines(r.Map) {
			p.line("    %s", strings.TrimSuffix(line, "\n"))
		}
	}
	if r.HasCommands {
		p.WriteString(primeCommands)
	}
}

const primeCommands = `
## Commands

    scribe next --claim                                # take an item
    scribe log query TEXT                              # what was tried before
    scribe why PATH[:LINE]
    scribe log append TEXT --status decision --why REASON [--supersedes ID]
    scribe run --check ITEM -- COMMAND                 # tick an item with proof
    scribe doc patch DOC --section ID --content TEXT   # DOC and ID: scribe doc list, scribe doc sections DOC
    scribe log append "what you did, and why" --next "what is left"
`

// primeItems lists the items that are ready, and counts the other open ones.
func (p *page) primeItems(r *tool.PrimeResult) {
	ready := r.Open
	if len(ready.Shown) == 0 {
		ready.Shown = []string{"None is ready and free."}
	}
	p.listed("Open items that are ready", ready, "scribe next")

	if r.Waiting > 0 {
		p.line("- and %s waiting for another", tool.Count(r.Waiting, "item"))
	}
	if r.Template > 0 {
		p.line("- and %s", tool.Count(r.Template, "untouched template item"))
	}
	p.listed("Claimed by others", r.Claims, "scribe next")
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
