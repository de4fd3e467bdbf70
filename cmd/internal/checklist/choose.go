package checklist

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"scribe/markdown"
	"scribe/store"
	"scribe/store/docs"
)

// ParseStatus reports whether a word such as "done" or "pending" asks for a
// tick. It returns nil for no word.
func ParseStatus(status string) (checked *bool, err error) {
	const (
		done    = "done completed complete true yes checked finished"
		pending = "pending todo not_done open incomplete undone unchecked false no in_progress blocked"
	)

	word := strings.ReplaceAll(strings.ToLower(strings.TrimSpace(status)), " ", "_")
	switch {
	case status == "":
		return nil, nil
	case slices.Contains(strings.Fields(done), word):
		return new(true), nil
	case slices.Contains(strings.Fields(pending), word):
		return new(false), nil
	}

	return nil, store.Invalid("unknown status %q for a checklist item: it must be done or pending", status)
}

// Filter chooses checklist items. Its zero value chooses all.
type Filter struct {
	Section    string // With its sub-sections.
	Text       string // An item's whole text, in either Unicode form.
	IgnoreCase bool
	Checked    *bool
}

// Where returns the items of a document that pass a filter.
func Where(t *docs.Text, f Filter) ([]markdown.Item, error) {
	within := markdown.Section{StartLine: 1, EndLine: t.LineCount()}
	if f.Section != "" {
		var err error
		if within, err = t.Section(f.Section); err != nil {
			return nil, docs.Explain(t.Doc, err)
		}
	}

	plain := norm.NFC.String
	if f.IgnoreCase {
		plain = fold
	}

	return slices.DeleteFunc(t.Items(), func(it markdown.Item) bool {
		isOutside := it.Line < within.StartLine || it.Line > within.EndLine
		hasOtherText := f.Text != "" && plain(f.Text) != plain(it.Label)
		hasOtherState := f.Checked != nil && *f.Checked != it.Checked

		return isOutside || hasOtherText || hasOtherState
	}), nil
}

// Update is Document.UpdateItems, with a target that may also be an item's
// whole text or a start of it that no other item has. With mayAdd, a target that
// is not found adds an item, and so a mere start selects none.
func Update(d *markdown.Document, update markdown.ItemUpdate, mayAdd bool) ([]byte, []markdown.Item, error) {
	edited, items, err := d.UpdateItems(update)
	failure, isRefusal := errors.AsType[*markdown.Error](err)
	if !isRefusal || !strings.HasSuffix(failure.Code, "_NOT_FOUND") {
		return edited, items, err
	}

	all := d.Items()
	isText := func(it markdown.Item) bool { return fold(it.Label) == fold(update.Target) }
	switch {
	case update.Label == "" && slices.ContainsFunc(all, isText):
		update.Label = update.Target
		update.Target = ""
		return d.UpdateItems(update)

	case mayAdd && update.Index == 0:
		item := markdown.Item{Label: cmp.Or(update.Label, update.Target), Section: update.Target}
		item.Checked = update.Checked != nil && *update.Checked
		if update.Proof != nil {
			item.Proof = *update.Proof
		}
		return Add(d, item, nil, true)

	case failure.Code != "CHECKLIST_SECTION_NOT_FOUND" || update.Label != "" || update.Index != 0 || update.All:
		return nil, nil, err
	}

	index, err := itemStartingWith(all, update.Target, failure)
	if err != nil {
		return nil, nil, err
	}
	update.Target = ""
	update.Index = index + 1

	return d.UpdateItems(update)
}

// itemStartingWith returns the index of the one item whose text has a start.
// Whole words come first, and "T1" never selects "T10". If none has it, the
// error is notFound, with the items for candidates.
func itemStartingWith(items []markdown.Item, start string, notFound *markdown.Error) (int, error) {
	prefix := plainWords(start)
	var byWord, byLetter []int
	splitsNumber := false
	for i, it := range items {
		rest, found := strings.CutPrefix(plainWords(it.Label), prefix)
		if !found || prefix == "" {
			continue
		}

		byLetter = append(byLetter, i)
		if continuesNumber(prefix, rest) {
			splitsNumber = true
		} else if next, _ := utf8.DecodeRuneInString(rest); !unicode.IsLetter(next) && !unicode.IsDigit(next) {
			byWord = append(byWord, i)
		}
	}

	fitting := byLetter
	if len(byWord) > 0 {
		fitting = byWord
	}
	switch {
	case len(byWord) == 1 || (len(fitting) == 1 && !splitsNumber):
		return fitting[0], nil
	case len(fitting) > 1:
		failure := &markdown.Error{Code: "CHECKLIST_ITEM_AMBIGUOUS", Message: fmt.Sprintf("%d items start with %q", len(fitting), start)}
		for _, i := range fitting {
			failure.Candidates = append(failure.Candidates, candidate(items[i]))
		}
		return 0, failure
	}

	// The items come first, each with its text, and then the sections.
	var candidates []string
	for _, it := range items {
		candidates = append(candidates, candidate(it))
	}
	for _, id := range notFound.Candidates {
		if !slices.ContainsFunc(items, func(it markdown.Item) bool { return it.ID == id }) {
			candidates = append(candidates, id)
		}
	}
	notFound.Candidates = candidates

	return 0, notFound
}

// continuesNumber reports whether rest goes on with a number that prefix ends
// in, as "0" does with "T1", and ".2" with "1".
func continuesNumber(prefix, rest string) bool {
	last, _ := utf8.DecodeLastRuneInString(prefix)
	next, _ := utf8.DecodeRuneInString(strings.TrimPrefix(rest, "."))

	return unicode.IsDigit(last) && unicode.IsDigit(next)
}

// plainWords returns an item's text without case, Unicode form and emphasis.
func plainWords(label string) string {
	label = strings.NewReplacer("*", "", "__", "", "`", "", `\`, "").Replace(fold(label))

	return strings.TrimLeft(strings.Join(strings.Fields(label), " "), "_[")
}

func candidate(it markdown.Item) string {
	if it.ID != "" {
		return fmt.Sprintf("%s (%.60s)", it.ID, it.Label)
	}

	return fmt.Sprintf("%.60q", it.Label)
}

// fold makes equal the texts that differ only in letter case or in Unicode form.
func fold(text string) string {
	return strings.ToLower(norm.NFC.String(text))
}

// find returns the index of the one item that a name selects: its ID, its whole
// text, or a start of its text that no other item has.
func find(items []markdown.Item, name string) (int, error) {
	hasID := func(it markdown.Item) bool { return it.ID != "" && key(it.ID) == key(name) }
	hasText := func(it markdown.Item) bool { return fold(it.Label) == fold(name) }

	for _, fits := range []func(markdown.Item) bool{hasID, hasText} {
		first := slices.IndexFunc(items, fits)
		if first < 0 {
			continue
		}
		if !slices.ContainsFunc(items[first+1:], fits) {
			return first, nil
		}

		failure := &markdown.Error{Code: "CHECKLIST_ITEM_AMBIGUOUS", Message: fmt.Sprintf("%.100q names several items", name)}
		for _, it := range items {
			if fits(it) {
				failure.Candidates = append(failure.Candidates, fmt.Sprintf("%s on line %d", candidate(it), it.Line))
			}
		}
		return 0, failure
	}

	notFound := &markdown.Error{Code: "CHECKLIST_ITEM_NOT_FOUND", Message: fmt.Sprintf("there is no item %.100q", name)}

	return itemStartingWith(items, name, notFound)
}
