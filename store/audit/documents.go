package audit

import (
	"errors"
	"slices"
	"strings"
	"unicode"

	"scribe/store"
	"scribe/store/docs"
	"scribe/store/logs"
)

func (v *verifier) checkDocuments(in state) error {
	done := map[string]bool{}
	for _, library := range v.libraries {
		list, err := library.List()
		if err != nil {
			return err
		}
		if checklist := library.Core()[2]; v.requires("checklist") && !in.Exists(checklist.Path) {
			v.add(
				Finding{
					Code:    "CHECKLIST_MISSING",
					File:    checklist.Path,
					Line:    1,
					Message: "the project has no checklist to hold to the gate",
					Hint:    "scribe template generate checklist",
				},
			)
		}
		for _, report := range docs.Reports(v.workspace) {
			list = append(list, library.Describe(report))
		}
		checker := &docs.LinkChecker{Library: library, Files: documents{in}, Anchors: v.anchors}
		for _, d := range list {
			if !done[d.Path] {
				done[d.Path] = true
				v.checked.Documents++
				for _, fault := range v.faultsOf(checker, documents{in}, d) {
					v.add(fault.Finding)
				}
			}
		}
	}
	return nil
}

// fault is a finding, and what it still is when its line has moved.
type fault struct {
	Finding
	identity string
}

func (v *verifier) faultsOf(checker *docs.LinkChecker, in documents, d docs.Doc) []fault {
	t, err := docs.ReadFrom(in, d)
	if store.IsMissing(err) {
		return nil
	}
	if err != nil {
		f := Finding{Code: "UNREADABLE_DOCUMENT", File: d.Path, Line: 1, Message: err.Error()}
		if known := (*store.Error)(nil); errors.As(err, &known) {
			f.Hint = known.Hint
		}
		return []fault{{f, f.Code}}
	}
	var faults []fault
	for _, problem := range t.Problems() {
		words := strings.FieldsFunc(problem.Message, func(r rune) bool { return unicode.IsSpace(r) || r == ',' })
		words = slices.DeleteFunc(words, func(word string) bool { return strings.Trim(word, "0123456789:;.()") == "" })
		faults = append(faults, fault{Finding{
			Code:    problem.Code,
			File:    d.Path,
			Line:    problem.Line,
			Message: problem.Message,
			Hint:    "",
		}, strings.Join(words, " ")})
	}
	for _, link := range checker.Check(t) {
		if message := link.Fault(); message != "" && d.Type != docs.Index { // The next report renews an index.
			faults = append(faults, fault{Finding{
				Code:    "BROKEN_LINK",
				File:    d.Path,
				Line:    link.FileLine,
				Message: message,
				Hint:    "",
			}, link.Target})
		}
	}
	return append(faults, v.gateFaults(t)...)
}

// gateFaults holds a checklist to the gates that were asked for. A proof is
// asked of a tick in any document, but only the checklist must be finished.
func (v *verifier) gateFaults(t *docs.Text) []fault {
	if !v.requires("checklist") && !v.requires("proofs") {
		return nil
	}
	var faults []fault
	for _, item := range t.Items() {
		f := Finding{File: t.Doc.Path, Line: item.FileLine, Hint: "scribe doc check " + item.ID + " --proof TEXT"}
		if item.ID == "" || t.Doc.Type != docs.Checklist {
			f.Hint = "scribe doc checklist " + t.Doc.Key
		}
		switch {
		case !item.Checked && v.requires("checklist") && t.Doc.Type == docs.Checklist:
			f.Code = "ITEM_UNFINISHED"
			f.Message = "this item is not done: " + item.Label
		case item.Checked && item.Proof == "" && v.requires("proofs"):
			f.Code = "PROOF_MISSING"
			f.Message = "this item is ticked without a proof: " + item.Label
		default:
			continue
		}
		faults = append(faults, fault{f, f.Message})
	}
	return faults
}

func (v *verifier) checkChangedDocument(s span, library docs.Library, d docs.Doc) {
	faultsIn := func(in state) []fault {
		return v.faultsOf(&docs.LinkChecker{Library: library, Files: documents{in}, Anchors: v.anchors}, documents{in}, d)
	}
	v.checked.Documents++
	now := faultsIn(s.to)
	if len(now) == 0 {
		return
	}
	old := map[string]int{}
	for _, f := range faultsIn(s.from) {
		old[f.identity]++
	}
	for _, f := range now {
		old[f.identity]--
		if old[f.identity] < 0 {
			v.add(f.Finding)
		}
	}
}

// requireEntry finds a change to the code that comes with no new entry.
func (v *verifier) requireEntry(s span) error {
	code := slices.IndexFunc(s.changed, func(file string) bool { return !v.isRecord(s.to, file) })
	if code < 0 {
		return nil
	}
	added, err := v.added(s, !v.options.Staged)
	if err == nil && !slices.ContainsFunc(added, func(l Located) bool { return l.Log.Type != logs.DocUpdates }) {
		v.add(Finding{
			Code:    "ENTRY_REQUIRED",
			File:    s.changed[code],
			Line:    1,
			Message: "files have changed since " + v.since + ", and the log has no new entry",
			Hint:    `scribe log append "what you changed, and why", then git add .scribe`,
		})
	}
	return err
}
