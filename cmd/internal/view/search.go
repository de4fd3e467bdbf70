package view

import (
	"strconv"

	"scribe/cmd/internal/tool"
)

func (p *page) hits(r *tool.SearchResult) {
	if r.Indexed != nil && *r.Indexed > 0 {
		p.done("Embedded %s with %s", tool.Count(*r.Indexed, "text"), r.Model)
	} else if r.Indexed != nil {
		p.done("Nothing to rebuild: %s needs no index", r.Model)
	}
	if r.Count == 0 && r.Query != "" && p.hasReader() {
		p.line("%s", p.dim("Nothing found."))
	}

	for _, hit := range r.Results {
		about := hit.Doc + " · " + hit.Heading
		if hit.Type == "log" {
			about = p.second(hit.Time) + " · " + hit.ID[:shortID]
		}
		score := strconv.FormatFloat(hit.Score, 'f', 2, 64)

		p.line("%s %s", p.paint(green, score), p.painted(bold, p.fit(hit.Slug+" · "+about, p.Width-5)))
		p.line("   │ %s", p.paint(cyan, hit.File+":"+strconv.Itoa(hit.Line)))
		p.hanging("   │ ", "   │ ", normal, hit.Snippet)
	}
}
