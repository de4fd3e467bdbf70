package view

import (
	"cmp"
	"path"
	"strconv"
	"strings"
	"sync"
	"time"

	"scribe/cmd/internal/evidence"
	"scribe/cmd/internal/tool"
	"scribe/store/health"
	"scribe/store/text"
)

// markdownEscapes make text inert in GitHub's markdown. A backslash does not
// stop a mention, a reference or a bare link, so those get a zero-width space.
var markdownEscapes = sync.OnceValue(func() *strings.Replacer {
	const gap = "\u200b"

	pairs := []string{
		"&", "&amp;", "<", "&lt;", ">", "&gt;", "|", "&#124;",
		"@", "@" + gap, "#", "#" + gap, "GH-", "GH" + gap + "-", "gh-", "gh" + gap + "-",
		"::", ":" + gap + ":", "://", ":" + gap + "//", "www.", "www" + gap + ".",
	}
	for _, mark := range "\\`*_[]~$" {
		pairs = append(pairs, string(mark), `\`+string(mark))
	}
	return strings.NewReplacer(pairs...)
})

// plain is text for a table's cell: it can start no markup, HTML, link or
// workflow command, end no cell, mention nobody and show no secret.
func plain(words string) marked {
	words = strings.TrimSpace(tool.Clip(text.MaskSecrets(words), 2000))
	words = strings.NewReplacer("\r\n", " ⏎ ", "\n", " ⏎ ", "\t", " ").Replace(words)
	return marked(markdownEscapes().Replace(escaped(words, "")))
}

func (p *page) report(r *tool.ReportResult) {
	p.Zone = time.UTC // A report has readers in many zones.

	p.line("## Record of work\n\nSince `%s`: %s, %s ticked, %s changed.", r.Base[:12],
		tool.Count(len(r.Entries), "entry"), tool.Count(len(r.Ticks), "item"), tool.Count(len(r.Sections), "section"))
	if r.Removed > 0 {
		p.line("\n%s removed on purpose.", tool.Count(r.Removed, "entry"))
	}
	if r.Lost > 0 {
		p.line("\n**%s removed or changed without a tombstone.** `scribe verify --base` names each.", tool.Count(r.Lost, "entry"))
	}
	if r.Evidence.Problem != "" {
		p.line("\n**No run can be held against this code:** %s", plain(r.Evidence.Problem))
	}

	p.markdownTable("Evidence", []marked{"", "What", "State"}, evidenceRows(r.Evidence))
	p.markdownTable("Entries", []marked{"", "Time (UTC)", "Project", "By", "Entry"}, p.entryRows(r))
	p.markdownTable("Ticked", []marked{"Project", "Item", "Proof"}, tickRows(r))
	p.markdownTable("Sections", []marked{"Project", "Document", "Section", "Change"}, sectionRows(r))
	p.markdownTable("Removed on purpose", []marked{"Tombstone"}, p.tombstoneRows(r))
	p.markdownTable("To review", []marked{"Where", "What"}, noticeRows(r))
	p.markdownTable("Drift", []marked{"Project", "Score", "Plans"}, driftRows(r))
}

func evidenceRows(s evidence.Summary) (rows [][]marked) {
	add := func(kind marked, what string, state evidence.State) {
		words := marked(state.Words())
		if state == evidence.Failed {
			words = "**" + words + "**"
		}
		rows = append(rows, []marked{kind, plain(what), words})
	}

	for _, command := range s.Commands {
		add("Command", command.Name, command.State)
	}
	for _, item := range s.Items {
		add("Item", item.Text, item.State)
	}
	for _, claim := range s.Claims {
		add("Entry", claim.Message, claim.State)
	}
	return rows
}

func (p *page) entryRows(r *tool.ReportResult) (rows [][]marked) {
	for _, e := range r.Entries {
		message := plain(e.Message)
		if mark := supersession(e); mark != "" {
			message = "**" + plain(strings.ToUpper(mark[:1])+mark[1:]) + ":** " + message
		}
		if reasoning, ok := e.Reasoning(); ok && reasoning.Why != "" {
			message += " **Why:** " + plain(reasoning.Why)
		}

		when := marked(p.local(e.Time).Format("2006-01-02 15:04"))
		rows = append(rows, []marked{plain(e.Emoji), when, plain(e.Project), plain(e.Agent), message})
	}
	return rows
}

func tickRows(r *tool.ReportResult) (rows [][]marked) {
	for _, tick := range r.Ticks {
		rows = append(rows, []marked{plain(tick.Project), plain(tick.Text), cmp.Or(plain(tick.Proof), "_none_")})
	}
	return rows
}

func sectionRows(r *tool.ReportResult) (rows [][]marked) {
	for _, s := range r.Sections {
		name := s.Heading
		if s.Section != "" {
			name += " (" + s.Section + ")"
		}
		rows = append(rows, []marked{plain(s.Project), plain(path.Base(s.File)), plain(name), marked(s.Change)})
	}
	return rows
}

func (p *page) tombstoneRows(r *tool.ReportResult) (rows [][]marked) {
	for _, tombstone := range r.Tombstones {
		rows = append(rows, []marked{plain(p.describeTombstone(tombstone))})
	}
	return rows
}

func noticeRows(r *tool.ReportResult) (rows [][]marked) {
	for _, notice := range r.Notices {
		rows = append(rows, []marked{plain(notice.File + ":" + strconv.Itoa(notice.Line)), plain(notice.Message)})
	}
	return rows
}

func driftRows(r *tool.ReportResult) (rows [][]marked) {
	for _, d := range r.Drift {
		score := marked(strconv.FormatFloat(d.Score, 'f', 1, 64))
		plans := driftOf(health.Docs{Unfinished: d.Unfinished, DriftDays: d.Days})
		rows = append(rows, []marked{plain(d.Project), score, plain(plans)})
	}
	return rows
}

func (p *page) markdownTable(title string, header []marked, rows [][]marked) {
	if len(rows) == 0 {
		return
	}

	p.line("\n### %s\n", title)
	for i, row := range append([][]marked{header}, rows...) {
		for _, cell := range row {
			p.WriteString("| " + string(cell) + " ")
		}
		p.line("|")
		if i == 0 {
			p.line("%s|", strings.Repeat("|---", len(header)))
		}
	}
}
