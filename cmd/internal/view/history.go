package view

import (
	"slices"
	"strings"

	"scribe/cmd/internal/lineage"
	"scribe/cmd/internal/tool"
)

// bodyLines is how much of a commit's message is shown unless all is asked for.
const bodyLines = 20

func (p *page) why(r *tool.WhyResult) {
	if r.Symbol != "" && r.EndLine > 0 {
		p.line("%s", p.painted(faint, p.format("%s is lines %d-%d of %s", r.Symbol, r.Line, r.EndLine, r.Path)))
	} else if r.Symbol != "" {
		p.line("%s", p.painted(faint, p.format("%s is line %d of %s", r.Symbol, r.Line, r.Path)))
	}

	pending := entriesUnder(r, func(reason tool.Reason) bool { return reason.With && reason.Commit == "" })
	if len(pending) > 0 || (r.Uncommitted && r.Line > 0) {
		p.line("%s", p.paint(bold, "Not committed yet"))
		p.reasons(pending)
	} else if len(r.Entries)+len(r.Commits) == 0 {
		p.line("Nothing in the log or in git's history speaks of %s.", r.Path)
	}

	for _, commit := range r.Commits {
		p.change(commit, r)
		p.reasons(entriesUnder(r, func(reason tool.Reason) bool { return reason.Commit == commit.Hash }))
	}
	if len(r.Ignored) > 0 {
		p.line("%s", p.dim("Passed over "+tool.Count(len(r.Ignored), "commit")+" that git blame is told to ignore."))
	}

	if others := entriesUnder(r, func(reason tool.Reason) bool { return !reason.With }); len(others) > 0 {
		p.line("%s", p.paint(bold, "Other entries that name it"))
		p.reasons(others)
	}
}

// entriesUnder returns the entries that belong under one title, each with the successors that it brought.
func entriesUnder(r *tool.WhyResult, belongs func(tool.Reason) bool) []tool.Reason {
	var under []tool.Reason
	isHere := false
	for _, reason := range r.Entries {
		if !reason.Brought {
			isHere = belongs(reason)
		}
		if isHere {
			under = append(under, reason)
		}
	}
	return under
}

func (p *page) change(commit tool.Change, r *tool.WhyResult) {
	const margin = "  │ "

	origin := p.dim("(" + commit.Author + ", " + p.date(commit.Time) + ")")
	p.line("%s %s %s", p.paint(yellow, commit.Hash[:shortID]), p.paint(bold, commit.Subject), origin)

	switch {
	case commit.From != "":
		p.line("  %s", p.paint(magenta, "only moved it here from "+commit.From))
	case commit.Role == lineage.Moved || commit.Role == lineage.Reformatted:
		p.line("  %s", p.paint(magenta, "only "+commit.Role+" it"))
	}
	if commit.Body == "" {
		return
	}

	lines := strings.Split(commit.Body, "\n")
	if r.All || len(lines) <= bodyLines+1 {
		p.hanging(p.dim(margin), p.dim(margin), normal, commit.Body)
		return
	}
	p.hanging(p.dim(margin), p.dim(margin), normal, strings.Join(lines[:bodyLines], "\n"))
	p.folded(tool.Count(len(lines)-bodyLines, "more line"))
}

// reasons prints the entries under one title, and counts those that are folded.
func (p *page) reasons(under []tool.Reason) {
	shown := slices.DeleteFunc(slices.Clone(under), func(reason tool.Reason) bool { return reason.Folded })
	for _, reason := range shown {
		p.reason(reason)
	}

	if folded := len(under) - len(shown); folded > 0 {
		p.folded(tool.Count(folded, "more entry"))
	}
}

func (p *page) reason(reason tool.Reason) {
	const margin = "    │ "

	label := p.format("  %s %s %s: ", p.dim(p.date(reason.Time)), reason.Emoji, p.paint(cyan, reason.Agent))
	if reason.Brought {
		label = p.format("  %s%s", p.paint(yellow, "↳ "+reason.ID[:shortID]), label[1:])
	}
	under := margin + spaces(min(p.Width, width(label)-width(margin)))
	p.hanging(label, under, statusColor(reason.Status), reason.Message)

	if len(reason.SupersededBy) > 0 {
		p.line("    · %s", p.successors(reason.SupersededBy))
	}
	p.details(reason.Entry, "    · ", nil)
}

func (p *page) folded(what string) {
	p.line("  %s", p.dim("… "+what+" ("+p.either("--all", "all=true")+" shows them)"))
}
