package checklist

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"scribe/markdown"
)

// lineEdit collects changes to lines of a body, which count from 1.
type lineEdit struct {
	document *markdown.Document
	lines    []string
	changed  map[int]string
}

func editOf(d *markdown.Document) *lineEdit {
	return &lineEdit{document: d, lines: slices.Collect(strings.Lines(d.Body())), changed: map[int]string{}}
}

// line returns a line as it will be, with a line end unless it goes.
func (e *lineEdit) line(number int) string {
	if text, isChanged := e.changed[number]; isChanged {
		return text
	}

	return strings.TrimRight(e.lines[number-1], "\r\n") + "\n"
}

func (e *lineEdit) isBlank(number int) bool {
	return number >= 1 && number <= len(e.lines) && strings.TrimSpace(e.lines[number-1]) == ""
}

// identify returns an item's ID, and gives it one if it has none.
func (e *lineEdit) identify(it *markdown.Item) string {
	if it.ID == "" {
		it.ID = newID()
		line := e.line(it.EndLine)
		text := strings.TrimRight(line, " \t\n")
		e.changed[it.EndLine] = text + " <!-- ID: " + it.ID + " -->" + line[len(text):]
	}

	return it.ID
}

// setNote leaves an item with one note of its needs, or with none.
func (e *lineEdit) setNote(notes []note, it markdown.Item, needs []string) {
	for _, n := range notes {
		if key(n.owner) == key(it.ID) {
			n.needs = needs
			e.changed[n.line] = n.String()
			needs = nil
		}
	}
	if len(needs) == 0 {
		return
	}

	marker, _, _ := strings.Cut(it.Raw, "[")
	indent := strings.Map(func(r rune) rune {
		if r == '>' || r == '\t' {
			return r
		}
		return ' '
	}, marker)

	last, _ := e.document.ItemExtent(it)
	e.changed[last] = e.line(last) + note{indent: indent, owner: it.ID, needs: needs}.String()
}

// forget takes some IDs out of every note, and returns the items that needed one.
func (e *lineEdit) forget(notes []note, ids []string) (dependents []string) {
	for _, n := range notes {
		kept := slices.DeleteFunc(slices.Clone(n.needs), func(id string) bool { return hasID(ids, id) })
		switch {
		case hasID(ids, n.owner):
			e.changed[n.line] = ""
		case len(kept) < len(n.needs):
			dependents = append(dependents, n.owner)
			n.needs = kept
			e.changed[n.line] = n.String()
		}
	}

	return dependents
}

// apply returns the edited file and its items. It refuses an edit that leaves
// another number of them, since a line beside it would have changed its meaning.
func (e *lineEdit) apply(itemCount int) ([]byte, []markdown.Item, error) {
	numbers := slices.Sorted(maps.Keys(e.changed))
	first := numbers[0]
	last := numbers[len(numbers)-1]
	if err := e.checkIntact(); err != nil {
		return nil, nil, err
	}

	var content strings.Builder
	for number := first; number <= last; number++ {
		content.WriteString(e.line(number))
	}
	edited, err := e.document.ReplaceRange(first, last, content.String())
	if err != nil {
		return nil, nil, err
	}

	after, err := markdown.Parse(edited)
	if err != nil {
		return nil, nil, err
	}
	items := after.Items()
	if len(items) != itemCount {
		message := fmt.Sprintf("after this edit the lines next to line %d would not be read as the same items; change them by hand", first)
		return nil, nil, &markdown.Error{Code: "CHECKLIST_ITEM_INVALID", Message: message}
	}

	return edited, items, nil
}

// checkIntact refuses a document whose items lie in damaged text, such as a
// merge conflict. An update that sets nothing has the document make that check.
func (e *lineEdit) checkIntact() error {
	_, _, err := e.document.UpdateItems(markdown.ItemUpdate{All: true})

	return err
}
