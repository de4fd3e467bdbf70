package view

import (
	"slices"

	"scribe/cmd/internal/tool"
)

func (p *page) why(r *tool.WhyResult) {
	if len(r.Entries)+len(r.Commits) == 0 {
		p.line("Nothing in the log or in git's history speaks of %s.", r.Path)
	}
	group := func(title marked, belongs func(tool.Reason) bool, always bool) {
		if !always && !slices.ContainsFunc(r.Entries, belongs) {
			return
		}
		p.line("%s", title)
		for _, reason := range r.Entries {
			if belongs(reason) {
				label := p.format("  %s %s %s: ", p.dim(p.date(reason.Time)), reason.Emoji, p.paint(cyan, reason.Agent))
				p.hanging(label, "    │ "+spaces(min(p.Width, width(label)-6)), statusColor(reason.Status), reason.Message)
				p.details(reason.Entry, "    · ", nil)
			}
		}
	}
	group(p.paint(bold, "Not committed yet"), func(x tool.Reason) bool { return x.With && x.Commit == "" }, false)
	for _, c := range r.Commits {
		title := p.format(
			"%s %s %s",
			p.paint(yellow, c.Hash[:shortID]),
			p.paint(bold, c.Subject),
			p.dim("("+c.Author+", "+p.date(c.Time)+")"),
		)
		group(title, func(x tool.Reason) bool { return x.Commit == c.Hash }, true)
	}
	group(p.paint(bold, "Other entries that name it"), func(x tool.Reason) bool { return !x.With }, false)
}
