package tool

import (
	"cmp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"scribe/markdown"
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
}

func itemsOf(items []markdown.Item) []Item {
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
	Done       int        `json:"done"` // Of all that match, like Total.
	Total      int        `json:"total"`
	Pagination Pagination `json:"pagination" compact:"-"`

	Headings map[string]string `json:"-"` // By section.
}

func listItems(c *call, r *DocsRequest) (Result, error) {
	options := struct {
		Paging
		Text          string `json:"text"`
		CaseSensitive bool   `json:"case_sensitive"`
		RequireMatch  bool   `json:"require_match"`
		Status        string `json:"status" enum:"checked,unchecked"`
	}{CaseSensitive: true}
	r.Doc = cmp.Or(r.name(), docs.Checklist)
	t, window, err := c.readPaged(r, &options, &options.Paging)
	if err != nil {
		return nil, err
	}
	first := 1
	last := t.LineCount()
	if r.Section != "" {
		section, err := t.Section(r.Section)
		if err != nil {
			return nil, docs.Explain(t.Doc, err)
		}
		first = section.StartLine
		last = section.EndLine
	}
	items := slices.DeleteFunc(itemsOf(t.Items()), func(it Item) bool {
		hasText := options.Text == "" || sameText(options.Text, it.Text, options.CaseSensitive)
		return !hasText || it.Line < first || it.Line > last || (options.Status != "" && it.Status != options.Status)
	})
	if len(items) == 0 && options.RequireMatch {
		return nil, store.Errorf("CHECKLIST_ITEM_NOT_FOUND", "%s has no such item", t.Doc.Path).
			WithHint("scribe doc checklist %s", t.Doc.Key)
	}
	result := &ItemsResult{DocRef: c.refTo(r, t), Total: len(items), Headings: map[string]string{}}
	for _, section := range t.Sections() {
		result.Headings[section.ID] = section.Heading
	}
	for _, it := range items {
		if it.Status == "checked" {
			result.Done++
		}
	}
	result.Items, result.Pagination = pageOf(items, window)
	return result, nil
}

// sameText compares two texts, whatever their Unicode forms.
func sameText(a, b string, caseSensitive bool) bool {
	a = norm.NFC.String(a)
	b = norm.NFC.String(b)

	return a == b || (!caseSensitive && strings.EqualFold(a, b))
}

// itemState is the metadata that says how an item is to stand.
type itemState struct {
	Status string  `json:"status"`
	Proof  *string `json:"proof"`
}

func (s itemState) checked() (*bool, error) {
	word := " " + strings.ReplaceAll(strings.ToLower(strings.TrimSpace(s.Status)), " ", "_") + " "
	switch {
	case s.Status == "":
		return nil, nil
	case strings.Contains(" done completed complete true yes checked finished ", word):
		return new(true), nil
	case strings.Contains(" pending todo not_done open incomplete undone unchecked false no in_progress blocked ", word):
		return new(false), nil
	}
	return nil, store.Invalid("unknown status %q for a checklist item: it must be done or pending", s.Status)
}

type itemOptions struct {
	sectionOptions
	itemState
	Label string `json:"label" alias:"item,text,title"`
	Index *int   `json:"item_index" alias:"index"`
	All   bool   `json:"all_items" alias:"apply_to_all,section_wide"`
}

func updateItems(c *call, editor *docs.Editor, r *DocsRequest) (*EditResult, error) {
	var options itemOptions
	if err := r.options(c, &options); err != nil {
		return nil, err
	}
	checked, err := options.checked()
	if err != nil {
		return nil, err
	}
	if options.Index != nil && *options.Index < 1 {
		return nil, store.Errorf("CHECKLIST_ITEM_INDEX_INVALID", "the item's index is %d, but it counts from 1", *options.Index)
	}
	update := markdown.ItemUpdate{
		Target:  r.Section,
		Label:   options.Label,
		Index:   *cmp.Or(options.Index, new(0)),
		All:     options.All,
		Checked: checked,
		Proof:   options.Proof,
	}
	var changed []markdown.Item
	r.Doc = cmp.Or(r.name(), docs.Checklist)
	result, err := options.run(c, editor, r, docs.Edit{NoFrontmatter: true, Change: func(d *markdown.Document) (edited []byte, err error) {
		edited, changed, err = docs.UpdateItems(d, update, options.AllowAppend)
		return edited, err
	}})
	if err != nil {
		return nil, err
	}
	if word := strings.ToLower(options.Status); word == "blocked" || strings.HasSuffix(word, "progress") {
		c.warn("an item is only done or not, so %q leaves it open", options.Status)
	}
	if options.Proof != nil && strings.Contains(*options.Proof, "](") {
		c.warnOfLinks(editor, result.outcome.After, *options.Proof)
	}
	result.Items = itemsOf(changed)
	return result, nil
}

// warnOfLinks tells of a link in a proof that verify would find broken.
func (c *call) warnOfLinks(editor *docs.Editor, t *docs.Text, proof string) {
	checker := docs.LinkChecker{Library: editor.Library, Files: c.workspace, Anchors: editor.Anchors}
	for _, link := range checker.Check(t) {
		if link.Fault() != "" && strings.Contains(proof, "]("+link.Target) {
			c.warn("%s; if it is no link, put it in backquotes", link.Fault())
		}
	}
}

func addItem(c *call, editor *docs.Editor, r *DocsRequest) (*EditResult, error) {
	var options struct {
		sectionOptions
		itemState
	}
	label, err := r.content()
	if err := cmp.Or(err, r.options(c, &options)); err != nil {
		return nil, err
	}
	checked, err := options.checked()
	if err != nil {
		return nil, err
	}
	var added []markdown.Item
	r.Doc = cmp.Or(r.name(), docs.Checklist)
	result, err := options.run(c, editor, r, docs.Edit{NoFrontmatter: true, Change: func(d *markdown.Document) (edited []byte, err error) {
		item := markdown.Item{Label: strings.TrimPrefix(label, "- [ ] "), Section: r.Section}
		item.Checked = *cmp.Or(checked, new(false))
		item.Proof = *cmp.Or(options.Proof, new(""))
		edited, added, err = docs.AddItem(d, item, options.AllowAppend)
		return edited, err
	}})
	if err == nil && len(added) == 1 {
		result.Items = itemsOf(added)
		result.ItemID = added[0].ID
	}
	return result, err
}
