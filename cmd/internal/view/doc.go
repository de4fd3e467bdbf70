package view

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"scribe/cmd/internal/tool"
)

// reference opens a client's view of a document with what its next edit needs.
func (p *page) reference(project string, ref tool.DocRef) {
	if p.Client {
		p.line("%s of %s (%s)\npatch_source_hash: %s", ref.Doc, project, ref.Relative, ref.Hash)
	}
}

func (p *page) document(r *tool.ShowResult) {
	p.reference(r.Project, r.DocRef)
	switch {
	case p.Client:
		p.text(r.Head)
		p.line("Body lines %d to %d of %d (add %d for the file's):", r.StartLine, r.EndLine, r.BodyLines, r.Offset)
		p.numbered(r.Content, r.StartLine)
	case p.Width > 0:
		p.line("%s", p.painted(faint, p.fit(r.Relative, p.Width)))
		if r.Head != "" {
			p.frontmatter(r)
		}
		p.line("")
		p.markdown(r.Content, r.StartLine)
	case p.Numbers:
		p.numbered(r.Content, r.StartLine)
	default:
		p.text(r.Head + r.Content)
	}
}

// frontmatter prints the keys that have a value, but for those that only name the document.
func (p *page) frontmatter(r *tool.ShowResult) {
	for _, m := range r.Frontmatter {
		value := string(m.Value)
		isEmpty := value == "[]" || value == `""`
		isName := slices.Contains([]string{"id", "title", "doc_type"}, m.Key)
		if !isEmpty && !isName {
			p.line("%s", p.painted(faint, p.fit(m.Key+": "+strings.Trim(value, `"`), p.Width)))
		}
	}
}

func (p *page) numbered(content string, first int) {
	digits := len(strconv.Itoa(first + strings.Count(content, "\n")))
	for line := range strings.Lines(content) {
		p.WriteString(string(p.painted(faint, p.format("%*d", digits, first))) + "\t")
		p.text(line)
		first++
	}
	p.endLine()
}

func (p *page) documents(r *tool.DocsResult) {
	if p.Client {
		p.line("%s of %s:", tool.Count(r.Pagination.Total, "document"), r.Project)
	}
	var rows [][]marked
	for _, d := range r.Docs {
		rows = append(rows, []marked{p.paint(cyan, d.Key), p.safe(d.Status), p.dim(d.Relative)})
	}
	p.table("", rows)
}

func (p *page) sections(r *tool.SectionsResult) {
	p.reference(r.Project, r.DocRef)
	rows := [][]marked{{p.dim("ID"), p.dim("BODY LINES"), p.dim("FILE LINE"), p.dim("HEADING")}}
	for _, s := range r.Sections {
		id := p.paint(cyan, s.ID)
		if s.Source != "anchor" {
			id = p.safe(s.ID)
		}
		lines := p.format("%d:%d", s.StartLine, s.EndLine)
		heading := spaces(2*(s.Level-2)) + p.safe(s.Heading)
		rows = append(rows, []marked{id, lines, p.format("%d", s.StartLine+r.Offset), heading})
	}
	p.table("", rows)
}

func (p *page) checklist(r *tool.ItemsResult) {
	p.reference(r.Project, r.DocRef)

	var shown []tool.Item
	var folded []string
	for _, item := range r.Items {
		if item.Template && r.Folds {
			folded = append(folded, item.ID)
		} else {
			shown = append(shown, item)
		}
	}

	// One item takes no more room than its count would.
	if len(folded) == 1 {
		shown = r.Items
		folded = nil
	}

	for i, item := range shown {
		if section := item.Section; i == 0 || section != shown[i-1].Section {
			p.line("%s  %s", p.paint(bold, cmp.Or(r.Headings[section], section, r.Doc)), p.paint(cyan, section))
		}
		p.item(item)
	}

	if len(folded) > 0 {
		count := tool.Count(len(folded), "untouched template item") + " (" + p.either("--all", "metadata.all") + " lists them)"
		ids := slices.DeleteFunc(folded, func(id string) bool { return id == "" })
		p.line("%s", p.painted(faint, p.fit(count+"  "+strings.Join(ids, " "), p.Width)))
	}
	p.line("%s", p.dim(strconv.Itoa(r.Done)+" of "+strconv.Itoa(r.Total)+" done"))
}

func (p *page) item(item tool.Item) {
	box := p.dim("[ ]")
	if item.Status == "checked" {
		box = p.paint(green, "[x]")
	}
	indent := len(item.Raw) - len(strings.TrimLeft(item.Raw, " "))
	box = spaces(min(indent, 12)) + box

	place := p.painted(faint, p.format("line %d", item.Line))
	if item.FileLine != item.Line {
		place = p.painted(faint, p.format("line %d (%d in the file)", item.Line, item.FileLine))
	}
	if item.ID != "" {
		place = p.paint(cyan, item.ID) + " " + place
	}

	if whole := p.format("  %s %s  %s", box, item.Text, place); p.Width == 0 || width(whole) <= p.Width {
		p.line("%s", whole)
	} else {
		p.hanging("  "+box+" ", spaces(width(box)+3), normal, item.Text)
		p.line("      %s", place)
	}
	if len(item.WaitsFor) > 0 {
		p.hanging("      "+p.dim("waits for: "), spaces(17), yellow, strings.Join(item.WaitsFor, ", "))
	}
	if item.Proof != "" {
		p.hanging("      "+p.dim("proof: "), spaces(11)+p.dim("│ "), faint, item.Proof)
	}
}

func (p *page) edited(r *tool.EditResult) {
	what := r.Relative
	if r.Section != "" && r.Items == nil {
		what += " (" + r.Section + ")"
	}

	switch {
	case r.DryRun && !p.Client:
		p.diff(r.Diff)
		return
	case r.DryRun:
		p.line("Dry run in %s; nothing was written to %s.", r.Project, what)
		p.diff(r.Diff)
	case r.Created:
		p.done("Created %s as %s", what, p.paint(cyan, r.Doc))
	case r.Registered:
		p.done("Registered %s as %s", what, p.paint(cyan, r.Doc))
	case r.Changed:
		p.done("Updated %s %s %s", what, p.paint(green, "+"+strconv.Itoa(r.Added)), p.paint(red, "-"+strconv.Itoa(r.Removed)))
	default:
		p.done("Nothing to change in %s", what)
	}

	for _, item := range r.Items {
		p.item(item)
	}
	if r.RemovedText != "" && !r.DryRun {
		p.line("%s", p.dim("Removed:"))
		p.hanging("  ", "  ", normal, strings.TrimRight(r.RemovedText, "\r\n"))
	}
	p.backups(r.Backup)
	if p.Client {
		p.line("project: %s\npatch_source_hash: %s", r.Project, r.Hash)
	}
}

func (p *page) batch(r *tool.BatchResult) {
	if r.DryRun {
		if p.Client {
			p.line("Dry run in %s; nothing was written.", r.Project)
		}
		p.diff(r.Diff)
		return
	}

	p.done("Applied %s in %s", tool.Count(r.Count, "step"), r.Project)
	var rows [][]marked
	for _, step := range r.Results {
		note := p.either("", "patch_source_hash: "+step.Hash)
		if !step.Changed && !step.Registered {
			note = "no change"
		}
		target := cmp.Or(step.ItemID, step.Section)
		rows = append(rows, []marked{p.safe(step.Action), p.paint(cyan, step.Doc), p.safe(target), p.dim(note)})
	}
	p.table("  ", rows)
}

func (p *page) links(r *tool.LinksResult) {
	for _, link := range r.Links {
		if link.Problem != "" {
			p.line("%s:%d: %s", link.From, link.FileLine, link.Problem)
		}
	}
	if r.Broken == 0 {
		p.done("Checked %s in %s; none is broken", tool.Count(r.Checked, "link"), r.Project)
	}
}
