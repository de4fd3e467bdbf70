package audit

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"scribe/markdown"
	"scribe/store"
	"scribe/store/docs"
	"scribe/store/internal/layout"
	"scribe/store/logs"
	"scribe/store/text"
)

// A notice is a Finding that fails nothing. It is of something that honest work
// also brings about, and that a reviewer should see all the same.

// noticeEntries lists the new entries that nothing vouches for, and those dated
// before an instant, which may be zero.
func noticeEntries(added []Located, since time.Time) []Finding {
	var notices []Finding
	for _, l := range slices.Backward(added) {
		notice := Finding{File: l.File, Line: l.LineNumber}
		if !l.IsSealed() {
			notice.Code = "ENTRY_WITHOUT_CHECKSUM"
			notice.Message = "the new entry " + l.ID + " has no checksum: it was written by hand, or by the Python Scribe"
			notices = append(notices, notice)
		}

		if l.Time.Before(since) {
			notice.Code = "ENTRY_BACKDATED"
			notice.Message = "the new entry " + l.ID + " is dated " + l.Time.Format(logs.TimeLayout) + ", before the base commit"
			notices = append(notices, notice)
		}
	}
	return notices
}

// noticeItems lists the open items that a span deletes.
func (p *proof) noticeItems() ([]Finding, error) {
	var notices []Finding
	for _, file := range p.changed {
		_, _, wasDocument := p.from.documentOf(file)
		places, deleted := p.placesOf(file)
		if !wasDocument || deleted || len(places) == 0 {
			continue
		}

		gone, err := deletedItems(p.from, file, p.to, places[0])
		if err != nil {
			return nil, err
		}
		for _, item := range gone {
			notices = append(notices, Finding{
				Code:    "ITEM_DELETED",
				File:    file,
				Line:    item.FileLine,
				Message: "this open item was deleted, not done: " + item.Label,
			})
		}
	}
	return notices, nil
}

func deletedItems(from *record, file string, to *record, place string) ([]markdown.Item, error) {
	old, err := itemsOf(from, file)
	old = slices.DeleteFunc(old, func(item markdown.Item) bool { return item.Checked })
	if err != nil || len(old) == 0 {
		return nil, err
	}
	now, err := itemsOf(to, place)
	if err != nil {
		return nil, err
	}

	// An item gets its ID at its first edit, and a formatter may rewrap its text.
	words := func(item markdown.Item) string { return strings.Join(strings.Fields(item.Label), " ") }
	present := map[string]bool{}
	for _, item := range now {
		present[item.ID] = true
		present[words(item)] = true
	}
	return slices.DeleteFunc(old, func(item markdown.Item) bool { return present[cmp.Or(item.ID, words(item))] }), nil
}

// itemsOf finds none in a document that cannot be parsed, which is a finding of its own.
func itemsOf(in *record, file string) ([]markdown.Item, error) {
	t, err := docs.ReadFrom(in.workspace, docs.Doc{Path: file})
	if store.CodeOf(err) == "OBJECT_MISSING" {
		return nil, err
	}
	if err != nil {
		return nil, nil
	}
	return slices.Clone(t.Items()), nil
}

// noticeUntracked lists the parts on disk that the next commit leaves out. An
// entry explains the commit that it comes with, and "git commit -a" adds no new file.
func (a *Auditor) noticeUntracked(index *record) ([]Finding, error) {
	var notices []Finding
	for _, log := range index.catalog.Logs {
		parts, err := a.workspace.Parts(log.Path)
		if err != nil {
			return nil, err
		}

		for _, part := range slices.DeleteFunc(parts, index.workspace.Exists) {
			content, _ := a.workspace.ReadFile(part) // It is named even so.
			notices = append(notices, Finding{
				Code:    "ENTRIES_UNTRACKED",
				File:    part,
				Line:    1,
				Message: "this commit leaves out " + describeEntries(content),
				Hint:    "git add " + layout.PartsDir(log.Path) + ", and commit again with --amend",
			})
		}
	}
	return notices, nil
}

// describeEntries counts the entries of a text, and quotes the first few.
func describeEntries(content []byte) string {
	const (
		mostQuoted = 3
		longest    = 60
	)

	entries := pending{}
	entries.collect(difference{own: content}, logs.Log{}, "")

	var quotes []string
	for _, l := range entries.inOrder()[:min(len(entries), mostQuoted)] {
		message := []rune(text.MaskSecrets(l.Message))
		quotes = append(quotes, `"`+string(message[:min(len(message), longest)])+`"`)
	}
	return strings.TrimSuffix(countEntries(len(entries))+": "+strings.Join(quotes, ", "), ": ")
}

// allNotices returns what a reviewer should see of a span that adds some entries.
func (p *proof) allNotices(added []Located, baseTime time.Time) ([]Finding, error) {
	items, err := p.noticeItems()
	return slices.Concat(p.notices, noticeEntries(added, baseTime), items), err
}
