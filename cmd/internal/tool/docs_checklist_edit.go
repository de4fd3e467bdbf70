package tool

import (
	"cmp"
	"strings"

	"scribe/cmd/internal/args"
	"scribe/cmd/internal/checklist"
	"scribe/markdown"
	"scribe/store"
	"scribe/store/docs"
)

// ItemOptions says how an item is to stand.
type ItemOptions struct {
	SectionOptions
	Status string  `json:"status"` // "done" or "pending", or a word like them.
	Proof  *string `json:"proof"`
}

// UpdateItemsRequest ticks items or takes their ticks back. Its document is the
// checklist unless it names another.
type UpdateItemsRequest struct {
	DocEdit
	Target string // An item's ID, a start of its text, or a section's ID.
	UpdateItemsOptions
}

// UpdateItemsOptions chooses among the items of the target.
type UpdateItemsOptions struct {
	ItemOptions
	Label string `json:"label" alias:"item,text,title"`
	Index *int   `json:"item_index" alias:"index"`
	All   bool   `json:"all_items" alias:"apply_to_all,section_wide"`
}

func (r *UpdateItemsRequest) metadata() any { return &r.UpdateItemsOptions }

func (r *UpdateItemsRequest) decode(d *args.Decoder, from *DocsRequest) error {
	r.DocEdit = from.docEdit()
	r.Target = from.Section

	return from.decodeMetadata(d, r)
}

func (r *UpdateItemsRequest) plan(c *call, editor *docs.Editor) (*EditResult, error) {
	checked, err := checklist.ParseStatus(r.Status)
	if err != nil {
		return nil, err
	}
	if r.Index != nil && *r.Index < 1 {
		return nil, store.Errorf("CHECKLIST_ITEM_INDEX_INVALID", "the item's index is %d, but it counts from 1", *r.Index)
	}

	update := markdown.ItemUpdate{Target: r.Target, Label: r.Label, Index: valueOr(r.Index, 0), All: r.All, Checked: checked, Proof: r.Proof}
	edit := docs.Edit{Action: "status_update", Section: r.Target}
	result, err := r.planItems(c, editor, r.FrontmatterOptions, edit, func(d *markdown.Document) ([]byte, []markdown.Item, error) {
		return checklist.Update(d, update, r.AllowAppend)
	})
	if err != nil {
		return nil, err
	}

	if word := strings.ToLower(r.Status); word == "blocked" || strings.HasSuffix(word, "progress") {
		c.warn("an item is only done or not, so %q leaves it open", r.Status)
	}
	if proof := valueOr(r.Proof, ""); strings.Contains(proof, "](") {
		c.warnOfLinks(editor, result.outcome.After, proof)
	}

	return result, nil
}

// updateItems is editDoc, and then tells the claims of the ticks.
func updateItems(c *call, r *UpdateItemsRequest) (*EditResult, error) {
	result, err := editDoc(c, r)
	if err != nil || r.DryRun || result.Relative != checklist.File(c.current) {
		return result, err
	}

	// The two lists pair up, unless the update added an item.
	before := result.outcome.Before.Items()
	after := result.outcome.After.Items()
	var items []markdown.Item
	for i, it := range after {
		if len(before) == len(after) && before[i].Checked != it.Checked {
			items = append(items, it)
		}
	}
	if err := c.board(c.current, r.Agent).NoteTicks(items); err != nil {
		c.warn("the checklist was changed, but not the claims on it: %v", err)
	}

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

// AddItemRequest adds an item. Its document is the checklist unless it names another.
type AddItemRequest struct {
	DocEdit
	Section string
	Label   string
	AddItemOptions
}

// AddItemOptions says how a new item is to stand.
type AddItemOptions struct {
	ItemOptions
	Needs []string `json:"needs"` // The items that it waits for.
}

func (r *AddItemRequest) metadata() any { return &r.AddItemOptions }

func (r *AddItemRequest) decode(d *args.Decoder, from *DocsRequest) (err error) {
	r.DocEdit = from.docEdit()
	r.Section = from.Section
	if r.Label, err = from.content(); err != nil {
		return err
	}

	return from.decodeMetadata(d, r)
}

func (r *AddItemRequest) plan(c *call, editor *docs.Editor) (*EditResult, error) {
	checked, err := checklist.ParseStatus(r.Status)
	if err != nil {
		return nil, err
	}

	item := markdown.Item{
		Label:   strings.TrimPrefix(r.Label, "- [ ] "),
		Section: r.Section,
		Checked: valueOr(checked, false),
		Proof:   valueOr(r.Proof, ""),
	}
	edit := docs.Edit{Action: "add_checklist_item", Section: r.Section}
	result, err := r.planItems(c, editor, r.FrontmatterOptions, edit, func(d *markdown.Document) ([]byte, []markdown.Item, error) {
		return checklist.Add(d, item, r.Needs, r.AllowAppend)
	})
	if err != nil {
		return nil, err
	}

	if len(result.Items) == 1 {
		result.ItemID = result.Items[0].ID
	}

	return result, nil
}

// itemChange edits a document, and returns the items that it changed.
type itemChange func(*markdown.Document) ([]byte, []markdown.Item, error)

// planItems is planEdit for a change to a checklist's items.
func (e DocEdit) planItems(c *call, editor *docs.Editor, front FrontmatterOptions, edit docs.Edit, change itemChange) (*EditResult, error) {
	var changed []markdown.Item
	e.Doc = cmp.Or(e.Doc, docs.Checklist)
	edit.NoFrontmatter = true
	edit.Change = func(d *markdown.Document) (edited []byte, err error) {
		edited, changed, err = change(d)
		return edited, err
	}

	result, err := e.planEdit(c, editor, front, edit)
	if err != nil {
		return nil, err
	}
	result.Items = itemsOf(checklist.AgendaOf(result.outcome.After.Document, nil).Describe(changed))

	return result, nil
}
