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

// CreateDocRequest creates a document or a report, or registers a file.
type CreateDocRequest struct {
	DocEdit
	Text     string
	Template string
	CreateOptions

	values     args.Object // All of the metadata, which a template is given.
	unclaimed  args.Object // Those of its keys that are no option.
	action     string      // For the reply and the doc log, if it is not "create".
	actionType string      // The type that the action's name implies.
}

// CreateOptions decides a new document's place and body.
type CreateOptions struct {
	FrontmatterOptions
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

// pythonTypes is what the Python Scribe's replies call each kind of report.
var pythonTypes = map[string]string{
	docs.Research:  "research_report",
	docs.Bug:       "bug_report",
	docs.Security:  "security_report",
	docs.Review:    "review_report",
	docs.AgentCard: "agent_report_card",
}

// TakeValues gives the request the values for its template. One that has the
// name of an option sets that too. prefix goes before such a name in an error.
func (r *CreateDocRequest) TakeValues(d *args.Decoder, prefix string, values args.Object) (err error) {
	r.values = values
	r.unclaimed, err = d.Take(prefix, values, r.metadata())

	return err
}

func (r *CreateDocRequest) metadata() any { return &r.CreateOptions }

func (r *CreateDocRequest) decode(d *args.Decoder, from *DocsRequest) error {
	if err := r.TakeValues(d, "metadata.", from.Metadata); err != nil {
		return err
	}

	r.DocEdit = from.docEdit()
	r.action = from.Action
	r.Doc = from.Doc
	r.Text = valueOr(from.Content, "")
	r.Template = from.Template
	r.Type = cmp.Or(r.actionType, r.Type)
	r.Category = cmp.Or(r.Category, from.Category)
	r.TargetDir = cmp.Or(from.TargetDir, r.TargetDir)
	r.Name = cmp.Or(from.DocName, r.Name)

	if r.IfHash != "" && !r.Existing {
		return store.Invalid("a new document has no patch_source_hash")
	}

	return nil
}

func (r *CreateDocRequest) plan(c *call, editor *docs.Editor) (*EditResult, error) {
	action := cmp.Or(r.action, "create")
	if r.Existing {
		return r.register(c, editor, action)
	}

	docType := typeNamed(r.Type)
	d, err := editor.Place(r.naming(docType))
	if err != nil {
		return nil, err
	}

	creation := docs.Creation{Action: action, Bare: r.Disable, Overwrite: r.Overwrite, Register: valueOr(r.Register, true), Key: r.Key}
	creation.Unlisted = !creation.Register
	var unshown args.Object
	if name := r.templateName(docType); name != "" {
		creation.Content, err = c.writer(editor.Project).Report(name, r.givenText(), args.Marshal(r.templateValues(docType)))
	} else {
		creation.Content, err = r.plainContent(c)
		unshown = r.unclaimed
	}
	if err != nil {
		return nil, err
	}
	creation.Frontmatter = r.frontmatter(docType, unshown)

	outcome, err := editor.Create(d, creation)
	if err != nil {
		return nil, err
	}

	result := c.edited(action, r.DryRun, outcome)
	result.DocType = cmp.Or(pythonTypes[docType], d.Type)
	if r.DryRun {
		result.Content = new(string(outcome.After.Source))
	}

	return result, c.screenChange(outcome)
}

func (r *CreateDocRequest) register(c *call, editor *docs.Editor, action string) (*EditResult, error) {
	file := editor.Locate(cmp.Or(r.Name, r.Doc), r.TargetDir)
	t, err := editor.Read(docs.Doc{Path: file})
	if err != nil {
		return nil, err
	}

	before := editor.Project
	if t.Doc, err = editor.Register(file, r.Key); err != nil {
		return nil, err
	}

	result := c.edited(action, r.DryRun, docs.Outcome{Before: t, After: t})
	result.Registered = editor.Project != before

	return result, nil
}

func (r *CreateDocRequest) naming(docType string) docs.Naming {
	naming := docs.Naming{Type: docType, Dir: r.TargetDir, Category: r.Category, Stage: r.Stage, Subject: r.Subject}
	switch docType {
	case docs.Bug, docs.Security:
		naming.Name = cmp.Or(r.Slug, r.Name, r.CaseID)
	case docs.Review, docs.AgentCard:
		naming.Name = r.Name
	default:
		naming.Name = cmp.Or(r.Name, r.Key, r.Doc)
	}

	return naming
}

// givenText joins the arguments that hold text for the body, each text once.
func (r *CreateDocRequest) givenText() string {
	var parts []string
	for _, given := range []string{r.Text, r.Body, r.Snippet, r.Content} {
		if given != "" && !slices.Contains(parts, given) {
			parts = append(parts, given)
		}
	}
	for _, section := range r.Sections {
		parts = append(parts, heading("##", section.Title)+"\n"+strings.TrimRight(section.Content, "\n")+"\n")
	}

	for i, part := range parts {
		parts[i] = strings.TrimSuffix(part, "\n") + "\n"
	}

	return strings.Join(parts, "\n")
}

func heading(marks, title string) string {
	return marks + " " + strings.Join(strings.Fields(title), " ") + "\n"
}

// templateName returns the template that was asked for, or a report's own, or "".
func (r *CreateDocRequest) templateName(docType string) string {
	if t, isReport := templates.Lookup(docType); isReport && !t.Scaffold && r.Template == "" {
		return t.Name
	}
	if chosen, err := scaffold.Choose([]string{r.Template}); err == nil {
		return chosen[0].Name
	}

	return r.Template
}

// templateValues adds to the metadata the options that a flag may have given.
func (r *CreateDocRequest) templateValues(docType string) args.Object {
	title := r.Title
	if title == "" && slices.Contains([]string{docs.Bug, docs.Security, docs.Research}, docType) {
		title = strings.ReplaceAll(strings.TrimSuffix(cmp.Or(r.Slug, r.Name), ".md"), "_", " ")
	}

	values := r.values
	if r.Category != "" {
		values = values.With("category", r.Category)
	}
	if r.Type != "" && r.actionType == "" {
		values = values.With("doc_type", r.Type)
	}
	if title != "" {
		values = values.With("title", title)
	}

	return values
}

// plainContent returns the body of a document that has no template.
func (r *CreateDocRequest) plainContent(c *call) ([]byte, error) {
	content := r.givenText()
	if content == "" && r.Title == "" {
		return nil, store.Errorf("CREATE_DOC_MISSING_CONTENT", "the new document needs content").
			WithHint("give --content, --file or --title (over MCP: content or metadata.body)")
	}
	if err := args.RefuseMisspelt(c.inCallersWords("--meta ", "metadata."), r.unclaimed, r.metadata()); err != nil {
		return nil, err
	}

	return []byte(cmp.Or(content, heading("#", r.Title))), nil
}

// frontmatter returns the fields to set. unshown is the metadata that no template shows.
func (r *CreateDocRequest) frontmatter(docType string, unshown args.Object) []markdown.Field {
	status := r.Status
	if docType == docs.Bug || docType == docs.Security {
		status = cmp.Or(status, "open")
	}

	var fields []markdown.Field
	for _, f := range []struct{ key, value string }{{"title", r.Title}, {"status", status}, {"category", r.Category}} {
		if f.value != "" && !r.Disable {
			fields = append(fields, markdown.StringField(f.key, f.value))
		}
	}

	given := r.FrontmatterOptions
	given.Frontmatter = slices.Concat(unshown, given.Frontmatter)

	return append(fields, given.fields()...)
}
