package view

import (
	"slices"

	"scribe/cmd/internal/tool"
)

func (p *page) why(r *tool.WhyResult) {
	if len(r.Entries) == 0 && len(r.Commits) == 0 {
		p.line("Nothing in the log or in git's history speaks of %s.", r.Path)
	}

	isUncommitted := func(reason tool.Reason) bool { return reason.With && reason.Commit == "" }
	if slices.ContainsFunc(r.Entries, isUncommitted) {
		p.line("%s", p.paint(bold, "Not committed yet"))
		p.reasons(r.Entries, isUncommitted)
	}

	for _, commit := range r.Commits {
		origin := p.dim("(" + commit.Author + ", " + p.date(commit.Time) + ")")
		p.line("%s %s %s", p.paint(yellow, commit.Hash[:shortID]), p.paint(bold, commit.Subject), origin)
		p.reasons(r.Entries, func(reason tool.Reason) bool { return reason.Commit == commit.Hash })
	}

	onlyNamesIt := func(reason tool.Reason) bool { return !reason.With }
	if slices.ContainsFunc(r.Entries, onlyNamesIt) {
		p.line("%s", p.paint(bold, "Other entries that name it"))
		p.reasons(r.Entries, onlyNamesIt)
	}
}

// reasons prints the entries that belong under one title.
func (p *page) reasons(all []tool.Reason, belongs func(tool.Reason) bool) {
	const margin = "    │ "

	for _, reason := range all {
		if !belongs(reason) {
			continue
		}

		label := p.format("  %s %s %s: ", p.dim(p.date(reason.Time)), reason.Emoji, p.paint(cyan, reason.Agent))
		under := margin + spaces(min(p.Width, width(label)-width(margin)))
		p.hanging(label, under, statusColor(reason.Status), reason.Message)
		p.details(reason.Entry, "    · ", nil)
	}
}
