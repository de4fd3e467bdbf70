package view

import (
	"strings"

	"scribe/cmd/internal/links"
	"scribe/cmd/internal/tool"
	"scribe/store/logs"
)

// shortIDs returns IDs as the log shows them, with a word between them.
func shortIDs(ids []string, between string) string {
	short := make([]string, len(ids))
	for i, id := range ids {
		short[i] = links.Short(id)
	}
	return strings.Join(short, between)
}

// supersession returns the words that mark a superseded entry, or "" for one that stands.
func supersession(e tool.Entry) string {
	if len(e.SupersededBy) == 0 {
		return ""
	}

	words := "superseded by " + shortIDs(e.SupersededBy, " and ")
	if e.Disputed {
		words += ", an open disagreement"
	}
	return words
}

// markedMessage puts the mark first, so that nobody reads the entry without it.
func markedMessage(e tool.Entry) string {
	if mark := supersession(e); mark != "" {
		return "[" + mark + "] " + e.Message
	}
	return e.Message
}

func entryColor(e tool.Entry) look {
	if len(e.SupersededBy) > 0 {
		return faint
	}
	return statusColor(e.Status)
}

func (p *page) decisions(r *tool.DecisionsResult) {
	if len(r.Decisions) == 0 && p.hasReader() {
		hint := p.either(`scribe log append "what" --status decision --why "why"`, "append_entry with status=decision")
		p.line("%s", p.dim("No decisions yet. To log one: "+hint))
	}

	for _, d := range r.Decisions {
		margin := spaces(0)
		if len(d.SupersededBy) > 0 {
			margin = spaces(4)
		}
		p.linkedEntry(d.Entry, margin, r.Mixed)
		if len(d.DisagreesWith) > 0 {
			p.line("%s  · %s", margin, p.paint(yellow, "disagrees with "+shortIDs(d.DisagreesWith, " and ")))
		}
	}

	for _, open := range r.Disagreements {
		p.line("")
		words := shortIDs(open.Rivals, " and ") + " each replace " + links.Short(open.Over)
		p.hanging(p.paint(yellow, "Open disagreement: "), "  ", normal, words)

		rivals := shortIDs(open.Rivals, ",")
		remedy := p.either(`scribe log append "what holds" --supersedes `+rivals, "append_entry with supersedes="+rivals)
		p.line("  %s %s", p.dim("To settle it:"), remedy)
	}
}

// linkedEntry prints an entry among others that are in no order of time.
func (p *page) linkedEntry(e tool.Entry, margin marked, mixed bool) {
	id := p.paint(yellow, links.Short(e.ID))
	label := p.format("%s%s %s %s: ", margin, id, p.dim(p.stamp(e.Time)), p.paint(cyan, origin(e, mixed)))
	if p.Width > 0 {
		p.line("%s", label[:len(label)-len(": ")])
		label = margin + "  │ "
	}

	p.hanging(label, margin+"  │ ", entryColor(e), markedMessage(e))
	p.details(e, margin+"  · ", nil)
}

func (p *page) shownEntry(r *tool.EntryResult) {
	e := r.Entry
	status := e.Status
	if links.IsDecision(logs.Entry{Meta: e.Meta}) {
		status = links.Decision
	}

	p.line("%s %s", p.paint(yellow, e.ID), e.Emoji+" "+status)
	p.line("%s %s", p.dim(p.stamp(e.Time)), p.paint(cyan, origin(e, true)))
	p.hanging("  │ ", "  │ ", statusColor(e.Status), markedMessage(e))
	p.detailsAs(pairsOf(e.Meta), e, "  · ")

	p.linkedEntries("Superseded by", r.Successors, e)
	p.linkedEntries("Supersedes", r.Supersedes, e)
	for _, id := range r.Absent {
		p.heading("Supersedes", p.format("%s, which is redacted or in no log here", links.Short(id)))
	}
	p.linkedEntries("In open disagreement with", r.Rivals, e)
	p.linkedEntries("Closes", r.Closes, e)
	p.linkedEntries("Closed by", r.ClosedBy, e)

	if c := r.Commit; c != nil {
		by := p.dim("(" + c.Author + ", " + p.stamp(c.Time) + ")")
		p.heading("Commit", p.format("%s %s %s", p.paint(yellow, c.Hash[:shortID]), c.Subject, by))
	}
	if r.IsUncommitted {
		p.heading("Commit", p.dim("not committed yet"))
	}
}

func (p *page) linkedEntries(title string, entries []tool.Entry, shown tool.Entry) {
	if len(entries) > 0 {
		p.heading(title, "")
	}
	for _, e := range entries {
		p.linkedEntry(e, "  ", e.Project != shown.Project)
	}
}
