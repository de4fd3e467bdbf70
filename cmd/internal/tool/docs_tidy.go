package tool

import (
	"cmp"

	"scribe/cmd/internal/args"
	"scribe/markdown"
	"scribe/store"
	"scribe/store/docs"
)

// TidyRequest writes the table of contents, or with Normalize numbers the headings.
type TidyRequest struct {
	DocEdit
	Normalize bool
	TidyOptions
}

// TidyOptions is the options of a TidyRequest.
type TidyOptions struct {
	FrontmatterOptions
	Anchors string `json:"anchors" enum:"github,ascii"`
	Check   bool   `json:"check"` // A dry run that would change something fails.
}

func (r *TidyRequest) metadata() any { return &r.TidyOptions }

func (r *TidyRequest) decode(d *args.Decoder, from *DocsRequest) error {
	r.DocEdit = from.docEdit()
	if err := from.decodeMetadata(d, r); err != nil {
		return err
	}

	if r.Check && !r.DryRun {
		return store.Invalid("metadata.check needs dry_run")
	}

	return nil
}

func (r *TidyRequest) plan(c *call, editor *docs.Editor) (*EditResult, error) {
	d, err := editor.Find(r.Doc)
	if err != nil {
		return nil, err
	}

	// The style also holds for what the document's own switches run, but not for a batch's next step.
	usual := editor.Anchors
	defer func() { editor.Anchors = usual }()
	editor.Anchors = cmp.Or(markdown.AnchorStyle(r.Anchors), usual)

	command := "toc"
	edit := docs.Edit{Action: "generate_toc"}
	edit.Change = func(parsed *markdown.Document) ([]byte, error) { return parsed.GenerateTOCIn(d.Name(), editor.Anchors) }
	if r.Normalize {
		command = "normalize"
		edit = docs.Edit{Action: "normalize_headers", Numbers: true}
		edit.Change = func(parsed *markdown.Document) ([]byte, error) {
			return parsed.NormalizeHeadings(editor.Anchors, d.Name())
		}
	}

	result, err := r.planEdit(c, editor, r.FrontmatterOptions, edit)
	if err != nil {
		return nil, err
	}
	if r.Check && result.Changed {
		result.fail(store.Errorf("CHECK_FAILED", "%s would change", result.Relative).WithHint("scribe doc %s %s", command, result.Doc))
	}

	return result, nil
}
