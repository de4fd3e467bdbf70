package audit

import (
	"cmp"
	"slices"
	"strings"

	"scribe/markdown"
	"scribe/store"
	"scribe/store/docs"
	"scribe/store/logs"
)

// Tick is a checklist item that a branch has ticked.
type Tick struct {
	Project string `json:"project"`
	File    string `json:"file"`
	Line    int    `json:"line"`
	ID      string `json:"id,omitempty"`
	Text    string `json:"text"`
	Proof   string `json:"proof"`
}

// SectionChange is a section that a branch has "added", "changed" or "removed".
type SectionChange struct {
	Project string `json:"project"`
	File    string `json:"file"`
	Section string `json:"section"`
	Heading string `json:"heading"`
	Change  string `json:"change"`
}

// Report is what the work tree adds to the record since a merge base.
type Report struct {
	Base       string
	Entries    []Located // The newest first, without those of the doc log.
	Ticks      []Tick
	Sections   []SectionChange
	Tombstones []store.Tombstone
}

// Report compares the work tree with the commit at which it parted from a revision.
func (a *Auditor) Report(revision string) (Report, error) {
	base, err := a.repo.MergeBase(revision, "HEAD")
	if err != nil {
		return Report{}, err
	}
	s, err := a.workSpan(base)
	if err != nil {
		return Report{}, err
	}
	v := &verifier{Auditor: a}
	if err := v.readStones(s); err != nil {
		return Report{}, err
	}
	r := Report{Base: base, Ticks: []Tick{}, Sections: []SectionChange{}, Tombstones: append([]store.Tombstone{}, v.newStones...)}
	if r.Entries, err = a.added(s, true); err != nil {
		return r, err
	}
	r.Entries = slices.DeleteFunc(r.Entries, func(l Located) bool { return l.Log.Type == logs.DocUpdates })
	for _, file := range s.changed {
		if library, d, isDoc := a.libraryOf(file); isDoc && d.Type != docs.Index {
			if err := r.compare(s, library.Project.Name, d); err != nil {
				return r, err
			}
		}
	}
	return r, nil
}

func (r *Report) compare(s span, project string, d docs.Doc) error {
	var versions [2]*markdown.Document
	for i, in := range []state{s.from, s.to} {
		content, err := readOrNone(in, d.Path)
		if err != nil {
			return err
		}
		if versions[i], err = markdown.Parse([]byte(strings.ReplaceAll(string(content), "\r\n", "\n"))); err != nil {
			return docs.Explain(d, err)
		}
	}
	before := versions[0]
	after := versions[1]
	identity := func(item markdown.Item) string { return cmp.Or(item.ID, item.Section+"\n"+item.Label) }
	wasDone := map[string]bool{}
	for _, item := range before.Items() {
		wasDone[identity(item)] = item.Checked
	}
	for _, item := range after.Items() {
		if item.Checked && !wasDone[identity(item)] {
			r.Ticks = append(r.Ticks, Tick{
				Project: project,
				File:    d.Path,
				Line:    item.FileLine,
				ID:      item.ID,
				Text:    item.Label,
				Proof:   item.Proof,
			})
		}
	}
	add := func(section, heading, change string) {
		r.Sections = append(r.Sections, SectionChange{
			Project: project,
			File:    d.Path,
			Section: section,
			Heading: heading,
			Change:  change,
		})
	}
	switch {
	case before.Body() == "" && after.Body() != "":
		add("", after.Title(), "added")
	case after.Body() == "" && before.Body() != "":
		add("", before.Title(), "removed")
	default:
		compareSections(before, after, add)
	}
	return nil
}

func compareSections(before, after *markdown.Document, add func(section, heading, change string)) {
	old := map[string]string{}
	for _, section := range docs.OwnTexts(before) {
		old[section.ID] = section.Text
	}
	for _, section := range docs.OwnTexts(after) {
		text, existed := old[section.ID]
		delete(old, section.ID)
		if !existed {
			add(section.ID, section.Heading, "added")
		} else if text != section.Text {
			add(section.ID, section.Heading, "changed")
		}
	}
	for _, section := range docs.OwnTexts(before) {
		if _, gone := old[section.ID]; gone {
			add(section.ID, section.Heading, "removed")
		}
	}
}
