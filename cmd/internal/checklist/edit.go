package checklist

import (
	"crypto/rand"
	"fmt"
	"slices"
	"strings"

	"scribe/markdown"
)

// addedPrefix starts the ID of each item that was added, and of none in a template.
const addedPrefix = "item_"

// newID returns an ID that no other branch can choose.
func newID() string {
	return addedPrefix + strings.ToLower(rand.Text()[:10])
}

// Add adds an item that needs the named ones, and returns it as it then stands.
func Add(d *markdown.Document, item markdown.Item, needs []string, mayAddSection bool) ([]byte, []markdown.Item, error) {
	// The names are looked up before the new item's text could fit one too.
	needed, err := findAll(d.Items(), needs)
	if err != nil {
		return nil, nil, err
	}

	item.ID = newID()
	edited, err := d.AddItem(item, mayAddSection)
	if err != nil {
		return nil, nil, err
	}
	if d, err = markdown.Parse(edited); err != nil {
		return nil, nil, err
	}

	g := graphOf(d)
	added, err := find(g.items, item.ID)
	if err != nil {
		return nil, nil, err
	}
	if len(needed) == 0 {
		return edited, g.items[added : added+1], nil
	}

	for i := range needed {
		if needed[i] >= added {
			needed[i]++
		}
	}

	return g.changeNeeds(d, added, needed, nil)
}

// ChangeNeeds makes the named item need some more items, and drop some needs.
// An item that has no ID gets one. It returns the item as it then stands.
func ChangeNeeds(d *markdown.Document, name string, add, drop []string) ([]byte, []markdown.Item, error) {
	g := graphOf(d)
	owner, err := find(g.items, name)
	if err != nil {
		return nil, nil, err
	}
	needed, err := findAll(g.items, add)
	if err != nil {
		return nil, nil, err
	}

	for _, id := range drop {
		if !hasID(g.needsOf(owner), id) {
			message := fmt.Sprintf("%s does not need %.100q", candidate(g.items[owner]), id)
			return nil, nil, &markdown.Error{Code: "CHECKLIST_ITEM_NOT_FOUND", Message: message, Candidates: g.needsOf(owner)}
		}
	}

	return g.changeNeeds(d, owner, needed, drop)
}

func findAll(items []markdown.Item, names []string) ([]int, error) {
	found := make([]int, len(names))
	for i, name := range names {
		var err error
		if found[i], err = find(items, name); err != nil {
			return nil, err
		}
	}

	return found, nil
}

func hasID(ids []string, id string) bool {
	return slices.ContainsFunc(ids, func(other string) bool { return key(other) == key(id) })
}

func (g *graph) changeNeeds(d *markdown.Document, owner int, needed []int, drop []string) ([]byte, []markdown.Item, error) {
	edit := editOf(d)
	needs := slices.DeleteFunc(slices.Clone(g.needsOf(owner)), func(id string) bool { return hasID(drop, id) })
	for _, i := range needed {
		id := edit.identify(&g.items[i])
		if chain := g.path(i, owner); chain != nil {
			message := "that would make a cycle: " + g.items[owner].ID + " needs " + strings.Join(chain, ", which needs ")
			return nil, nil, &markdown.Error{Code: "CHECKLIST_CYCLE", Message: message}
		}
		if !hasID(needs, id) {
			needs = append(needs, id)
		}
	}

	it := &g.items[owner]
	edit.identify(it)
	edit.setNote(g.notes, *it, needs)

	edited, items, err := edit.apply(len(g.items))
	if err != nil {
		return nil, nil, err
	}

	return edited, items[owner : owner+1], nil
}

// Removal is what went with an item.
type Removal struct {
	Items      []markdown.Item // The item and its sub-items, as they stood.
	Text       string          // Their lines, with the notes among them.
	Dependents []string        // The IDs of the items that needed one of them, and no longer do.
}

// Remove removes the named item with all that is nested in it.
func Remove(d *markdown.Document, name string) ([]byte, Removal, error) {
	g := graphOf(d)
	i, err := find(g.items, name)
	if err != nil {
		return nil, Removal{}, err
	}

	edit := editOf(d)
	start := g.items[i].Line
	_, end := d.ItemExtent(g.items[i])
	removal := Removal{Text: strings.Join(edit.lines[start-1:end], "")}

	var ids []string
	for _, it := range g.items[i:] {
		if it.Line <= end {
			removal.Items = append(removal.Items, it)
			ids = append(ids, it.ID)
		}
	}

	// A loose list would otherwise be left with two blank lines.
	if edit.isBlank(start-1) && edit.isBlank(end+1) {
		edit.changed[end+1] = ""
	}
	for line := start; line <= end; line++ {
		edit.changed[line] = ""
	}
	removal.Dependents = edit.forget(g.notes, ids)

	edited, _, err := edit.apply(len(g.items) - len(removal.Items))

	return edited, removal, err
}
