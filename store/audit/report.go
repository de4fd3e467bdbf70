package audit

import (
	"bytes"
	"cmp"
	"slices"
	"time"

	"scribe/markdown"
	"scribe/store"
	"scribe/store/docs"
	"scribe/store/logs"
	"scribe/store/text"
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

	Notices []Finding // As in a Verdict.
	Removed int       // The entries of the base that are gone, each with a tombstone.
	Lost    int       // Those that are gone or changed without one. Verify fails on them.
}

// Report compares the work tree with the commit at which it parted from a revision.
func (a *Auditor) Report(revision string) (Report, error) {
	v := &verifier{Auditor: a, options: Options{Base: revision}}
	if revision == "" {
		return Report{}, store.Invalid("%q is not a revision", revision)
	}
	if err := v.findBase(); err != nil {
		return Report{}, err
	}

	c, err := a.toWorkTree(v.verdict.Base)
	if err != nil {
		return Report{}, err
	}
	spans, err := a.spans(c)
	if err != nil {
		return Report{}, a.orFailure(err)
	}

	r := Report{Base: v.verdict.Base, Ticks: []Tick{}, Sections: []SectionChange{}, Notices: []Finding{}}
	err = r.fill(spans[0], v.baseTime)
	r.mask()
	return r, a.orFailure(err)
}

// mask hides the secrets in what the report quotes from documents, since it is
// made to be posted. Its entries are as they were logged.
func (r *Report) mask() {
	for i := range r.Ticks {
		r.Ticks[i].Text = text.MaskSecrets(r.Ticks[i].Text)
		r.Ticks[i].Proof = text.MaskSecrets(r.Ticks[i].Proof)
	}
	for i := range r.Sections {
		r.Sections[i].Section = text.MaskSecrets(r.Sections[i].Section)
		r.Sections[i].Heading = text.MaskSecrets(r.Sections[i].Heading)
	}
	for i := range r.Notices {
		r.Notices[i].Message = text.MaskSecrets(r.Notices[i].Message)
	}
}

func (r *Report) fill(s span, baseTime time.Time) error {
	p, err := prove(s, shortHash(r.Base), true)
	if err != nil {
		return err
	}
	r.Tombstones = maskTombstones(p.tombstones)
	r.Removed = len(p.removed)
	r.Lost = len(p.lost)

	added, err := s.added(true)
	if err != nil {
		return err
	}
	notices, err := p.allNotices(added, baseTime)
	if err != nil {
		return err
	}
	r.Notices = append(r.Notices, notices...)
	r.Entries = slices.DeleteFunc(added, func(l Located) bool { return l.Log.Type == logs.DocUpdates })

	for _, file := range s.changed {
		library, d, isDocument := s.to.documentOf(file)
		if !isDocument || d.Type == docs.Index {
			continue
		}
		if err := r.compare(s, library.Project.Name, d); err != nil {
			return err
		}
	}
	return nil
}

func (r *Report) compare(s span, project string, d docs.Doc) error {
	before, err := parseIn(s.from, d)
	if err != nil {
		return err
	}
	after, err := parseIn(s.to, d)
	if err != nil {
		return err
	}

	for _, item := range newlyTicked(before, after) {
		r.Ticks = append(r.Ticks, Tick{Project: project, File: d.Path, Line: item.FileLine, ID: item.ID, Text: item.Label, Proof: item.Proof})
	}

	add := func(section, heading, change string) {
		r.Sections = append(r.Sections, SectionChange{Project: project, File: d.Path, Section: section, Heading: heading, Change: change})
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

func parseIn(r *record, d docs.Doc) (*markdown.Document, error) {
	content, err := r.read(d.Path)
	if err != nil {
		return nil, err
	}

	parsed, err := markdown.Parse(bytes.ReplaceAll(content, []byte("\r\n"), []byte("\n")))
	if err != nil {
		return nil, docs.Explain(d, err)
	}
	return parsed, nil
}

func newlyTicked(before, after *markdown.Document) []markdown.Item {
	identity := func(item markdown.Item) string { return cmp.Or(item.ID, item.Section+"\n"+item.Label) }
	wasDone := map[string]bool{}
	for _, item := range before.Items() {
		wasDone[identity(item)] = item.Checked
	}

	return slices.DeleteFunc(slices.Clone(after.Items()), func(item markdown.Item) bool { return !item.Checked || wasDone[identity(item)] })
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
