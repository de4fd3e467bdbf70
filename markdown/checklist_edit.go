package markdown

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"scribe/markdown/internal/block"
)

// ItemUpdate chooses checklist items and says what to change in them.
type ItemUpdate struct {
	// Target is an item's ID or else a section's; empty means the whole
	// document. Several items there are an error unless the fields below choose.
	Target string
	Label  string // the whole label, in any case
	Index  int    // counted from 1 among the target's items; 0 for none
	All    bool

	Checked *bool   // nil keeps the box
	Proof   *string // nil keeps the proof; an empty one removes it
}

const (
	codeItemMissing   = "CHECKLIST_ITEM_NOT_FOUND"
	codeItemAmbiguous = "CHECKLIST_ITEM_AMBIGUOUS"
	codeItemInvalid   = "CHECKLIST_ITEM_INVALID"
)

// UpdateItems applies the update, and returns the chosen items as they now are.
func (d *Document) UpdateItems(update ItemUpdate) ([]byte, []Item, error) {
	chosen, err := d.chooseItems(update)
	if err != nil {
		return nil, nil, err
	}

	var edits []replacement
	for _, it := range chosen {
		edits = append(edits, d.itemEdits(it, update)...)
	}
	edited := replaceAll(d.head(), d.body, edits)

	after, parseErr := Parse(edited)
	if parseErr != nil {
		return nil, nil, parseErr
	}
	return edited, slices.DeleteFunc(after.Items(), func(now Item) bool {
		_, found := slices.BinarySearchFunc(chosen, now.Line-1, func(it item, line int) int { return it.line - line })
		return !found
	}), nil
}

func (d *Document) itemEdits(it item, update ItemUpdate) []replacement {
	var edits []replacement
	switch {
	case update.Checked == nil:
	case !*update.Checked:
		edits = append(edits, replacement{start: it.box.start, end: it.box.end, text: " "})
	case !d.isChecked(it):
		edits = append(edits, replacement{start: it.box.start, end: it.box.end, text: "x"})
	}

	if update.Proof != nil {
		proof := escapeItemText(*update.Proof, strings.Count(d.body[it.box.start:it.proof.start], "`")%2 == 1)
		if proof != "" {
			proof = proofPrefix + proof
		}
		edits = append(edits, replacement{start: it.proof.start, end: it.proof.end, text: proof})
	}
	return edits
}

func (d *Document) chooseItems(update ItemUpdate) ([]item, *Error) {
	items, where, err := d.targetItems(update.Target)
	if err != nil {
		return nil, err
	}

	chosen := items
	if update.Index != 0 {
		if update.Index < 0 || update.Index > len(items) {
			err := refuse("CHECKLIST_ITEM_INDEX_INVALID", "%s has %d items, and none has the index %d", where, len(items), update.Index)
			return nil, d.listing(err, items, items)
		}
		chosen = items[update.Index-1 : update.Index]
	}
	if update.Label != "" {
		chosen = d.labelled(chosen, update.Label)
		if len(chosen) == 0 {
			return nil, d.listing(refuse(codeItemMissing, "%s has no item labelled %q", where, update.Label), items, items)
		}
	}

	if len(chosen) == 0 {
		return nil, refuse(codeItemMissing, "%s has no checklist items", where)
	}
	if err := d.damageIn(chosen[0].line, chosen[len(chosen)-1].end); err != nil {
		return nil, err
	}
	if len(chosen) > 1 && !update.All {
		err := d.refuseAt(chosen[0].line, codeItemAmbiguous,
			"%d items of %s fit: choose one by ID, label or index, or ask for all", len(chosen), where)
		return nil, d.listing(err, chosen, items)
	}
	return chosen, nil
}

// targetItems returns the item with an ID or the items of a section, and a name
// for them.
func (d *Document) targetItems(target string) ([]item, string, *Error) {
	items := d.items(0, d.LineCount())
	if target == "" {
		return items, "the document", nil
	}

	var lines []int
	for _, it := range items {
		if sameText(it.id, target) {
			lines = append(lines, it.line)
		}
	}
	if len(lines) > 1 {
		if err := d.damageIn(lines[0], lines[len(lines)-1]); err != nil {
			return nil, "", err
		}
		return nil, "", d.ambiguous(codeItemAmbiguous, fmt.Sprintf("the item ID %q", target), lines)
	}
	if len(lines) == 1 {
		return []item{d.itemAt(lines[0])}, fmt.Sprintf("item %q", target), nil
	}

	s, err := d.findChecklist(target)
	if err != nil {
		for _, it := range items {
			if it.id != "" && err.Code == codeChecklistMissing && len(err.Candidates) < 2*maxCandidates {
				err.Candidates = append(err.Candidates, it.id)
			}
		}
		return nil, "", err
	}
	return d.items(s.first, s.end), fmt.Sprintf("section %q", target), nil
}

const codeChecklistMissing = "CHECKLIST_SECTION_NOT_FOUND"

func (d *Document) findChecklist(id string) (section, *Error) {
	s, err := d.findIntact(id)
	switch {
	case err == nil:
	case err.Code == codeSectionMissing:
		err.Code = codeChecklistMissing
		err.Message = fmt.Sprintf("there is no section or item %q", id)
	case err.Code == codeSectionAmbiguous:
		err.Code = "CHECKLIST_SECTION_AMBIGUOUS"
	}
	return s, err
}

// labelled returns the items with a label or, if none has it, those that do
// once their markup and a template's "(proof: ...)" hint are set aside.
func (d *Document) labelled(items []item, label string) []item {
	label = foldText(label)
	var exact, near []item
	for _, it := range items {
		own := d.label(it)
		short, _, _ := strings.Cut(own, " (proof:")
		if foldText(own) == label {
			exact = append(exact, it)
		} else if foldText(short) == label || foldText(d.plain(short)) == label {
			near = append(near, it)
		}
	}
	if len(exact) > 0 {
		return exact
	}
	return near
}

// listing gives err the shown items as candidates, each with its index in all.
func (d *Document) listing(err *Error, shown, all []item) *Error {
	for _, it := range shown[:min(len(shown), maxCandidates)] {
		text := fmt.Sprintf("%d. %.120s", slices.Index(all, it)+1, d.label(it))
		if it.id != "" {
			text += " (ID " + it.id + ")"
		}
		err.Candidates = append(err.Candidates, text+", "+d.place(it.line))
	}
	return err
}

// AddItem adds an item with the ID, Label, Proof and Checked of it. It goes
// after the last item of it.Section, or of the document if that is empty, in
// the style of that list. With allowAppend, a missing section is added.
func (d *Document) AddItem(it Item, allowAppend bool) ([]byte, error) {
	text, err := d.newItemText(it)
	if err != nil {
		return nil, err
	}

	s := section{end: d.LineCount()}
	var missing *Error
	if it.Section != "" {
		s, missing = d.findChecklist(it.Section)
	}
	if missing != nil && (!allowAppend || missing.Code != codeChecklistMissing) {
		return nil, missing
	}

	line, marker, found := d.listEnd(d.items(s.first, s.end))
	if !found {
		return d.Append(it.Section, After, "- "+text, allowAppend)
	}
	if err := d.damageIn(line-1, line); err != nil {
		return nil, err
	}
	if (d.kind(line) == block.Text && !d.outline.Lines[line].Item) || d.headingAt(line).End > line+1 {
		text += "\n\n" // or the next paragraph would run on from the item
	}
	return d.checked(d.splice(line, line, marker+text))
}

func (d *Document) newItemText(it Item) (string, error) {
	label := escapeItemText(it.Label, false)
	if label == "" {
		return "", refuse(codeItemInvalid, "a checklist item needs a label")
	}

	text := "[ ] " + label
	if it.Checked {
		text = "[x] " + label
	}
	if proof := escapeItemText(it.Proof, strings.Count(label, "`")%2 == 1); proof != "" {
		text += proofPrefix + proof
	}

	if it.ID == "" {
		return text, nil
	}
	if err := checkID(it.ID); err != nil {
		return "", err
	}
	taken := func(other item) bool { return sameText(other.id, it.ID) }
	if d.anchorCounts()[it.ID] > 0 || slices.ContainsFunc(d.items(0, d.LineCount()), taken) {
		return "", refuse(codeItemInvalid, "the ID %q is already in use", it.ID)
	}
	return text + " " + trimEOL(anchorLine(it.ID)), nil
}

// listEnd finds the last of the outermost items outside quotes, and returns the
// line after all that is nested in it and the marker for an item there.
func (d *Document) listEnd(items []item) (line int, marker string, found bool) {
	depth := uint8(block.MaxDepth)
	for _, it := range items {
		own := d.body[d.start(it.line) : it.box.start-1]
		isPlainMarker := len(strings.Fields(own)) == 1 && !strings.Contains(own, ">")
		if at := d.outline.Lines[it.line].Depth; at <= depth && isPlainMarker {
			line = it.end
			marker = own
			depth = at
			found = true
		}
	}

	for ; found && line < d.LineCount(); line++ {
		next := d.outline.Lines[line]
		opensSibling := next.Item || strings.HasPrefix(strings.TrimSpace(d.line(line)), ">")
		if next.Depth < depth || (next.Depth == depth && opensSibling) {
			break
		}
	}

	digits := strings.Trim(marker, " \t.)")
	if number, err := strconv.Atoi(digits); err == nil && len(digits) < 9 {
		marker = strings.Replace(marker, digits, strconv.Itoa(number+1), 1)
	}
	return d.trimBlank(0, line), marker, found
}
