package tool

import (
	"cmp"
	"strings"

	"scribe/cmd/internal/args"
	"scribe/markdown"
	"scribe/store"
	"scribe/store/docs"
)

// ReplaceSectionRequest replaces the text of a section.
type ReplaceSectionRequest struct {
	DocEdit
	Section string
	Content string
	SectionOptions

	template fragment
}

func (r *ReplaceSectionRequest) metadata() any { return &r.SectionOptions }

func (r *ReplaceSectionRequest) decode(d *args.Decoder, from *DocsRequest) (err error) {
	r.DocEdit = from.docEdit()
	r.Section = from.Section
	if r.Content, r.template, err = from.decodeText(d, r); err != nil {
		return err
	}

	if r.Section == "" {
		return store.Invalid("the action %s needs a section", from.Action).WithHint("scribe doc sections %s", r.Doc)
	}

	return nil
}

func (r *ReplaceSectionRequest) plan(c *call, editor *docs.Editor) (*EditResult, error) {
	content, err := r.template.text(c, editor.Project, r.Content)
	if err != nil {
		return nil, err
	}

	change := func(d *markdown.Document) ([]byte, error) {
		if old, err := d.Section(r.Section); err == nil && !r.DryRun {
			c.rewrote = !docs.IsPrompt(old.Text) && strings.TrimSpace(old.Content) != ""
		}
		return d.ReplaceSection(r.Section, content, r.AllowAppend)
	}
	result, err := r.planEdit(c, editor, r.FrontmatterOptions, docs.Edit{Action: "replace_section", Section: r.Section, Change: change})
	if err != nil {
		return nil, err
	}

	if heading := result.outcome.After.HeadingOutside(r.Section, content); heading != "" {
		c.warn("the heading %q ends the section, so the next patch of %s leaves it and its text; a deeper heading stays inside",
			Clip(heading, 100), r.Section)
	}

	return result, nil
}

// ReplaceLinesRequest replaces a range of lines.
type ReplaceLinesRequest struct {
	DocEdit
	Content string
	ReplaceLinesOptions
}

// ReplaceLinesOptions says which lines, counted from 1.
type ReplaceLinesOptions struct {
	FrontmatterOptions
	LineOptions
	StartLine int `json:"start_line"`
	EndLine   int `json:"end_line"`
}

// LineOptions says where lines are counted: in the body, unless it says "file".
type LineOptions struct {
	LineReference string `json:"line_reference" enum:"body,file"`
}

func (o LineOptions) replacing(start, end int, content string) func(*markdown.Document) ([]byte, error) {
	return func(d *markdown.Document) ([]byte, error) {
		if o.LineReference == "file" {
			return d.ReplaceFileRange(start, end, content)
		}
		return d.ReplaceRange(start, end, content)
	}
}

func (r *ReplaceLinesRequest) metadata() any { return &r.ReplaceLinesOptions }

func (r *ReplaceLinesRequest) decode(d *args.Decoder, from *DocsRequest) (err error) {
	r.DocEdit = from.docEdit()
	r.StartLine = from.StartLine
	r.EndLine = from.EndLine
	if r.Content, err = from.content(); err != nil {
		return err
	}

	return from.decodeMetadata(d, r)
}

func (r *ReplaceLinesRequest) plan(c *call, editor *docs.Editor) (*EditResult, error) {
	if r.StartLine == 0 || r.EndLine == 0 {
		needs := c.inCallersWords("--lines needs a first and a last line", "the action replace_range needs start_line and end_line")
		return nil, store.Errorf("STRUCTURED_EDIT_RANGE_REQUIRED", "%s, which count from 1", needs)
	}

	change := r.replacing(r.StartLine, r.EndLine, r.Content)

	return r.planEdit(c, editor, r.FrontmatterOptions, docs.Edit{Action: "replace_range", Change: change})
}

// ReplaceTextRequest replaces the text that it finds.
type ReplaceTextRequest struct {
	DocEdit
	Section string // The scope, unless the options give one.
	ReplaceTextOptions
}

// ReplaceTextOptions is a markdown.TextEdit.
type ReplaceTextOptions struct {
	FrontmatterOptions
	Find         string  `json:"find"`
	Replace      *string `json:"replace"`
	Mode         string  `json:"match_mode"`
	All          bool    `json:"replace_all"`
	Within       string  `json:"scope"`
	AllowNoMatch bool    `json:"allow_no_match"`
}

func (r *ReplaceTextRequest) metadata() any { return &r.ReplaceTextOptions }

func (r *ReplaceTextRequest) decode(d *args.Decoder, from *DocsRequest) (err error) {
	r.DocEdit = from.docEdit()
	r.Section = from.Section
	if err := from.decodeMetadata(d, r); err != nil {
		return err
	}

	if r.Replace, err = sole("metadata.replace and content", r.Replace, from.Content); err != nil {
		return err
	}
	if len(from.Metadata) == 0 || (r.Replace == nil && r.Find != "") {
		return store.Errorf("REPLACE_TEXT_MISSING_METADATA", "the action %s needs metadata.find and metadata.replace", from.Action)
	}

	return nil
}

func (r *ReplaceTextRequest) plan(c *call, editor *docs.Editor) (*EditResult, error) {
	edit := markdown.TextEdit{
		Find:         r.Find,
		Replace:      valueOr(r.Replace, ""),
		Mode:         r.Mode,
		Scope:        r.Within,
		All:          r.All,
		AllowNoMatch: r.AllowNoMatch,
	}
	if r.Section != "" {
		edit.Scope = cmp.Or(edit.Scope, "section:"+r.Section)
	}

	var matches int
	change := func(d *markdown.Document) (edited []byte, err error) {
		edited, matches, err = d.ReplaceText(edit)
		return edited, err
	}
	result, err := r.planEdit(c, editor, r.FrontmatterOptions, docs.Edit{Action: "replace_text", Section: r.Section, Change: change})
	if err != nil {
		return nil, err
	}
	result.Matches = &matches

	return result, nil
}
