// Package view renders the results of tools, as JSON or for a reader.
//
// Whatever a user stored is shown as text: a page escapes every string that it
// is given, and only its own colours and line ends reach a terminal.
package view

import (
	"fmt"
	"time"

	"scribe/cmd/internal/args"
	"scribe/cmd/internal/tool"
)

// Style says who reads.
type Style struct {
	Color   bool
	Width   int            // Of a terminal; 0 for a pipe or a client, where nothing is wrapped.
	Client  bool           // An MCP client reads it, and can follow no hint about flags.
	Numbers bool           // Lines of text get their numbers.
	Dir     string         // Paths below it are shown relative to it.
	Actions string         // The checkout's folder, under GitHub Actions.
	Runner  bool           // A CI runner reads it, so even a file's lines and a diff are made inert.
	Zone    *time.Location // Of the times shown; UTC if nil.
}

// JSON returns a result on one line. The compact form leaves out what is empty
// and what its type marks as detail.
func JSON(result tool.Result, compact bool) []byte {
	if compact {
		return compactJSON(result)
	}
	return args.Marshal(result)
}

// Readable returns the body of a result. A plain failure has none, and one
// that has no view is shown as its JSON.
func Readable(result tool.Result, style Style) string {
	p := &page{Style: style}
	switch r := result.(type) {
	case *tool.Reply:
	case *tool.SetProjectResult:
		p.projectSet(r)
	case *tool.ProjectResult:
		p.project(r)
	case *tool.ListProjectsResult:
		p.projects(r)
	case *tool.DeleteProjectResult:
		p.projectDeleted(r)
	case *tool.RestoreProjectResult:
		p.done("Restored %s to %s", r.Project.Name, p.path(r.Project.DocsDir))
	case *tool.AppendResult:
		p.appended(r)
	case *tool.EntriesResult:
		p.entries(r)
	case *tool.RedactResult:
		p.redacted(r)
	case *tool.AcceptResult:
		p.accepted(r)
	case *tool.RotateResult:
		p.rotated(r)
	case *tool.HistoryResult:
		p.rotations(r)
	case *tool.VerifyRotationResult:
		p.archives(r)
	case *tool.ShowResult:
		p.document(r)
	case *tool.DocsResult:
		p.documents(r)
	case *tool.SectionsResult:
		p.sections(r)
	case *tool.ItemsResult:
		p.checklist(r)
	case *tool.EditResult:
		p.edited(r)
	case *tool.BatchResult:
		p.batch(r)
	case *tool.LinksResult:
		p.links(r)
	case *tool.SearchResult:
		p.hits(r)
	case *tool.GenerateResult:
		p.generated(r)
	case *tool.TemplatesResult:
		p.templates(r)
	case *tool.TreeResult:
		p.WriteString(r.XML)
	case *tool.ReadFileResult:
		p.file(r)
	case *tool.SearchFilesResult:
		p.matches(r)
	case *tool.EditFileResult:
		p.fileEdited(r)
	case *tool.HealthResult:
		p.status(r)
	case *tool.PrimeResult:
		p.prime(r)
	case *tool.WhyResult:
		p.why(r)
	case *tool.VerifyResult:
		p.verdict(r)
	case *tool.ReportResult:
		p.report(r)
	case *tool.InstallResult:
		p.setup(r)
	case *tool.DoctorResult:
		p.doctor(r)
	case Viewer:
		r.View(Page{p})
	default:
		p.line("%s", string(args.Marshal(result)))
	}
	return p.String()
}

// Notes returns what stands beside a result's body: how to get more of it, its
// warnings and reminder, and its error. A shell prints them on stderr.
func Notes(result tool.Result, style Style) string {
	p := &page{Style: style}
	reply := result.Envelope()
	if more := p.more(result); more != "" {
		p.line("%s", p.dim(more))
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
	var at tool.Pagination
	var hidden string
	switch r := result.(type) {
	case *tool.EntriesResult:
		at = r.Pagination
		if r.Truncated {
			return ""
		}
	case *tool.ListProjectsResult:
		at = r.Pagination
		if r.HiddenTests > 0 {
			hidden = tool.Count(r.HiddenTests, "test project") + " hidden; include_test shows them. "
		}
	case *tool.SectionsResult:
		at = r.Pagination
	case *tool.ItemsResult:
		at = r.Pagination
	case *tool.DocsResult:
		at = r.Pagination
	case *tool.ReadFileResult:
		return r.Next
	case *tool.SearchFilesResult:
		return r.Next
	case *tool.EditFileResult:
		if r.DryRun {
			return "This was a preview. To write it, " + p.either("add --confirm.", "pass dry_run=false.")
		}
	}
	switch {
	case !at.HasNext:
		return hidden
	case p.Client:
		return fmt.Sprintf("%sPage %d, of %d in all; for more, pass page=%d.", hidden, at.Page, at.Total, at.Page+1)
	}
	return fmt.Sprintf("%s%d in all; for more, add --page %d or raise -n.", hidden, at.Total, at.Page+1)
}
