package tool

import (
	"scribe/markdown"
	"scribe/store"
	"scribe/store/docs"
)

func normalizeHeadings(c *call, editor *docs.Editor, r *DocsRequest) (*EditResult, error) {
	d, err := editor.Find(r.name())
	if err != nil {
		return nil, err
	}
	return tidy(c, editor, r, "normalize", func(parsed *markdown.Document) ([]byte, error) {
		return parsed.NormalizeHeadings(editor.Anchors, d.Name())
	})
}

func generateTOC(c *call, editor *docs.Editor, r *DocsRequest) (*EditResult, error) {
	d, err := editor.Find(r.name())
	if err != nil {
		return nil, err
	}
	return tidy(c, editor, r, "toc", func(parsed *markdown.Document) ([]byte, error) {
		return parsed.GenerateTOCIn(d.Name(), editor.Anchors)
	})
}

// tidy runs a change that derives from the document alone. With the option
// check, a dry run that would change something fails.
func tidy(
	c *call,
	editor *docs.Editor,
	r *DocsRequest,
	command string,
	change func(*markdown.Document) ([]byte, error),
) (*EditResult, error) {
	options := struct {
		editOptions
		Anchors string `json:"anchors" enum:"github,ascii"`
		Check   bool   `json:"check"`
	}{Anchors: c.settings.TOCAnchors}
	if err := r.options(c, &options); err != nil {
		return nil, err
	}
	if options.Check && !r.DryRun {
		return nil, store.Invalid("metadata.check needs dry_run")
	}
	defer func(usual markdown.AnchorStyle) { editor.Anchors = usual }(editor.Anchors)
	editor.Anchors = markdown.AnchorStyle(options.Anchors)
	result, err := options.run(c, editor, r, docs.Edit{Change: change, Numbers: command == "normalize"})
	if err == nil && options.Check && result.Changed {
		result.fail(store.Errorf("CHECK_FAILED", "%s would change", result.Relative).WithHint("scribe doc %s %s", command, result.Doc))
	}
	return result, err
}
