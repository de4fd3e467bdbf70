package view

import (
	"cmp"
	"strconv"
	"strings"

	"scribe/cmd/internal/corpus"
	"scribe/cmd/internal/links"
	"scribe/cmd/internal/tool"
)

// hitMargin starts each line below a hit's first, so that none can pass for a hit.
const hitMargin = "   │ "

func (p *page) hits(r *tool.SearchResult) {
	if r.Indexed != nil && *r.Indexed > 0 {
		p.done("Embedded %s with %s", tool.Count(*r.Indexed, "text"), r.Model)
	} else if r.Indexed != nil {
		p.done("Nothing to rebuild: %s needs no index", r.Model)
	}
	if r.Count+len(r.Elsewhere) == 0 && r.Query != "" && p.hasReader() {
		p.line("%s", p.dim("Nothing found."))
	}

	for _, hit := range r.Results {
		p.hit(hit)
	}

	if len(r.Elsewhere) > 0 {
		p.heading("Elsewhere in the repository", p.dim("--repo shows more"))
	}
	for _, hit := range r.Elsewhere {
		p.hit(hit)
	}
}

func (p *page) hit(hit tool.Hit) {
	title := hit.Slug + " · " + hit.Doc + " · " + hit.Heading
	place := p.paint(cyan, hit.File+":"+strconv.Itoa(hit.Line))
	switch {
	case hit.Type == corpus.Entry:
		title = hit.Slug + " · " + p.second(hit.Time) + " · " + hit.ID[:shortID]
	case hit.Type == corpus.Commit:
		title = hit.Subject
		place = p.format("%s %s", p.paint(yellow, "commit "+hit.Commit[:shortID]), p.dim("("+hit.Author+", "+p.date(hit.Time)+")"))
	case hit.Slug == "":
		title = cmp.Or(hit.Heading, hit.File)
		if rest, repeatsTitle := strings.CutPrefix(strings.TrimLeft(hit.Snippet, "#"), " "+title+" "); repeatsTitle {
			hit.Snippet = rest
		}
	}

	score := strconv.FormatFloat(hit.Score, 'f', 2, 64)
	p.line("%s %s", p.paint(green, score), p.painted(bold, p.fit(title, p.Width-5)))
	p.line("%s%s", marked(hitMargin), place)
	if len(hit.SupersededBy) > 0 {
		p.line("%s%s", marked(hitMargin), p.successors(hit.SupersededBy))
	}
	if hit.Snippet != hit.Subject {
		p.hanging(hitMargin, hitMargin, normal, hit.Snippet)
	}
}

// successors marks an entry as superseded by others.
func (p *page) successors(ids []string) marked {
	short := make([]string, len(ids))
	for i, id := range ids {
		short[i] = links.Short(id)
	}
	return p.paint(yellow, "superseded by "+strings.Join(short, " and "))
}
