package view

import (
	"slices"
	"strings"

	"scribe/cmd/internal/args"
	"scribe/cmd/internal/tool"
)

const shortID = 8

func statusColor(status string) look {
	switch status {
	case "error", "bug":
		return red
	case "warn":
		return yellow
	}
	return normal
}

func (p *page) appended(r *tool.AppendResult) {
	where := r.Project + " (" + strings.Join(r.Logs, ", ") + ")"
	if r.Bulk != nil {
		p.done("Logged %s to %s", tool.Count(r.Written, "entry"), where)
		return
	}

	e := r.Last
	p.line("%s %s", e.Emoji, p.fit(clipped(e.Message), p.Width-4))
	p.line("   %s", p.dim("logged to "+where+" as "+e.ID))
	p.details(e, "   ", nil)
	if r.ClosedBug != "" {
		p.done("Closed the bug %s", r.ClosedBug)
	}
	if r.ToClose != "" {
		p.line("   %s %s", p.dim("To close it:"), r.ToClose)
	}
}

// clipped bounds an echo of what the caller has just sent.
func clipped(text string) string {
	return tool.Clip(text, 300)
}

func (p *page) entries(r *tool.EntriesResult) {
	if p.Client && r.Project != "" {
		p.line("%s of %s, newest first:", tool.Count(r.Count, "entry"), r.Project)
	} else if len(r.Entries) == 0 && p.hasReader() {
		p.line("%s", p.dim(strings.TrimSuffix("No entries in "+r.Project, " in ")+"."))
	}

	day := ""
	for _, picked := range r.Entries {
		e := picked.Value
		lacksLine := picked.Keys != nil && !slices.Contains(picked.Keys, "raw_line")
		switch {
		case lacksLine || len(picked.Keys) == 1:
			p.fields(picked)
		case p.Width == 0:
			p.plainEntry(e, r.Mixed, picked.Keys)
		default:
			if next := p.local(e.Time).Format("Monday 2 January 2006"); next+p.zoneOf(e.Time) != day {
				p.heading(next, p.dim(strings.TrimPrefix(r.Project+" · "+p.zoneOf(e.Time), " · ")))
				day = next + p.zoneOf(e.Time)
			}
			p.terminalEntry(e, r.Mixed, picked.Keys)
		}
	}
}

// fields prints the keys that were asked for, with tabs between.
func (p *page) fields(picked tool.Picked[tool.Entry]) {
	object, _ := args.ParseObject(args.Marshal(picked))
	var cells []string
	for _, m := range object {
		switch {
		case p.Client && m.Key == "superseded_by": // A bare list of IDs would not say what it means.
			cells = append(cells, string(p.safe(supersession(picked.Value))))
		case p.Client && m.Key == "disputed" && object.Get("superseded_by") != nil:
		default:
			cells = append(cells, string(p.safe(args.Text(m.Value))))
		}
	}
	p.line("%s", marked(strings.Join(cells, "\t")))
}

func origin(e tool.Entry, mixed bool) string {
	parts := []string{e.Agent}
	if mixed {
		parts = append(parts, strings.TrimPrefix(e.Repo+"/"+e.Project, "/"))
	}
	parts = append(parts, e.LogType)

	parts = slices.DeleteFunc(parts, func(part string) bool { return part == "" })
	return strings.Join(parts, " · ")
}

// plainEntry gives each entry a first line that stands alone, for grep. Further
// lines have a margin, so that none can pass for an entry or a CI command.
func (p *page) plainEntry(e tool.Entry, mixed bool, keys []string) {
	when := p.dim(p.stamp(e.Time))
	id := p.paint(yellow, e.ID[:shortID])
	label := p.format("%s %s %s %s: ", when, id, e.Emoji, p.paint(cyan, origin(e, mixed)))

	p.hanging(label, "  │ ", entryColor(e), markedMessage(e))
	p.details(e, "  · ", keys)
}

func (p *page) terminalEntry(e tool.Entry, mixed bool, keys []string) {
	label := p.format("%s %s ", p.dim(p.local(e.Time).Format("15:04")), padded(p.fit(e.Emoji, 8), 2))
	under := spaces(width(label))
	aside := p.format("%s %s", p.painted(cyan, p.fit(origin(e, mixed), p.Width/2)), p.dim(e.ID[:shortID]))
	message := p.safe(markedMessage(e))

	fits := width(label+message+aside)+columnGap <= p.Width
	if fits && !strings.ContainsAny(e.Message, "\n\t") {
		p.line("%s", p.spread(label+p.painted(entryColor(e), message), aside))
	} else {
		p.hanging(label, under, entryColor(e), markedMessage(e))
		p.line("%s", flushRight(aside, p.Width))
	}
	p.details(e, under, keys)
}

// details prints an entry's metadata, its reasoning and what was checked of it.
func (p *page) details(e tool.Entry, margin marked, keys []string) {
	if keys != nil && !slices.Contains(keys, "meta") {
		e.Meta = nil
	}

	p.detailsAs(phrasesOf(e.Meta), e, margin)
}

// detailsAs prints what an entry has besides its message, with its metadata already worded.
func (p *page) detailsAs(metadata []string, e tool.Entry, margin marked) {
	if metadata != nil {
		p.hanging(margin, margin, faint, strings.Join(metadata, "; "))
	}
	if reasoning, ok := e.Reasoning(); ok {
		p.reasoning(reasoning, margin)
	}

	for _, reference := range e.References {
		if reference.Exists {
			p.line("%s%s %s", margin, p.paint(green, "exists:"), reference.Path)
		} else {
			p.line("%s%s %s", margin, p.paint(red, "missing:"), reference.Path)
		}
	}
	if e.Damaged {
		p.line("%s%s", margin, p.paint(red, "damaged: this line fails its checksum"))
	}
}

func (p *page) reasoning(r tool.Reasoning, margin marked) {
	parts := []fact{{name: "Why", text: r.Why}, {name: "What", text: r.What}, {name: "How", text: r.How}}
	parts = slices.DeleteFunc(parts, func(part fact) bool { return part.text == "" })

	margin = marked(strings.ReplaceAll(string(margin), "·", " "))
	p.line("%s%s", margin, p.dim("Reasoning:"))
	for i, part := range parts {
		branch := "├─ "
		stem := "│"
		if i == len(parts)-1 {
			branch = "└─ "
			stem = "┆"
		}
		label := branch + part.name + ": "
		p.hanging(margin+p.dim(label), margin+padded(p.dim(stem), width(marked(label))), normal, part.text)
	}
}

func (p *page) redacted(r *tool.RedactResult) {
	p.done("Removed the entry %s, and left a tombstone", r.ID)
	for _, file := range r.Files {
		p.line("  %s", p.path(file))
	}
}
