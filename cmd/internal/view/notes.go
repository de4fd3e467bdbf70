package view

import (
	"fmt"

	"scribe/cmd/internal/tool"
)

// Notes returns what stands beside a result's body: how to get more of it, its
// warnings and reminder, and its error. A shell prints them on stderr.
func Notes(result tool.Result, style Style) string {
	p := &page{Style: style}
	reply := result.Envelope()

	if more := p.more(result); more != "" {
		p.line("%s", p.dim(more))
	}

	if reply.WorkedIn != "" {
		p.line("%s this call worked in %s, not in the server's own folder", p.dim("note:"), reply.WorkedIn)
	}
	for _, note := range reply.Healing {
		p.line("%s %s", p.dim("note:"), note)
	}
	for _, warning := range reply.Warnings {
		p.line("%s %s", p.paint(yellow, "warning:"), warning)
	}
	for _, reminder := range reply.Reminders {
		p.line("%s %s", p.paint(yellow, "reminder:"), reminder.Message)
	}

	if reply.Code != "" {
		p.line("%s %s %s", p.paint(red, "scribe:"), reply.Error, p.dim("["+reply.Code+"]"))
	}
	if reply.Suggestion != "" {
		p.line("%s %s", p.paint(cyan, "hint:"), reply.Suggestion)
	}
	return p.String()
}

// more says how to get what a page leaves out.
func (p *page) more(result tool.Result) string {
	switch r := result.(type) {
	case *tool.EntriesResult:
		if !r.Truncated {
			return p.nextPage(r.Pagination)
		}
	case *tool.ListProjectsResult:
		return hiddenTests(r.HiddenTests) + p.nextPage(r.Pagination)
	case *tool.SectionsResult:
		return p.nextListing(r.Pagination)
	case *tool.ItemsResult:
		return p.nextListing(r.Pagination)
	case *tool.DocsResult:
		return p.nextListing(r.Pagination)
	case *tool.ReadFileResult:
		return r.Next
	case *tool.SearchFilesResult:
		return r.Next
	case *tool.EditFileResult:
		if r.DryRun {
			return "This was a preview. To write it, " + p.either("add --confirm.", "pass dry_run=false.")
		}
	}
	return ""
}

func hiddenTests(count int) string {
	if count == 0 {
		return ""
	}
	return tool.Count(count, "test project") + " hidden; include_test shows them. "
}

// nextListing is nextPage for a list whose pages may have been made smaller to fit a reply.
func (p *page) nextListing(at tool.Pagination) string {
	if !p.Client || !at.HasNext {
		return p.nextPage(at)
	}
	return fmt.Sprintf("Page %d, of %d in all; for more, pass page=%d and page_size=%d in metadata.",
		at.Page, at.Total, at.Page+1, at.PageSize)
}

func (p *page) nextPage(at tool.Pagination) string {
	switch {
	case !at.HasNext:
		return ""
	case p.Client:
		return fmt.Sprintf("Page %d, of %d in all; for more, pass page=%d.", at.Page, at.Total, at.Page+1)
	}
	return fmt.Sprintf("%d in all; for more, add --page %d or raise -n.", at.Total, at.Page+1)
}
