package tool

import (
	"cmp"
	"reflect"
	"slices"
	"strings"

	"scribe/cmd/internal/args"
	"scribe/store"
	"scribe/store/docs"
)

// DocsRequest is the arguments of manage_docs. They are decoded into the typed
// request of their action, which a subcommand fills directly.
type DocsRequest struct {
	Scoped
	Action    string          `json:"action" arg:"required"`
	Doc       string          `json:"doc" doc:"architecture, phase_plan, checklist, or a name or path"`
	DocName   string          `json:"doc_name" doc:"Of a new document"`
	Section   string          `json:"section" doc:"A section's or checklist item's ID"`
	Content   *string         `json:"content"`
	StartLine int             `json:"start_line"`
	EndLine   int             `json:"end_line"`
	Edit      *StructuredEdit `json:"edit" doc:"For apply_patch"`
	Patch     string          `json:"patch" doc:"A unified diff"`
	PatchMode string          `json:"patch_mode" doc:"structured or unified"`
	IfHash    string          `json:"patch_source_hash" alias:"if_hash,expected_hash"`
	Metadata  args.Object     `json:"metadata"`
	DryRun    bool            `json:"dry_run"`
	Template  string          `json:"template" arg:"hidden"`
	TargetDir string          `json:"target_dir" arg:"hidden"`
	Category  string          `json:"doc_category" arg:"hidden"`
}

// Document implements args.Documented, for the descriptions that are too
// long for a tag.
func (DocsRequest) Document(argument string) string {
	return map[string]string{
		"action":            strings.Join(actionNames(), ", "),
		"patch_source_hash": "From the last read; refuses if the body has changed",
		"metadata": "append: position (before, inside, after). replace_text: find, replace, match_mode, replace_all. " +
			"status_update: status, proof, label, item_index. add_checklist_item, " +
			"update_checklist_needs: needs. Any edit: frontmatter. batch: operations. " +
			"create: doc_type, title, category, register_existing. search: query, content_type, k",
	}[argument]
}

// name returns the document that the request names. The Python Scribe's later
// versions call that argument doc_name.
func (r *DocsRequest) name() string {
	return cmp.Or(r.Doc, r.DocName)
}

// actionRequest is the typed request of an action.
type actionRequest interface {
	Request
	// metadata returns the struct that the action's metadata is decoded into.
	metadata() any
	// decode fills the request from the arguments of manage_docs.
	decode(d *args.Decoder, from *DocsRequest) error
}

// action is one value of DocsRequest.Action.
type action struct {
	name    string
	uses    string        // The arguments that it takes besides doc, metadata and those of every edit.
	request actionRequest // An empty one.
}

func actions() []action {
	const creates = "content template target_dir doc_category"

	return []action{
		{name: "show", uses: "section start_line end_line", request: &ShowDocRequest{}},
		{name: "list_docs", request: &ListDocsRequest{}},
		{name: "list_sections", request: &ListSectionsRequest{}},
		{name: "list_checklist_items", uses: "section", request: &ListItemsRequest{}},
		{name: "validate_crosslinks", request: &CheckLinksRequest{}},
		{name: "search", request: &SearchRequest{}},
		{name: "project_health", request: &StatusRequest{}},
		{name: "batch", uses: "dry_run patch_source_hash", request: &BatchRequest{}},
		{name: "replace_section", uses: "section content template", request: &ReplaceSectionRequest{}},
		{name: "append", uses: "section content template", request: &AppendTextRequest{}},
		{name: "replace_range", uses: "start_line end_line content", request: &ReplaceLinesRequest{}},
		{name: "replace_text", uses: "section content", request: &ReplaceTextRequest{}},
		{name: "apply_patch", uses: "edit patch patch_mode content", request: &ApplyPatchRequest{}},
		{name: "frontmatter_update", request: &SetFrontmatterRequest{}},
		{name: "status_update", uses: "section", request: &UpdateItemsRequest{}},
		{name: "add_checklist_item", uses: "section content", request: &AddItemRequest{}},
		{name: "update_checklist_needs", uses: "section", request: &ChangeNeedsRequest{}},
		{name: "remove_checklist_item", uses: "section", request: &RemoveItemRequest{}},
		{name: "normalize_headers", request: &TidyRequest{Normalize: true}},
		{name: "generate_toc", request: &TidyRequest{}},
		{name: "create", uses: creates, request: &CreateDocRequest{}},
		{name: "create_doc", uses: creates, request: &CreateDocRequest{}},
		{name: "create_research_doc", uses: creates, request: &CreateDocRequest{actionType: docs.Research}},
		{name: "create_bug_report", uses: creates, request: &CreateDocRequest{actionType: docs.Bug}},
		{name: "create_security_report", uses: creates, request: &CreateDocRequest{actionType: docs.Security}},
		{name: "create_review_report", uses: creates, request: &CreateDocRequest{actionType: docs.Review}},
		{name: "create_agent_report_card", uses: creates, request: &CreateDocRequest{actionType: docs.AgentCard}},
	}
}

func actionNames() []string {
	var names []string
	for _, a := range actions() {
		names = append(names, a.name)
	}

	return names
}

// docTools returns a tool for each typed request.
func docTools() []Tool {
	const (
		reads = shellOnly | reminds
		edits = shellOnly | reminds | writes | destroys
	)

	return []Tool{
		define("show_doc", showDoc, reads, ""),
		define("list_docs", listDocs, reads, ""),
		define("list_sections", listSections, reads, ""),
		define("list_items", listItems, reads, ""),
		define("check_links", checkLinks, reads, ""),
		define("search_record", searchRecord, reads, ""),
		define("status", projectStatus, reads, ""),
		define("batch", runBatch, edits, ""),
		define("replace_section", editDoc[*ReplaceSectionRequest], edits, ""),
		define("append_text", editDoc[*AppendTextRequest], edits, ""),
		define("replace_lines", editDoc[*ReplaceLinesRequest], edits, ""),
		define("replace_text", editDoc[*ReplaceTextRequest], edits, ""),
		define("apply_patch", editDoc[*ApplyPatchRequest], edits, ""),
		define("set_frontmatter", editDoc[*SetFrontmatterRequest], edits, ""),
		define("update_items", updateItems, edits, ""),
		define("add_item", editDoc[*AddItemRequest], edits, ""),
		define("change_needs", editDoc[*ChangeNeedsRequest], edits, ""),
		define("remove_item", editDoc[*RemoveItemRequest], edits, ""),
		define("tidy_doc", editDoc[*TidyRequest], edits, ""),
		define("create_doc", editDoc[*CreateDocRequest], edits, ""),
	}
}

func manageDocs(c *call, r *DocsRequest) (Result, error) {
	request, err := r.action(c)
	if err != nil {
		return nil, err
	}

	// The reply names the project even if the edit's arguments are wrong.
	if _, isEdit := request.(editRequest); isEdit {
		if _, err := c.project(); err != nil {
			return nil, err
		}
	}
	if err := request.decode(&c.decoder, r); err != nil {
		return nil, err
	}

	tools := docTools()
	i := slices.IndexFunc(tools, func(t Tool) bool { return t.request == reflect.TypeOf(request).Elem() })
	c.onlyRead = !tools[i].Writes()

	return tools[i].handler(c, request)
}

// action returns an empty request of the action, and warns of the arguments
// that it has no use for.
func (r *DocsRequest) action(c *call) (actionRequest, error) {
	all := actions()
	r.Action = strings.ToLower(strings.TrimSpace(r.Action))
	i := slices.IndexFunc(all, func(a action) bool { return a.name == r.Action })
	if i < 0 {
		return nil, Replacement(store.Invalid("unknown action %q", r.Action), r.Action, RetiredActions(), actionNames())
	}
	request := all[i].request

	_, creates := request.(*CreateDocRequest)
	namesTwo := r.Doc != "" && r.DocName != "" && r.Doc != r.DocName
	if namesTwo && !creates {
		return nil, store.Invalid("doc and doc_name both name the document, and they differ")
	}
	for _, m := range r.Metadata {
		// A report's template, and frontmatter_update, would take any key for text.
		if err := c.decoder.RefuseGuard("metadata.", m); err != nil {
			return nil, err
		}
	}

	uses := strings.Fields("action doc doc_name metadata agent format repo_root max_chars project " + all[i].uses)
	if _, isEdit := request.(editRequest); isEdit {
		uses = append(uses, "dry_run", "patch_source_hash")
	}
	for _, name := range args.Given(r) {
		if !slices.Contains(uses, name) {
			c.warn("%s has no effect on the action %s", name, r.Action)
		}
	}

	return request, nil
}

// decodeMetadata fills the options of a typed request.
func (r *DocsRequest) decodeMetadata(d *args.Decoder, into actionRequest) error {
	return d.Decode("metadata.", r.Metadata, into.metadata())
}

// content returns the request's content, which may be empty but not absent.
func (r *DocsRequest) content() (string, error) {
	if r.Content == nil {
		return "", store.Invalid("the action %s needs content", r.Action)
	}

	return *r.Content, nil
}

// sole returns the one text of several arguments that stand for each other.
func sole(names string, texts ...*string) (*string, error) {
	first := cmp.Or(texts...)
	for _, text := range texts {
		if text != nil && *text != "" && *text != *first {
			return nil, store.Invalid("%s stand for the same text, and they differ", names)
		}
	}

	return first, nil
}

// inCallersWords returns what a message calls an argument: its flag if a
// subcommand made the request, and otherwise its name in manage_docs.
func (c *call) inCallersWords(flag, argument string) string {
	if c.tool.traits&shellOnly != 0 {
		return flag
	}

	return argument
}

// valueOr returns what an optional argument points to, or fallback if it is absent.
func valueOr[T any](optional *T, fallback T) T {
	if optional == nil {
		return fallback
	}

	return *optional
}
