package tool

import (
	"cmp"

	"scribe/cmd/internal/args"
	"scribe/cmd/internal/checklist"
	"scribe/store"
	"scribe/store/docs"
)

// Item is a checklist item in a reply. Its lines count in the body.
type Item struct {
	ID        string `json:"id"`
	Text      string `json:"text"`
	Status    string `json:"status"` // "checked" or "unchecked".
	Proof     string `json:"proof"`
	Section   string `json:"section"`
	Line      int    `json:"line"`
	StartLine int    `json:"start_line" compact:"-"`
	EndLine   int    `json:"end_line" compact:"-"`
	FileLine  int    `json:"file_line" compact:"-"`
	Raw       string `json:"raw" compact:"-"`

	Needs    []string `json:"needs,omitempty"`
	WaitsFor []string `json:"waits_for,omitempty"` // Those of Needs that hold it up.
	Template bool     `json:"template,omitempty"`  // It is open, and as the template wrote it.
}

func itemsOf(items []checklist.Item) []Item {
	list := make([]Item, len(items))
	for i, it := range items {
		list[i] = Item{
			ID:        it.ID,
			Text:      it.Label,
			Status:    "unchecked",
			Proof:     it.Proof,
			Section:   it.Section,
			Line:      it.Line,
			StartLine: it.Line,
			EndLine:   it.EndLine,
			FileLine:  it.FileLine,
			Raw:       it.Raw,
			Needs:     it.Needs,
			WaitsFor:  it.WaitsFor,
			Template:  it.Template,
		}
		if it.Checked {
			list[i].Status = "checked"
		}
	}
	return list
}

// ItemsResult is a page of a document's checklist items.
type ItemsResult struct {
	Reply
	DocRef
	Items      []Item     `json:"items"`
	Matches    []Item     `json:"matches" compact:"-"` // The Python Scribe's name for those that pass its filter.
	Done       int        `json:"done"`                // Of all that match, like Total.
	Total      int        `json:"total"`
	Pagination Pagination `json:"pagination" compact:"-"`

	Headings map[string]string `json:"-"` // By section.
	Folds    bool              `json:"-"` // A reader gets one line for the template's items.
}

// ListItemsRequest asks for checklist items. Its document is the checklist unless it names another.
type ListItemsRequest struct {
	Scoped
	Doc     string
	Section string
	ListItemsOptions
}

// ListItemsOptions chooses among the items.
type ListItemsOptions struct {
	Paging
	Text          string `json:"text"`
	CaseSensitive *bool  `json:"case_sensitive"` // True if absent.
	RequireMatch  bool   `json:"require_match"`
	Status        string `json:"status" enum:"checked,unchecked"`
	All           bool   `json:"all"` // Gives each of the template's items its line.
}

func (r *ListItemsRequest) metadata() any { return &r.ListItemsOptions }

func (r *ListItemsRequest) decode(d *args.Decoder, from *DocsRequest) error {
	r.Doc = from.name()
	r.Section = from.Section

	return from.decodeMetadata(d, r)
}

func listItems(c *call, r *ListItemsRequest) (*ItemsResult, error) {
	t, err := c.readDoc(cmp.Or(r.Doc, docs.Checklist))
	if err != nil {
		return nil, err
	}
	window, err := c.window(r.Paging)
	if err != nil {
		return nil, err
	}

	filter := checklist.Filter{Section: r.Section, Text: r.Text, IgnoreCase: !valueOr(r.CaseSensitive, true)}
	if r.Status != "" {
		filter.Checked = new(r.Status == "checked")
	}
	items, err := checklist.Where(t, filter)
	if err != nil {
		return nil, err
	}
	if len(items) == 0 && r.RequireMatch {
		return nil, store.Errorf("CHECKLIST_ITEM_NOT_FOUND", "%s has no such item", t.Doc.Path).
			WithHint("scribe doc checklist %s", t.Doc.Key)
	}

	result := &ItemsResult{DocRef: c.refTo("list_checklist_items", t), Total: len(items), Headings: map[string]string{}}
	for _, section := range t.Sections() {
		result.Headings[section.ID] = section.Heading
	}
	for _, it := range items {
		if it.Checked {
			result.Done++
		}
	}

	var template checklist.Template
	if t.Doc.Type == docs.Checklist {
		template = checklist.TemplateOf(c.opened(), c.current)
	}
	agenda := checklist.AgendaOf(t.Document, template)
	c.warnOfNeeds(t.Doc.Path, agenda.Problems)
	result.Items, result.Pagination = pageOf(itemsOf(agenda.Describe(items)), window)
	result.Matches = result.Items
	result.Folds = !r.All && r.Text == ""

	return result, nil
}
