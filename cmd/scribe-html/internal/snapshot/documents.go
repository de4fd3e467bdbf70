package snapshot

import (
	"cmp"

	"scribe/cmd/scribe-html/internal/prose"
	"scribe/cmd/scribe-html/internal/shown"
	"scribe/markdown"
	"scribe/store/docs"
	"scribe/store/text"
)

// The sizes past which a document is named but not shown.
const (
	maxDocumentBytes = 1_000_000
	maxPlanBytes     = 10_000_000 // Of all together.
)

// Document is a plan or a report.
type Document struct {
	Project shown.Text   `json:"project"`
	Path    shown.Text   `json:"path"`
	Title   shown.Text   `json:"title"`
	Body    []prose.Node `json:"body,omitempty"`
	LeftOut bool         `json:"leftOut,omitempty"` // A notice says why.
}

func (r *reader) readDocuments(library docs.Library) error {
	list, err := library.List()
	if err != nil {
		return err
	}

	for _, d := range list {
		if d.Type != docs.Index && !r.documents[d.Path] {
			r.documents[d.Path] = true
			r.snapshot.Documents = append(r.snapshot.Documents, r.documentOf(library, d))
		}
	}
	return nil
}

func (r *reader) documentOf(library docs.Library, d docs.Doc) Document {
	document := Document{Project: shown.Text(library.Project.Slug), Path: shown.Text(d.Path), Title: shown.Text(d.Name())}

	read, err := library.Read(d)
	switch {
	case err != nil:
		r.notice("%s is left out: %v", d.Path, err)
	case len(read.Source) > maxDocumentBytes:
		r.notice("%s is left out: it is larger than %d MB", d.Path, maxDocumentBytes/1_000_000)
	case r.planBytes+len(read.Source) > maxPlanBytes:
		r.notice("%s is left out: a page holds %d MB of documents", d.Path, maxPlanBytes/1_000_000)
	default:
		r.planBytes += len(read.Source)
		document.Title = shown.Text(cmp.Or(titleOf(read), d.Name()))
		document.Body = prose.Render(d.Path, read.Body())
		return document
	}

	document.LeftOut = true
	return document
}

// titleOf masks first, since a title loses its markup, which may be part of a secret.
func titleOf(read *docs.Text) string {
	masked, err := markdown.Parse([]byte(text.MaskSecrets(string(read.Source))))
	if err != nil {
		return ""
	}
	return masked.Title()
}
