package tool

import (
	"cmp"
	"strings"

	"scribe/cmd/internal/args"
	"scribe/markdown"
	"scribe/store"
	"scribe/store/docs"
)

// StructuredEdit says what to replace, by intent.
type StructuredEdit struct {
	Type      string  `json:"type" doc:"replace_range, replace_block or replace_section"`
	StartLine int     `json:"start_line"`
	EndLine   int     `json:"end_line"`
	Anchor    string  `json:"anchor" doc:"Text on the block's first line"`
	Section   string  `json:"section"`
	Content   *string `json:"content"`
	New       *string `json:"new_content" arg:"hidden"`
}

// ApplyPatchRequest applies a structured edit or, if it has none, a unified diff.
type ApplyPatchRequest struct {
	DocEdit
	Edit *StructuredEdit
	Diff string
	PatchOptions
}

// PatchOptions is the options of a structured edit.
type PatchOptions struct {
	SectionOptions
	LineOptions
	Mode string `json:"patch_mode"` // Only held to the other arguments of manage_docs.
}

func (r *ApplyPatchRequest) metadata() any { return &r.PatchOptions }

func (r *ApplyPatchRequest) decode(d *args.Decoder, from *DocsRequest) (err error) {
	r.DocEdit = from.docEdit()
	if err := from.decodeMetadata(d, r); err != nil {
		return err
	}

	r.Diff = cmp.Or(from.Patch, valueOr(from.Content, ""))
	if err := r.checkMode(from); err != nil {
		return err
	}
	if from.Edit == nil {
		return nil
	}

	edit := *from.Edit
	edit.Content, err = sole("new_content and content", edit.New, edit.Content, from.Content)
	r.Edit = &edit

	return err
}

// checkMode refuses a patch_mode that the other arguments contradict.
func (r *ApplyPatchRequest) checkMode(from *DocsRequest) error {
	plain := func(mode string) string {
		return strings.Replace(strings.ToLower(strings.TrimSpace(mode)), "diff", "unified", 1)
	}
	asked := plain(from.PatchMode)
	inMetadata := plain(r.Mode)
	implied := "structured"
	if from.Edit == nil && r.Diff != "" {
		implied = "unified"
	}

	switch mode := cmp.Or(asked, inMetadata, implied); {
	case asked != "" && inMetadata != "" && asked != inMetadata:
		return store.Errorf("PATCH_MODE_CONFLICT", "patch_mode is %s, but metadata.patch_mode is %s", asked, inMetadata)
	case mode != "structured" && mode != "unified":
		return store.Errorf("PATCH_MODE_INVALID", "unknown patch_mode %q: it must be structured or unified", mode)
	case mode == "structured" && from.Edit == nil:
		return store.Errorf("PATCH_MODE_STRUCTURED_REQUIRES_EDIT", "a structured patch needs edit")
	case mode == "unified" && r.Diff == "":
		return store.Errorf("PATCH_MODE_UNIFIED_REQUIRES_PATCH", "a unified patch needs patch")
	case from.Edit != nil && (from.Patch != "" || mode == "unified"):
		return store.Errorf("PATCH_MODE_CONFLICT", "give edit or patch, not both")
	}

	return nil
}

func (r *ApplyPatchRequest) plan(c *call, editor *docs.Editor) (*EditResult, error) {
	edit := docs.Edit{Action: "apply_patch"}
	if r.Edit != nil {
		if err := r.Edit.check(); err != nil {
			return nil, err
		}
		edit.Section = r.Edit.Section
		edit.Change = r.Edit.change(r.PatchOptions)

		return r.planHunks(c, editor, edit, 1)
	}

	if r.Diff == "" {
		return nil, store.Errorf("PATCH_MODE_UNIFIED_REQUIRES_PATCH", "the diff is empty")
	}
	d, err := editor.Find(r.Doc)
	if err != nil {
		return nil, err
	}
	if err := editor.CheckPatch(d, r.Diff); err != nil {
		return nil, err
	}
	edit.Change = func(d *markdown.Document) ([]byte, error) { return d.ApplyPatch(r.Diff) }

	return r.planHunks(c, editor, edit, markdown.CountHunks(r.Diff))
}

func (r *ApplyPatchRequest) planHunks(c *call, editor *docs.Editor, edit docs.Edit, hunks int) (*EditResult, error) {
	result, err := r.planEdit(c, editor, r.FrontmatterOptions, edit)
	if err != nil {
		return nil, err
	}
	result.Hunks = hunks

	return result, nil
}

// check refuses an edit that lacks what its type needs.
func (e *StructuredEdit) check() error {
	const types = "replace_range, replace_block or replace_section"

	switch {
	case e.Type == "":
		return store.Errorf("STRUCTURED_EDIT_TYPE_REQUIRED", "the edit needs a type: "+types)
	case e.Type != "replace_range" && e.Type != "replace_block" && e.Type != "replace_section":
		return store.Errorf("STRUCTURED_EDIT_UNSUPPORTED", "unknown edit type %q: it must be "+types, e.Type)
	case e.Type == "replace_range" && (e.StartLine == 0 || e.EndLine == 0):
		return store.Errorf("STRUCTURED_EDIT_RANGE_REQUIRED", "the edit needs start_line and end_line, which count from 1")
	case e.Type == "replace_block" && e.Anchor == "":
		return store.Errorf("STRUCTURED_EDIT_ANCHOR_REQUIRED", "the edit needs an anchor: text on the block's first line")
	case e.Type == "replace_section" && e.Section == "":
		return store.Errorf("STRUCTURED_EDIT_SECTION_REQUIRED", "the edit needs a section")
	case e.Content == nil:
		return store.Errorf("STRUCTURED_EDIT_CONTENT_REQUIRED", "the edit needs content, which may be empty")
	}

	return nil
}

func (e *StructuredEdit) change(options PatchOptions) func(*markdown.Document) ([]byte, error) {
	switch e.Type {
	case "replace_range":
		return options.replacing(e.StartLine, e.EndLine, *e.Content)
	case "replace_block":
		return func(d *markdown.Document) ([]byte, error) { return d.ReplaceBlock(e.Anchor, *e.Content) }
	}

	return func(d *markdown.Document) ([]byte, error) {
		return d.ReplaceSection(e.Section, *e.Content, options.AllowAppend)
	}
}
