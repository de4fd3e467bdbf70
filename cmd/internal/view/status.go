package view

import (
	"cmp"
	"slices"
	"strconv"

	"scribe/cmd/internal/links"
	"scribe/cmd/internal/tool"
	"scribe/store/health"
)

func (p *page) status(r *tool.HealthResult) {
	p.Width = min(p.Width, 120) // Lines that are longer are hard to follow.

	project := r.Project
	aside := p.stage(project.Status)
	if project.LastEntry != nil {
		aside += p.dim(" · " + project.Staleness + " · last entry " + health.Ago(*project.LastEntry, r.Now))
	}
	p.heading(project.Name, aside)
	if project.Description != "" {
		p.line("%s", p.fit(project.Description, p.Width))
	}

	p.handOffs(r.HandOffs, r.Now)
	p.openDisagreements(r)
	p.phases(r.Checklist)
	p.standingEvidence(r.Evidence, r.MoreEvidence)
	p.activity(r)
	p.bugs(r)

	color := normal
	if project.DriftSuspected {
		color = yellow
		p.heading("Plans", p.paint(yellow, "drift suspected"))
	} else {
		p.heading("Plans", "")
	}
	p.hanging("  ", "  ", color, driftOf(project.Meta.Docs))

	p.nextStep(r)
}

func (p *page) nextStep(r *tool.HealthResult) {
	p.heading("Next", p.fit(r.Next.Text, p.Width-6))
	p.line("  %s", p.paint(cyan, r.Next.Command))

	// The heading has the first item, which needs a line only to say that it is the reader's.
	rest := r.Work
	if r.Next.IsItem && len(rest.Items) > 0 && rest.Items[0].ClaimedBy == "" {
		rest.Items = rest.Items[1:]
	}

	const most = 4
	rest.Omitted += max(len(rest.Items)-most, 0)
	rest.Items = rest.Items[:min(len(rest.Items), most)]
	p.worklist(rest, r.Now)
}

func (p *page) phases(c health.Checklist) {
	if c.Total == 0 {
		return
	}
	p.heading("Checklist", p.dim(strconv.Itoa(c.Done)+" of "+strconv.Itoa(c.Total)+" done"))

	const most = 12
	shown := c.Phases
	if len(shown) > most {
		shown = slices.DeleteFunc(slices.Clone(shown), func(phase health.Phase) bool { return phase.Done == phase.Total })
		shown = shown[:min(len(shown), most)]
	}

	length := min(max(cmp.Or(p.Width, 80)*3/10, 10), 36)
	var rows [][]marked
	for _, phase := range shown {
		count := p.format("%d/%d", phase.Done, phase.Total)
		if phase.Done == phase.Total {
			count += p.paint(green, " ✓")
		}
		rows = append(rows, []marked{p.fit(phase.Title, p.Width-length-18), p.bar(phase.Done, phase.Total, length), count})
	}
	p.table("  ", rows)
	if hidden := len(c.Phases) - len(shown); hidden > 0 {
		p.line("  %s", p.dim("and "+tool.Count(hidden, "more phase")))
	}
}

func (p *page) activity(r *tool.HealthResult) {
	if r.Project.Entries == 0 {
		p.heading("Activity", p.dim("no entries yet"))
		return
	}

	var line marked
	levels := []rune("▂▃▄▅▆▇█")
	recent := 0
	for _, count := range r.Daily {
		recent += count
		if count == 0 {
			line += p.dim("▁")
		} else {
			level := (count*len(levels) - 1) / slices.Max(r.Daily)
			line += p.paint(cyan, string(levels[level]))
		}
	}

	counts := strconv.Itoa(recent) + " in " + tool.Count(len(r.Daily), "day") + ", " + strconv.Itoa(r.Project.Entries) + " in all"
	p.heading("Activity", p.format("%s  %s", line, p.dim(counts)))
	for _, e := range r.Recent {
		aside := p.painted(cyan, p.fit(e.Agent, 16)) + " " + p.dim(health.Ago(e.Time, r.Now))
		color := statusColor(e.Status)
		if len(e.SupersededBy) > 0 {
			aside = p.paint(yellow, "superseded by "+links.Short(e.SupersededBy[0]))
			color = faint
		}
		p.brief(padded(p.fit(e.Emoji, 8), 2), e.Message, color, aside)
	}
}

// brief prints one line: a sign, a text that is cut to fit, and an aside at the right edge.
func (p *page) brief(sign marked, text string, color look, aside marked) {
	label := p.format("  %s ", sign)
	room := p.Width - width(label) - columnGap - width(aside)
	start := label + p.painted(color, p.fit(clipped(text), room))
	p.line("%s", p.spread(start, aside))
}

func (p *page) bugs(r *tool.HealthResult) {
	if r.BugCount == 0 {
		return
	}

	p.heading("Open bugs", p.paint(red, strconv.Itoa(r.BugCount)))
	shown := r.Bugs[:min(len(r.Bugs), 5)]
	for _, bug := range shown {
		p.brief("🐞", bug.Title, normal, p.painted(yellow, p.fit(bug.Severity, 10))+" "+p.painted(faint, p.fit(bug.ID, 24)))
	}
	if hidden := r.BugCount - len(shown); hidden > 0 {
		p.line("  %s", p.dim("and "+strconv.Itoa(hidden)+" more"))
	}
}
