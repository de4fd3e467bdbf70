package audit

import (
	"errors"
	"slices"
	"strings"
	"unicode"

	"scribe/markdown"
	"scribe/store"
	"scribe/store/docs"
)

func (v *verifier) checkDocuments(r *record) error {
	in, err := v.withLeftOut(r)
	if err != nil {
		return err
	}

	done := map[string]bool{}
	reports := docs.Reports(r.workspace)
	for _, library := range r.libraries() {
		list, err := library.List()
		if err != nil {
			return err
		}
		for _, report := range reports {
			list = append(list, library.Describe(report))
		}
		v.requireChecklist(in, library)

		checker := in.linkChecker(library)
		for _, d := range list {
			if !done[d.Path] {
				done[d.Path] = true
				v.checkDocument(checker, d)
			}
		}
	}
	return nil
}

func (r *record) linkChecker(library docs.Library) *docs.LinkChecker {
	return &docs.LinkChecker{Library: library, Files: r.workspace, Anchors: markdown.AnchorStyle(r.settings.TOCAnchors)}
}

func (v *verifier) requireChecklist(in *record, library docs.Library) {
	for _, d := range library.Core() {
		if d.Type == docs.Checklist && v.requires(gateChecklist) && !in.workspace.Exists(d.Path) {
			v.add(Finding{
				Code:    "CHECKLIST_MISSING",
				File:    d.Path,
				Line:    1,
				Message: "the project has no checklist to hold to the gate",
				Hint:    "scribe template generate checklist",
			})
		}
	}
}

func (v *verifier) checkDocument(checker *docs.LinkChecker, d docs.Doc) {
	v.verdict.Checked.Documents++
	for _, fault := range v.faultsOf(checker, d) {
		v.add(fault.Finding)
	}
}

// checkChangedDocument finds the faults that the earlier version did not have.
func (v *verifier) checkChangedDocument(s span, library docs.Library, d docs.Doc) {
	v.verdict.Checked.Documents++
	now := v.faultsOf(s.to.linkChecker(library), d)
	if len(now) == 0 {
		return
	}

	old := map[string]int{}
	for _, f := range v.faultsOf(s.from.linkChecker(library), d) {
		old[f.identity]++
	}
	for _, f := range now {
		old[f.identity]--
		if old[f.identity] < 0 {
			v.add(f.Finding)
		}
	}
}

// fault is a finding, and what it still is when its line has moved.
type fault struct {
	Finding
	identity string
}

func (v *verifier) faultsOf(checker *docs.LinkChecker, d docs.Doc) []fault {
	t, err := docs.ReadFrom(checker.Files, d)
	if store.IsMissing(err) {
		return nil
	}
	if err != nil {
		f := Finding{Code: "UNREADABLE_DOCUMENT", File: d.Path, Line: 1, Message: err.Error()}
		if known, ok := errors.AsType[*store.Error](err); ok {
			f.Hint = known.Hint
		}
		return []fault{{f, f.Code}}
	}

	var faults []fault
	for _, problem := range t.Problems() {
		f := Finding{Code: problem.Code, File: d.Path, Line: problem.Line, Message: problem.Message}
		faults = append(faults, fault{f, withoutNumbers(problem.Message)})
	}

	// The next report renews an index, so its links do not count.
	for _, link := range checker.Check(t) {
		if message := link.Fault(); message != "" && d.Type != docs.Index {
			f := Finding{Code: "BROKEN_LINK", File: d.Path, Line: link.FileLine, Message: message}
			faults = append(faults, fault{f, link.Target})
		}
	}
	return append(faults, v.gateFaults(t)...)
}

func withoutNumbers(message string) string {
	words := strings.FieldsFunc(message, func(r rune) bool { return unicode.IsSpace(r) || r == ',' })
	words = slices.DeleteFunc(words, func(word string) bool { return strings.Trim(word, "0123456789:;.()") == "" })
	return strings.Join(words, " ")
}

// gateFaults holds a checklist to the gates that were asked for. A proof is
// asked of a tick in any document, but only the checklist must be finished.
func (v *verifier) gateFaults(t *docs.Text) []fault {
	if !v.requires(gateChecklist) && !v.requires(gateProofs) {
		return nil
	}

	var faults []fault
	for _, item := range t.Items() {
		f := Finding{File: t.Doc.Path, Line: item.FileLine, Hint: "scribe doc check " + item.ID + " --proof TEXT"}
		if item.ID == "" || t.Doc.Type != docs.Checklist {
			f.Hint = "scribe doc checklist " + t.Doc.Key
		}

		switch {
		case !item.Checked && v.requires(gateChecklist) && t.Doc.Type == docs.Checklist:
			f.Code = "ITEM_UNFINISHED"
			f.Message = "this item is not done: " + item.Label
		case item.Checked && item.Proof == "" && v.requires(gateProofs):
			f.Code = "PROOF_MISSING"
			f.Message = "this item is ticked without a proof: " + item.Label
		default:
			continue
		}
		faults = append(faults, fault{f, f.Message})
	}
	return faults
}
