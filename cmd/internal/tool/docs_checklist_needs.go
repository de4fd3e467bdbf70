package tool

import (
	"strings"

	"scribe/cmd/internal/args"
	"scribe/cmd/internal/checklist"
	"scribe/markdown"
	"scribe/store"
	"scribe/store/docs"
)

// ChangeNeedsRequest makes an item wait for others, or stop waiting. Its
// document is the checklist unless it names another.
type ChangeNeedsRequest struct {
	DocEdit
	Item string
	ChangeNeedsOptions
}

// ChangeNeedsOptions names the needs to add and to drop.
type ChangeNeedsOptions struct {
	FrontmatterOptions
	Needs []string `json:"needs"`
	Drop  []string `json:"drop_needs"`
}

func (r *ChangeNeedsRequest) metadata() any { return &r.ChangeNeedsOptions }

func (r *ChangeNeedsRequest) decode(d *args.Decoder, from *DocsRequest) error {
	r.DocEdit = from.docEdit()
	r.Item = from.Section

	return from.decodeMetadata(d, r)
}

func (r *ChangeNeedsRequest) plan(c *call, editor *docs.Editor) (*EditResult, error) {
	if r.Item == "" {
		return nil, store.Invalid("name the item in %s", c.inCallersWords("--item", "section"))
	}
	if len(r.Needs) == 0 && len(r.Drop) == 0 {
		return nil, store.Invalid("give %s", c.inCallersWords("--needs or --drop-need", "metadata.needs or metadata.drop_needs"))
	}

	edit := docs.Edit{Action: "update_checklist_needs", Section: r.Item}

	return r.planItems(c, editor, r.FrontmatterOptions, edit, func(d *markdown.Document) ([]byte, []markdown.Item, error) {
		return checklist.ChangeNeeds(d, r.Item, r.Needs, r.Drop)
	})
}

// RemoveItemRequest removes an item with all that is nested in it. Its document
// is the checklist unless it names another.
type RemoveItemRequest struct {
	DocEdit
	Item string
	FrontmatterOptions
}

func (r *RemoveItemRequest) metadata() any { return &r.FrontmatterOptions }

func (r *RemoveItemRequest) decode(d *args.Decoder, from *DocsRequest) error {
	r.DocEdit = from.docEdit()
	r.Item = from.Section

	return from.decodeMetadata(d, r)
}

func (r *RemoveItemRequest) plan(c *call, editor *docs.Editor) (*EditResult, error) {
	if r.Item == "" {
		return nil, store.Invalid("name the item in %s", c.inCallersWords("--remove", "section"))
	}

	var removal checklist.Removal
	edit := docs.Edit{Action: "remove_checklist_item", Section: r.Item}
	remove := func(d *markdown.Document) (edited []byte, _ []markdown.Item, err error) {
		edited, removal, err = checklist.Remove(d, r.Item)
		return edited, nil, err
	}
	result, err := r.planItems(c, editor, r.FrontmatterOptions, edit, remove)
	if err != nil {
		return nil, err
	}

	result.ItemID = removal.Items[0].ID
	result.RemovedText = c.boundDiff(removal.Text)
	if subItems := len(removal.Items) - 1; subItems > 0 {
		c.warn("the removal takes %s with it", Count(subItems, "sub-item"))
	}
	if len(removal.Dependents) > 0 {
		c.warn("these items needed what is removed, and do not wait for it any more: %s", oneLine(strings.Join(removal.Dependents, ", "), 1000))
	}

	return result, nil
}
