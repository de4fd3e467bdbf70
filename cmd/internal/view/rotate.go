package view

import (
	"cmp"
	"path/filepath"

	"scribe/cmd/internal/tool"
)

func (p *page) rotated(r *tool.RotateResult) {
	pending := false
	for _, row := range r.Rotations {
		name := row.Project + " " + row.LogType
		switch row.Status {
		case "rotated":
			p.done("%s: moved %s to %s", name, tool.Count(row.Entries, "entry"), p.path(row.Archive))
		case "skipped":
			p.line("%s", p.dim("- "+name+": left alone, since "+row.Reason))
		default:
			p.line("%s: would move %s from %s to an archive", name, tool.Count(row.Entries, "entry"), p.path(row.Current))
			pending = true
		}
		if row.Repeats > 0 {
			p.line("  %s", p.dim("without "+tool.Count(row.Repeats, "line")+" that an archive has already"))
		}
	}

	if pending {
		p.line("%s", p.dim("This was a preview. To rotate, "+p.either("add --confirm", "pass confirm=true")+"."))
	}
}

func (p *page) rotations(r *tool.HistoryResult) {
	p.line("%s has had %s.", r.Project, tool.Count(r.Count, "rotation"))

	var rows [][]marked
	for _, row := range r.Rotations {
		rows = append(rows, []marked{
			p.dim(p.stored(row.Stamp)),
			p.paint(yellow, row.ID[:min(len(row.ID), shortID)]),
			p.safe(row.LogType),
			p.safe(tool.Count(row.Entries, "entry")),
			p.safe(filepath.Base(row.Archive)),
			p.dim(string(row.Metadata)),
		})
	}
	p.table("", rows)
}

func (p *page) archives(r *tool.VerifyRotationResult) {
	if len(r.Archives) == 0 {
		p.line("There are no archives to check.")
	}

	signs := map[string]marked{"valid": p.paint(green, "✓"), "invalid": p.paint(red, "✗")}
	for _, archive := range r.Archives {
		sign := cmp.Or(signs[archive.Status], p.dim("?"))
		verdict := cmp.Or(archive.Problem, "intact, with "+tool.Count(archive.Entries, "entry"))
		p.line("%s %s: %s", sign, p.path(archive.Archive), verdict)
	}
}
