package view

import (
	"strconv"
	"strings"

	"scribe/cmd/internal/tool"
	"scribe/cmd/internal/where"
)

func (p *page) where(r *tool.WhereResult) {
	if len(r.Files) == 0 {
		p.line("No file matches the task.")
	}
	for i, file := range r.Files {
		if i > 0 {
			p.line("")
		}
		p.whereFile(file, r.Files[0].Score)
	}

	p.whereNotes("Standing decisions", r.Decisions, r.MoreDecisions)
	p.whereNotes("Failures", r.Failures, r.MoreFailures)
	if r.Truncated {
		p.line("%s", p.dim("Cut to fit the budget."))
	}
}

func (p *page) whereFile(file tool.WhereFile, bestScore float64) {
	title := p.paint(bold, file.Path)
	if file.Kind != where.Source && file.Kind != where.Other {
		title += " " + p.dim("("+string(file.Kind)+")")
	}

	score := p.dim(strconv.FormatFloat(file.Score, 'f', 1, 64))
	if p.Width > 0 {
		const barLength = 8
		p.line("%s", p.spread(title, score+" "+p.bar(int(100*file.Score), max(int(100*bestScore), 1), barLength)))
	} else {
		p.line("%s  %s", title, score)
	}
	p.hanging("  ", "  ", faint, strings.Join(file.Why, "; "))

	const numberWidth = 7
	for _, symbol := range file.Symbols {
		text := symbol.Signature
		if !strings.Contains(text, symbol.Name) {
			text = symbol.Kind + " " + symbol.Name
		}
		number := flushRight(p.paint(green, strconv.Itoa(symbol.Line)), numberWidth)
		p.line("%s  %s", number, p.fit(text, p.Width-numberWidth-2))
	}
}

func (p *page) whereNotes(title string, notes []tool.WhereNote, more int) {
	if len(notes) == 0 {
		if more > 0 {
			p.heading(title, p.dim(strconv.Itoa(more)+" not shown"))
		}
		return
	}

	p.heading(title, "")
	for _, note := range notes {
		label := p.format("  %s %s ", p.paint(yellow, note.ID[:min(len(note.ID), shortID)]), p.dim(p.date(note.Time)))
		if note.Disputed {
			label += p.paint(red, "disputed: ")
		}
		p.hanging(label, spaces(width(label)), normal, note.Message)

		if note.Why != "" {
			p.hanging(p.format("    %s ", p.dim("why:")), spaces(9), normal, note.Why)
		}
		p.hanging(p.format("    %s ", p.dim("about:")), spaces(11), cyan, strings.Join(note.Files, ", "))
	}
	if more > 0 {
		p.line("  %s", p.dim("and "+strconv.Itoa(more)+" more"))
	}
}
