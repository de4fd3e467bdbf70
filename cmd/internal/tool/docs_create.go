package tool

import (
	"cmp"
	"slices"
	"strings"

	"scribe/cmd/internal/args"
	"scribe/markdown"
	"scribe/store"
	"scribe/store/docs"
	"scribe/store/scaffold"
	"scribe/store/templates"
)

// createOptions is the metadata that decides a new document's place and body.
// A template is given all of the metadata.
type createOptions struct {
	editOptions
	Type      string `json:"doc_type"`
	Name      string `json:"doc_name"`
	Slug      string `json:"slug"`
	CaseID    string `json:"case_id"`
	Category  string `json:"category"`
	Stage     string `json:"stage"`
	Subject   string `json:"agent_name"`
	TargetDir string `json:"target_dir"`
	Title     string `json:"title"`
	Status    string `json:"status"`

	Body     string `json:"body"`
	Snippet  string `json:"snippet"`
	Content  string `json:"content"`
	Sections []struct {
		Title   string `json:"title" alias:"heading"`
		Content string `json:"content" alias:"body"`
	} `json:"sections"`

	Overwrite bool   `json:"overwrite"`
	Register  *bool  `json:"register_doc"`
	Key       string `json:"register_as"`
	Existing  bool   `json:"register_existing"`
}

// titledByName lists the reports that take their name for a title if they have none.
var titledByName = []string{docs.Bug, docs.Security, docs.Research}

// creating returns the action that creates documents of a type, or of the type
// that the metadata gives.
func creating(docType string) func(*call, *docs.Editor, *DocsRequest) (*EditResult, error) {
	return func(c *call, editor *docs.Editor, r *DocsRequest) (*EditResult, error) {
		var o createOptions
		rest, err := c.decoder.Take("metadata.", r.Metadata, &o)
		if err != nil {
			return nil, err
		}
		o.Type = strings.ToLower(cmp.Or(docType, o.Type, docs.Custom))
		aliases := map[string]string{
			"bug_report":        docs.Bug,
			"security_report":   docs.Security,
			"review_report":     docs.Review,
			"agent_report_card": docs.AgentCard,
		}
		o.Type = cmp.Or(aliases[o.Type], o.Type)
		o.Category = cmp.Or(o.Category, r.Category)
		o.TargetDir = cmp.Or(r.TargetDir, o.TargetDir)
		o.Name = cmp.Or(r.DocName, o.Name)
		if o.Existing {
			return o.register(c, editor, r)
		}
		if r.IfHash != "" {
			return nil, store.Invalid("a new document has no patch_source_hash")
		}
		return o.create(c, editor, r, rest)
	}
}

func (o *createOptions) register(c *call, editor *docs.Editor, r *DocsRequest) (*EditResult, error) {
	file := editor.Locate(cmp.Or(o.Name, r.Doc), o.TargetDir)
	t, err := editor.Read(docs.Doc{Path: file})
	if err != nil {
		return nil, err
	}
	before := editor.Project
	if t.Doc, err = editor.Register(file, o.Key); err != nil {
		return nil, err
	}
	result := c.edited(r, docs.Outcome{Before: t, After: t})
	result.Registered = editor.Project != before
	return result, nil
}

func (o *createOptions) create(c *call, editor *docs.Editor, r *DocsRequest, rest args.Object) (*EditResult, error) {
	naming := docs.Naming{Type: o.Type, Name: o.Name, Dir: o.TargetDir, Category: o.Category, Stage: o.Stage, Subject: o.Subject}
	switch o.Type {
	case docs.Bug, docs.Security:
		naming.Name = cmp.Or(o.Slug, o.Name, o.CaseID)
	case docs.Review, docs.AgentCard:
	default:
		naming.Name = cmp.Or(o.Name, o.Key, r.Doc)
	}
	d, err := editor.Place(naming)
	if err != nil {
		return nil, err
	}
	content, err := o.compose(c, editor, r, rest)
	if err != nil {
		return nil, err
	}
	if o.Type == docs.Bug || o.Type == docs.Security {
		o.Status = cmp.Or(o.Status, "open")
	}
	var fields []markdown.Field
	for _, f := range [][2]string{{"title", o.Title}, {"status", o.Status}, {"category", o.Category}} {
		if f[1] != "" && !o.Disable {
			fields = append(fields, markdown.StringField(f[0], f[1]))
		}
	}
	outcome, err := editor.Create(d, docs.Creation{
		Action: r.Action, Content: content, Frontmatter: append(fields, o.fields()...), Bare: o.Disable,
		Overwrite: o.Overwrite, Register: *cmp.Or(o.Register, new(true)), Key: o.Key,
	})
	if err != nil {
		return nil, err
	}
	return c.edited(r, outcome), c.screenChange(outcome)
}

// compose returns the new document's text: that given, inside its template if
// it has one. rest is the metadata that only a template can show.
func (o *createOptions) compose(c *call, editor *docs.Editor, r *DocsRequest, rest args.Object) ([]byte, error) {
	var parts []string
	for _, given := range []string{*cmp.Or(r.Content, new("")), o.Body, o.Snippet, o.Content} {
		if given != "" && !slices.Contains(parts, given) {
			parts = append(parts, given)
		}
	}
	for _, section := range o.Sections {
		parts = append(parts, "## "+strings.Join(strings.Fields(section.Title), " ")+"\n\n"+strings.TrimRight(section.Content, "\n")+"\n")
	}
	for i, part := range parts {
		parts[i] = strings.TrimSuffix(part, "\n") + "\n"
	}
	content := strings.Join(parts, "\n")
	name := r.Template
	if t, isReport := templates.Lookup(o.Type); isReport && !t.Scaffold && name == "" {
		name = t.Name
	} else if chosen, err := scaffold.Choose([]string{name}); err == nil {
		name = chosen[0].Name
	}
	if name != "" {
		metadata := r.Metadata
		if o.Category != "" {
			metadata = metadata.With("category", o.Category)
		}
		if named := cmp.Or(o.Slug, o.Name); o.Title == "" && named != "" && slices.Contains(titledByName, o.Type) {
			metadata = metadata.With("title", strings.ReplaceAll(strings.TrimSuffix(named, ".md"), "_", " "))
		}
		return c.writer(editor.Project).Report(name, content, args.Marshal(metadata))
	}
	if content == "" && o.Title == "" {
		return nil, store.Errorf("CREATE_DOC_MISSING_CONTENT", "the new document needs content").
			WithHint("give --content, --file or --title (over MCP: content or metadata.body)")
	}
	// With no template to show them, the other keys go in the frontmatter.
	if err := args.RefuseMisspelt("metadata.", rest, o); err != nil {
		return nil, err
	}
	o.Frontmatter = append(rest, o.Frontmatter...)
	return []byte(cmp.Or(content, "# "+strings.Join(strings.Fields(o.Title), " ")+"\n")), nil
}
