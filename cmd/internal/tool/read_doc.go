package tool

import (
	"scribe/cmd/internal/args"
	"scribe/store"
)

// ReadDocRequest is those actions of manage_docs that only read. They are a tool
// of their own because a client grants approval by the tool.
type ReadDocRequest struct {
	Scoped
	Action    string      `json:"action" enum:"show,list_docs,list_sections,list_checklist_items,validate_crosslinks,search,project_health"`
	Doc       string      `json:"doc" alias:"doc_name" doc:"architecture, phase_plan, checklist, or a name or path"`
	Section   string      `json:"section" doc:"A section's ID"`
	StartLine int         `json:"start_line"`
	EndLine   int         `json:"end_line"`
	Query     string      `json:"query" doc:"Search documents and logs by meaning"`
	Metadata  args.Object `json:"metadata" doc:"As in manage_docs"`
}

func readDocs(c *call, r *ReadDocRequest) (Result, error) {
	request := &DocsRequest{
		Scoped:    r.Scoped,
		Action:    r.action(),
		Doc:       r.Doc,
		Section:   r.Section,
		StartLine: r.StartLine,
		EndLine:   r.EndLine,
		Metadata:  r.Metadata,
	}
	if r.Query == "" {
		return manageDocs(c, request)
	}

	if request.Action != "search" {
		return nil, store.Invalid("query belongs to the action search, not %s", request.Action)
	}
	if other := r.Metadata.Get("query"); other != nil && args.Text(other) != r.Query {
		return nil, store.Invalid("query and metadata.query stand for the same text, and they differ")
	}
	request.Metadata = r.Metadata.With("query", r.Query)
	return manageDocs(c, request)
}

// action returns the action that was named, or else the one that the other arguments imply.
func (r *ReadDocRequest) action() string {
	switch {
	case r.Action != "":
		return r.Action
	case r.Query != "" || r.Metadata.Get("query") != nil:
		return "search"
	case r.Doc != "" || r.Section != "" || r.StartLine != 0 || r.EndLine != 0:
		return "show"
	}
	return "list_docs"
}
