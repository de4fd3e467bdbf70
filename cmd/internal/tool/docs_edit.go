package tool

import (
	"scribe/cmd/internal/args"
	"scribe/markdown"
	"scribe/store"
	"scribe/store/docs"
	"scribe/store/projects"
)

// DocEdit is what every request to edit a document has.
type DocEdit struct {
	Scoped
	Doc    string
	IfHash string // The hash that the body must still have.
	DryRun bool
}

func (r *DocsRequest) docEdit() DocEdit {
	return DocEdit{Scoped: r.Scoped, Doc: r.name(), IfHash: r.IfHash, DryRun: r.DryRun}
}

func (e *DocEdit) isDryRun() bool { return e.DryRun }

// editRequest is the request of an edit, which can also be a step of a batch.
type editRequest interface {
	actionRequest
	isDryRun() bool
	// plan may run more than once, so it leaves the request as it is.
	plan(c *call, editor *docs.Editor) (*EditResult, error)
}

// editDoc is the handler of every edit.
func editDoc[R editRequest](c *call, r R) (result *EditResult, err error) {
	err = c.edit(r.isDryRun(), func(editor *docs.Editor) (err error) {
		result, err = r.plan(c, editor)
		return err
	})

	return result, err
}

// edit makes the changes to the project's documents that build plans.
func (c *call) edit(dryRun bool, build func(*docs.Editor) error) error {
	p, err := c.project()
	if err != nil {
		return err
	}

	return c.apply(dryRun, func(plan *store.Plan) error { return build(c.editor(p, plan)) })
}

func (c *call) editor(p *projects.Project, plan *store.Plan) *docs.Editor {
	return &docs.Editor{
		Library: c.library(p),
		Plan:    plan,
		Agent:   c.agent(p),
		Time:    c.now,
		Anchors: markdown.AnchorStyle(c.settings.TOCAnchors),
		Header:  c.writer(p).LogHeader,

		KeepsDates: c.opened().KeepsDates(),
	}
}

// planEdit plans one change to the request's document, with its frontmatter.
func (e DocEdit) planEdit(c *call, editor *docs.Editor, front FrontmatterOptions, edit docs.Edit) (*EditResult, error) {
	d, err := editor.Find(e.Doc)
	if err != nil {
		return nil, err
	}

	edit.IfHash = e.IfHash
	edit.Frontmatter = front.fields()
	edit.NoStamp = front.Disable
	outcome, err := editor.Edit(d, edit)
	if err != nil {
		return nil, err
	}

	for _, warning := range outcome.Warnings() {
		c.warn("%s", warning)
	}
	result := c.edited(edit.Action, e.DryRun, outcome)
	result.Section = edit.Section

	return result, c.screenChange(outcome)
}

// FrontmatterOptions is what any edit may also do to the frontmatter.
type FrontmatterOptions struct {
	Frontmatter args.Object `json:"frontmatter"` // A null removes its key.
	Delete      []string    `json:"frontmatter_delete"`
	Disable     bool        `json:"frontmatter_disable"`
}

func (o FrontmatterOptions) fields() []markdown.Field {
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

// SectionOptions is the options of an edit that names a section.
type SectionOptions struct {
	FrontmatterOptions
	AllowAppend bool `json:"allow_append" alias:"scaffold,create_if_missing"` // Adds the section if it is missing.
}

// SetFrontmatterRequest sets or removes keys of the frontmatter.
type SetFrontmatterRequest struct {
	DocEdit
	FrontmatterOptions
}

func (r *SetFrontmatterRequest) metadata() any { return &r.FrontmatterOptions }

// decode also takes the keys to set from the metadata itself.
func (r *SetFrontmatterRequest) decode(d *args.Decoder, from *DocsRequest) error {
	r.DocEdit = from.docEdit()
	rest, err := d.Take("metadata.", from.Metadata, r.metadata())
	if err != nil {
		return err
	}

	r.Frontmatter = append(r.Frontmatter, rest...)
	if len(r.fields()) == 0 {
		return store.Invalid("the action %s needs keys to set in metadata.frontmatter, or to remove in metadata.frontmatter_delete",
			from.Action)
	}

	return nil
}

func (r *SetFrontmatterRequest) plan(c *call, editor *docs.Editor) (*EditResult, error) {
	return r.planEdit(c, editor, r.FrontmatterOptions, docs.Edit{Action: "frontmatter_update"})
}

// AppendTextRequest adds text at a section, or at the end of the document.
type AppendTextRequest struct {
	DocEdit
	Section string
	Content string
	AppendTextOptions

	template fragment
}

// AppendTextOptions says where the text goes. "within" and "start" mean "inside".
type AppendTextOptions struct {
	SectionOptions
	Position string `json:"position" enum:"before,inside,after,within,start"`
}

func (r *AppendTextRequest) metadata() any { return &r.AppendTextOptions }

func (r *AppendTextRequest) decode(d *args.Decoder, from *DocsRequest) (err error) {
	r.DocEdit = from.docEdit()
	r.Section = from.Section
	r.Content, r.template, err = from.decodeText(d, r)

	return err
}

func (r *AppendTextRequest) plan(c *call, editor *docs.Editor) (*EditResult, error) {
	position := markdown.Position(r.Position)
	if position == "within" || position == "start" {
		position = markdown.Inside
	}
	if r.Section == "" && position != "" && position != markdown.After {
		return nil, store.Invalid("the position %s needs %s", position, c.inCallersWords("--section", "a section"))
	}

	content, err := r.template.text(c, editor.Project, r.Content)
	if err != nil {
		return nil, err
	}
	change := func(d *markdown.Document) ([]byte, error) {
		return d.Append(r.Section, position, content, r.AllowAppend)
	}

	return r.planEdit(c, editor, r.FrontmatterOptions, docs.Edit{Action: "append", Section: r.Section, Change: change})
}
