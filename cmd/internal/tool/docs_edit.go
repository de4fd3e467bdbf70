package tool

import (
	"cmp"
	"strings"

	"scribe/cmd/internal/args"
	"scribe/markdown"
	"scribe/store"
	"scribe/store/docs"
)

// editOptions is the metadata that any edit takes.
type editOptions struct {
	Frontmatter args.Object `json:"frontmatter"`
	Delete      []string    `json:"frontmatter_delete"`
	Disable     bool        `json:"frontmatter_disable"`
}

func (o editOptions) fields() []markdown.Field {
	var fields []markdown.Field
	for _, m := range o.Frontmatter {
		if string(m.Value) == "null" {
			m.Value = nil
		}
		fields = append(fields, markdown.Field{Key: m.Key, Value: m.Value})
	}
	for _, key := range o.Delete {
		fields = append(fields, markdown.Field{Key: key})
	}
	return fields
}

// run plans an edit of the request's document.
func (o editOptions) run(c *call, editor *docs.Editor, r *DocsRequest, edit docs.Edit) (*EditResult, error) {
	d, err := editor.Find(r.name())
	if err != nil {
		return nil, err
	}
	edit.Action = r.Action
	edit.Section = r.Section
	edit.IfHash = r.IfHash
	edit.Frontmatter = o.fields()
	edit.NoStamp = o.Disable
	outcome, err := editor.Edit(d, edit)
	if err != nil {
		return nil, err
	}
	for _, warning := range outcome.Warnings() {
		c.warn("%s", warning)
	}
	return c.edited(r, outcome), c.screenChange(outcome)
}

// content returns the request's content, which may be empty but not absent.
func (r *DocsRequest) content() (string, error) {
	if r.Content == nil {
		return "", store.Invalid("the action %s needs content", r.Action)
	}
	return *r.Content, nil
}

type sectionOptions struct {
	editOptions
	AllowAppend bool `json:"allow_append" alias:"scaffold,create_if_missing"`
}

func replaceSection(c *call, editor *docs.Editor, r *DocsRequest) (*EditResult, error) {
	var options sectionOptions
	content, err := r.content()
	if err := cmp.Or(err, r.options(c, &options)); err != nil {
		return nil, err
	}
	if r.Section == "" {
		return nil, store.Invalid("the action %s needs a section", r.Action).WithHint("scribe doc sections %s", r.name())
	}
	result, err := options.run(c, editor, r, docs.Edit{Change: func(d *markdown.Document) ([]byte, error) {
		if old, err := d.Section(r.Section); err == nil && !r.DryRun {
			c.rewrote = !docs.IsPrompt(old.Text) && strings.TrimSpace(old.Content) != ""
		}
		return d.ReplaceSection(r.Section, content, options.AllowAppend)
	}})
	if err != nil {
		return nil, err
	}
	if heading := result.outcome.After.HeadingOutside(r.Section, content); heading != "" {
		c.warn("the heading %q ends the section, so the next patch of %s leaves it and its text; a deeper heading stays inside",
			Clip(heading, 100), r.Section)
	}
	return result, nil
}

func appendText(c *call, editor *docs.Editor, r *DocsRequest) (*EditResult, error) {
	var options struct {
		sectionOptions
		Position string `json:"position" enum:"before,inside,after,within,start"`
	}
	content, err := r.content()
	if err := cmp.Or(err, r.options(c, &options)); err != nil {
		return nil, err
	}
	position := markdown.Position(options.Position)
	if position == "within" || position == "start" {
		position = markdown.Inside
	}
	if r.Section == "" && position != "" && position != markdown.After {
		return nil, store.Invalid("the position %s needs a section", position)
	}
	return options.run(c, editor, r, docs.Edit{Change: func(d *markdown.Document) ([]byte, error) {
		return d.Append(r.Section, position, content, options.AllowAppend)
	}})
}

type rangeOptions struct {
	LineReference string `json:"line_reference" enum:"body,file"`
}

func (o rangeOptions) replacing(start, end int, content string) func(*markdown.Document) ([]byte, error) {
	return func(d *markdown.Document) ([]byte, error) {
		if o.LineReference == "file" {
			return d.ReplaceFileRange(start, end, content)
		}
		return d.ReplaceRange(start, end, content)
	}
}

func replaceRange(c *call, editor *docs.Editor, r *DocsRequest) (*EditResult, error) {
	options := struct {
		editOptions
		rangeOptions
		Start int `json:"start_line"`
		End   int `json:"end_line"`
	}{Start: r.StartLine, End: r.EndLine}
	content, err := r.content()
	if err := cmp.Or(err, r.options(c, &options)); err != nil {
		return nil, err
	}
	if options.Start == 0 || options.End == 0 {
		return nil, store.Errorf(
			"STRUCTURED_EDIT_RANGE_REQUIRED",
			"the action %s needs start_line and end_line, which count from 1",
			r.Action,
		)
	}
	return options.run(c, editor, r, docs.Edit{Change: options.replacing(options.Start, options.End, content)})
}

func replaceText(c *call, editor *docs.Editor, r *DocsRequest) (*EditResult, error) {
	var options struct {
		editOptions
		Find         string  `json:"find"`
		Replace      *string `json:"replace"`
		Mode         string  `json:"match_mode"`
		All          bool    `json:"replace_all"`
		Scope        string  `json:"scope"`
		AllowNoMatch bool    `json:"allow_no_match"`
	}
	if err := r.options(c, &options); err != nil {
		return nil, err
	}
	replacement, err := sole("metadata.replace and content", options.Replace, r.Content)
	if err != nil {
		return nil, err
	}
	if len(r.Metadata) == 0 || (replacement == nil && options.Find != "") {
		return nil, store.Errorf("REPLACE_TEXT_MISSING_METADATA", "the action %s needs metadata.find and metadata.replace", r.Action)
	}
	if r.Section != "" {
		options.Scope = cmp.Or(options.Scope, "section:"+r.Section)
	}
	edit := markdown.TextEdit{
		Find: options.Find, Replace: *cmp.Or(replacement, new("")), Mode: options.Mode,
		Scope: options.Scope, All: options.All, AllowNoMatch: options.AllowNoMatch,
	}
	var matches int
	result, err := options.run(c, editor, r, docs.Edit{Change: func(d *markdown.Document) (edited []byte, err error) {
		edited, matches, err = d.ReplaceText(edit)
		return edited, err
	}})
	if err == nil {
		result.Matches = &matches
	}
	return result, err
}

// updateFrontmatter also takes the keys to set from the metadata itself.
func updateFrontmatter(c *call, editor *docs.Editor, r *DocsRequest) (*EditResult, error) {
	var options editOptions
	rest, err := c.decoder.Take("metadata.", r.Metadata, &options)
	if err != nil {
		return nil, err
	}
	options.Frontmatter = append(options.Frontmatter, rest...)
	if len(options.fields()) == 0 {
		return nil, store.Invalid(
			"the action %s needs keys to set in metadata.frontmatter, or to remove in metadata.frontmatter_delete",
			r.Action,
		)
	}
	return options.run(c, editor, r, docs.Edit{})
}
