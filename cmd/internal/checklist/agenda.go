// Package checklist holds the rules of checklist items: how one is chosen, added
// and removed, which waits for which, and which are ready.
//
// There is one kind of edge: an item needs another. Nesting makes no item wait.
// An edit refuses a need that could never be met, but a merge or an edit by hand
// can still bring one. Such a need is reported, and holds nothing up.
package checklist

import (
	"fmt"
	"slices"
	"strings"

	"scribe/markdown"
)

// Item is an item of a document, with what the other items mean for it.
type Item struct {
	markdown.Item
	Needs    []string // The IDs, as they are written.
	WaitsFor []string // Those of Needs that hold it up.
	Template bool     // It is open, and as the template wrote it.
}

// IsReady reports whether the item is open, waits for none, and is more than the template's.
func (it Item) IsReady() bool {
	return !it.Checked && !it.Template && len(it.WaitsFor) == 0
}

// Agenda is the items of a document.
type Agenda struct {
	Items    []Item
	Problems []string // Needs that can never be met.
}

// AgendaOf works out which items wait, and which are only the template's.
func AgendaOf(d *markdown.Document, template Template) Agenda {
	g := graphOf(d)
	agenda := Agenda{Items: make([]Item, len(g.items))}
	cycleOf := g.openCycles()

	isNeeded := map[int]bool{}
	for i, it := range g.items {
		agenda.Items[i] = Item{Item: it, Needs: g.needsOf(i)}
		for _, id := range g.needsOf(i) {
			for _, needed := range g.byID[key(id)] {
				isNeeded[needed] = true
			}
			agenda.addNeed(g, cycleOf, i, id)
		}
	}

	for i := range agenda.Items {
		it := &agenda.Items[i]
		isLinked := isNeeded[i] || len(it.Needs) > 0
		it.Template = !isLinked && template.wrote(it.Item)
	}

	agenda.reportCycles(cycleOf)
	for _, note := range g.notes {
		if len(g.byID[key(note.owner)]) == 0 {
			agenda.report("line %d says what %s needs, but no item has that ID", note.line, note.owner)
		}
	}

	return agenda
}

// addNeed notes whether a need holds up the item of an index.
func (a *Agenda) addNeed(g *graph, cycleOf map[int]int, i int, id string) {
	it := &a.Items[i]
	if it.Checked {
		return
	}

	targets := g.byID[key(id)]
	if len(targets) == 0 {
		a.report("%s needs %s, which is no item, so it does not wait for that: scribe doc checklist --item %[1]s --drop-need %[2]s", it.ID, id)
		return
	}

	holdsUp := func(needed int) bool {
		isInSameCycle := cycleOf[i] != 0 && cycleOf[i] == cycleOf[needed]
		return !g.items[needed].Checked && !isInSameCycle
	}
	if slices.ContainsFunc(targets, holdsUp) {
		it.WaitsFor = append(it.WaitsFor, id)
	}
}

func (a *Agenda) reportCycles(cycleOf map[int]int) {
	var order []int
	members := map[int][]string{}
	for i, it := range a.Items {
		cycle := cycleOf[i]
		if cycle == 0 {
			continue
		}
		if members[cycle] == nil {
			order = append(order, cycle)
		}
		members[cycle] = append(members[cycle], it.ID)
	}

	for _, cycle := range order {
		a.report("a cycle of needs is ignored until scribe doc checklist --item ITEM --drop-need ID breaks it: %s",
			strings.Join(members[cycle], ", "))
	}
}

func (a *Agenda) report(format string, values ...any) {
	a.Problems = append(a.Problems, fmt.Sprintf(format, values...))
}

// Describe returns some items of the document, with what the agenda knows of them.
// They are found by their text, since an edit may have moved them.
func (a Agenda) Describe(items []markdown.Item) []Item {
	identity := func(it markdown.Item) [2]string { return [2]string{it.ID, it.Raw} }
	known := map[[2]string]Item{}
	for _, it := range a.Items {
		known[identity(it.Item)] = it
	}

	described := make([]Item, len(items))
	for i, it := range items {
		described[i] = known[identity(it)]
		described[i].Item = it
	}

	return described
}

// Waiting returns the open items that wait for another.
func (a Agenda) Waiting() []Item {
	return a.where(func(it Item) bool { return len(it.WaitsFor) > 0 })
}

// Untouched returns the items that are only the template's.
func (a Agenda) Untouched() []Item {
	return a.where(func(it Item) bool { return it.Template })
}

func (a Agenda) where(passes func(Item) bool) []Item {
	return slices.DeleteFunc(slices.Clone(a.Items), func(it Item) bool { return !passes(it) })
}
