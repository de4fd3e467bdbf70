package snapshot

import (
	"slices"

	"scribe/cmd/internal/evidence"
	"scribe/cmd/scribe-html/internal/shown"
	"scribe/store"
	"scribe/store/audit"
)

// Branch is what the work tree adds to the record since a merge base. Its
// entries are those of the timeline that are marked as added.
type Branch struct {
	Base    shown.Text `json:"base"` // As it was named.
	Commit  shown.Text `json:"commit"`
	Entries int        `json:"entries"`
	Lost    int        `json:"lost"` // Entries that are gone or changed without a tombstone.

	Commands   []Command    `json:"commands,omitempty"`
	Ticks      []Tick       `json:"ticks,omitempty"`
	Claims     []shown.Text `json:"claims,omitempty"` // The IDs of the entries of success that name no run.
	Sections   []Section    `json:"sections,omitempty"`
	Tombstones []Tombstone  `json:"tombstones,omitempty"`
	Findings   []Finding    `json:"findings,omitempty"`
}

// Tick is an item that the branch has ticked.
type Tick struct {
	Item
	Project shown.Text `json:"project"`
}

// Section is a part of a document that the branch has added, changed or removed.
type Section struct {
	Project shown.Text `json:"project"`
	File    shown.Text `json:"file"`
	ID      shown.Text `json:"id,omitempty"`
	Heading shown.Text `json:"heading"`
	Change  shown.Text `json:"change"`
}

// Tombstone is something that the branch has removed on purpose.
type Tombstone struct {
	Kind    shown.Text `json:"kind"`
	Entry   shown.Text `json:"entry,omitempty"`
	Project shown.Text `json:"project,omitempty"`
	Agent   shown.Text `json:"agent,omitempty"`
	Reason  shown.Text `json:"reason,omitempty"`
}

// Finding is something that a reviewer should look at.
type Finding struct {
	File    shown.Text `json:"file"`
	Line    int        `json:"line,omitempty"`
	Message shown.Text `json:"message"`
}

func (r *reader) readBranch() error {
	if r.options.Base == "" {
		return nil
	}

	report, err := r.report()
	if err != nil {
		return err
	}
	summary, err := evidence.OfBranch(r.Record, report)
	if err != nil {
		return err
	}

	branch := &Branch{
		Base:     shown.Text(r.options.Base),
		Commit:   shown.Text(report.Base),
		Entries:  len(report.Entries),
		Lost:     report.Lost,
		Commands: r.commandsOf(summary.Commands),
	}
	for _, located := range report.Entries {
		r.added[located.ID] = true
	}
	for _, claim := range summary.Claims {
		branch.Claims = append(branch.Claims, shown.Text(claim.ID))
	}

	r.addChanges(branch, report)
	branch.addWarnings(report)
	r.snapshot.Adds = branch
	return nil
}

// report returns that of "scribe report", for the projects of the snapshot.
func (r *reader) report() (audit.Report, error) {
	auditor, err := audit.New(r.Workspace, r.Settings)
	if err != nil {
		return audit.Report{}, err
	}
	defer auditor.Close()

	report, err := auditor.Report(r.options.Base)
	report.Entries = slices.DeleteFunc(report.Entries, func(l audit.Located) bool { return !r.covers(l.Project) })
	report.Ticks = slices.DeleteFunc(report.Ticks, func(t audit.Tick) bool { return !r.covers(t.Project) })
	report.Sections = slices.DeleteFunc(report.Sections, func(s audit.SectionChange) bool { return !r.covers(s.Project) })
	report.Tombstones = slices.DeleteFunc(report.Tombstones, func(t store.Tombstone) bool { return t.Project != "" && !r.covers(t.Project) })
	return report, err
}

func (r *reader) addChanges(branch *Branch, report audit.Report) {
	for _, tick := range report.Ticks {
		item := Item{
			ID:       shown.Text(tick.ID),
			Text:     shown.Text(tick.Text),
			State:    Done,
			Proof:    shown.Text(tick.Proof),
			Evidence: r.evidenceOf(r.ledger.Judge(tick.Proof)),
		}
		branch.Ticks = append(branch.Ticks, Tick{Item: item, Project: r.slugOf(tick.Project)})
	}

	for _, section := range report.Sections {
		branch.Sections = append(branch.Sections, Section{
			Project: r.slugOf(section.Project),
			File:    shown.Text(section.File),
			ID:      shown.Text(section.Section),
			Heading: shown.Text(section.Heading),
			Change:  shown.Text(section.Change),
		})
	}
}

func (b *Branch) addWarnings(report audit.Report) {
	for _, t := range report.Tombstones {
		b.Tombstones = append(b.Tombstones, Tombstone{
			Kind:    shown.Text(t.Kind),
			Entry:   shown.Text(t.Entry),
			Project: shown.Text(t.Project),
			Agent:   shown.Text(t.Agent),
			Reason:  shown.Text(t.Reason),
		})
	}

	for _, notice := range report.Notices {
		b.Findings = append(b.Findings, Finding{File: shown.Text(notice.File), Line: notice.Line, Message: shown.Text(notice.Message)})
	}
}
