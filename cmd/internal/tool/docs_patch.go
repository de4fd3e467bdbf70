package tool

import (
	"cmp"
	"strings"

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

type patchOptions struct {
	sectionOptions
	rangeOptions
	Mode string `json:"patch_mode"`
}

func applyPatch(c *call, editor *docs.Editor, r *DocsRequest) (*EditResult, error) {
	var options patchOptions
	if err := r.options(c, &options); err != nil {
		return nil, err
	}
	patch := cmp.Or(r.Patch, *cmp.Or(r.Content, new("")))
	mode, err := patchMode(r, options.Mode, patch)
	if err != nil {
		return nil, err
	}
	change := func(d *markdown.Document) ([]byte, error) { return d.ApplyPatch(patch) }
	if mode == "unified" {
		d, err := editor.Find(r.name())
		if err != nil {
			return nil, err
		}
		if err := editor.CheckPatch(d, patch); err != nil {
			return nil, err
		}
	}
	if mode == "structured" {
		if change, err = r.Edit.change(options, r.Content); err != nil {
			return nil, err
		}
		named := *r
		named.Section = r.Edit.Section
		r = &named
	}
	return options.run(c, editor, r, docs.Edit{Change: change})
}

func patchMode(r *DocsRequest, inMetadata, patch string) (string, error) {
	plain := func(mode string) string {
		return strings.Replace(strings.ToLower(strings.TrimSpace(mode)), "diff", "unified", 1)
	}
	asked := plain(r.PatchMode)
	inMetadata = plain(inMetadata)
	mode := cmp.Or(asked, inMetadata, "structured")
	if asked+inMetadata == "" && r.Edit == nil && patch != "" {
		mode = "unified"
	}
	switch {
	case asked != "" && inMetadata != "" && asked != inMetadata:
		return "", store.Errorf("PATCH_MODE_CONFLICT", "patch_mode is %s, but metadata.patch_mode is %s", asked, inMetadata)
	case mode != "structured" && mode != "unified":
		return "", store.Errorf("PATCH_MODE_INVALID", "unknown patch_mode %q: it must be structured or unified", mode)
	case mode == "structured" && r.Edit == nil:
		return "", store.Errorf("PATCH_MODE_STRUCTURED_REQUIRES_EDIT", "a structured patch needs edit")
	case mode == "unified" && patch == "":
		return "", store.Errorf("PATCH_MODE_UNIFIED_REQUIRES_PATCH", "a unified patch needs patch")
	case r.Edit != nil && (r.Patch != "" || mode == "unified"):
		return "", store.Errorf("PATCH_MODE_CONFLICT", "give edit or patch, not both")
	}
	return mode, nil
}

func (e *StructuredEdit) change(options patchOptions, outer *string) (func(*markdown.Document) ([]byte, error), error) {
	required := func(what, needs string) error {
		return store.Errorf("STRUCTURED_EDIT_"+what+"_REQUIRED", "the edit needs %s", needs)
	}
	content, err := sole("new_content and content", e.New, e.Content, outer)
	switch {
	case err != nil:
		return nil, err
	case e.Type == "":
		return nil, required("TYPE", "a type: replace_range, replace_block or replace_section")
	case e.Type != "replace_range" && e.Type != "replace_block" && e.Type != "replace_section":
		return nil, store.Errorf(
			"STRUCTURED_EDIT_UNSUPPORTED",
			"unknown edit type %q: it must be replace_range, replace_block or replace_section",
			e.Type,
		)
	case e.Type == "replace_range" && (e.StartLine == 0 || e.EndLine == 0):
		return nil, required("RANGE", "start_line and end_line, which count from 1")
	case e.Type == "replace_block" && e.Anchor == "":
		return nil, required("ANCHOR", "an anchor: text on the block's first line")
	case e.Type == "replace_section" && e.Section == "":
		return nil, required("SECTION", "a section")
	case content == nil:
		return nil, required("CONTENT", "content, which may be empty")
	case e.Type == "replace_range":
		return options.replacing(e.StartLine, e.EndLine, *content), nil
	case e.Type == "replace_block":
		return func(d *markdown.Document) ([]byte, error) { return d.ReplaceBlock(e.Anchor, *content) }, nil
	}
	return func(d *markdown.Document) ([]byte, error) {
		return d.ReplaceSection(e.Section, *content, options.AllowAppend)
	}, nil
}
