package evidence

import (
	"slices"
	"time"

	"scribe/cmd/internal/links"
	"scribe/cmd/internal/record"
	"scribe/store"
	"scribe/store/audit"
	"scribe/store/docs"
	"scribe/store/logs"
	"scribe/store/projects"
)

// Summary is the state of a project's or a branch's evidence. Its lists are
// never nil, and have the most urgent first.
type Summary struct {
	Fingerprint string    `json:"fingerprint,omitempty"`
	Problem     string    `json:"problem,omitempty"` // Why scribe cannot vouch for any run.
	Commands    []Command `json:"commands"`          // Those that the project has run.
	Items       []Item    `json:"items"`             // The ticked ones of its checklist.
	Claims      []Claim   `json:"claims"`            // The newest first.
}

// Item is a ticked item.
type Item struct {
	ID    string `json:"id,omitempty"`
	Text  string `json:"text"`
	Proof string `json:"proof"`
	Backing
}

// Claim is an entry of success that names no run.
type Claim struct {
	ID      string    `json:"id"`
	Time    time.Time `json:"time"`
	Agent   string    `json:"agent"`
	Message string    `json:"message"` // Its start, with secrets masked.
	State   State     `json:"state"`   // Always Claimed.
}

// IsEmpty reports whether nothing was run, ticked or claimed.
func (s Summary) IsEmpty() bool {
	return len(s.Commands) == 0 && len(s.Items) == 0 && len(s.Claims) == 0
}

// DropSuperseded leaves out the claims that a later entry has taken back. A run
// counts even if it is superseded, since no words change how it ended.
func (s *Summary) DropSuperseded(graph *links.Graph) {
	s.Claims = slices.DeleteFunc(s.Claims, func(c Claim) bool { return graph.IsSuperseded(logs.Entry{ID: c.ID}) })
}

// Summarize returns the state of a project's evidence for the work tree. Of the
// claims it has the latest few since the project's last run.
func Summarize(r record.Record, p *projects.Project) (Summary, error) {
	ledger, err := Read(r)
	if err != nil {
		return Summary{}, err
	}
	summary := ledger.emptySummary()

	hasRun := map[string]bool{}
	var lastRun time.Time
	for _, run := range ledger.runs {
		if run.Project == p.Name {
			hasRun[run.Name()] = true
			lastRun = run.Time
		}
	}
	summary.Commands = slices.DeleteFunc(ledger.Commands(), func(c Command) bool { return !hasRun[c.Name] })

	if summary.Items, err = ledger.items(r.Library(p)); err != nil {
		return Summary{}, err
	}
	summary.Claims, err = ledger.claims(r, p, lastRun)
	return summary, err
}

// OfBranch returns the state of what a branch has run, ticked and claimed, in
// all projects. It also has any other command that ran on this code.
func OfBranch(r record.Record, branch audit.Report) (Summary, error) {
	ledger, err := Read(r)
	if err != nil {
		return Summary{}, err
	}
	summary := ledger.emptySummary()

	hasRun := map[string]bool{}
	for _, located := range branch.Entries {
		if run, isRun := runOf(located.Entry); isRun {
			hasRun[run.Name()] = true
		} else if located.Status == "success" && ledger.JudgeEntry(located.Entry).State == Claimed {
			summary.Claims = append(summary.Claims, claimOf(located.Entry))
		}
	}
	for _, command := range ledger.Commands() {
		if hasRun[command.Name] || command.State == Passed || command.State == Failed {
			summary.Commands = append(summary.Commands, command)
		}
	}

	for _, tick := range branch.Ticks {
		summary.Items = append(summary.Items, Item{ID: tick.ID, Text: tick.Text, Proof: tick.Proof, Backing: ledger.Judge(tick.Proof)})
	}
	sortItems(summary.Items)
	return summary, nil
}

func (l *Ledger) emptySummary() Summary {
	summary := Summary{Fingerprint: l.Fingerprint, Commands: []Command{}, Items: []Item{}, Claims: []Claim{}}
	if l.Problem != nil {
		summary.Problem = l.Problem.Error()
	}
	return summary
}

func sortItems(items []Item) {
	slices.SortStableFunc(items, func(a, b Item) int { return byUrgency(a.State, b.State) })
}

func (l *Ledger) items(library docs.Library) ([]Item, error) {
	items := []Item{}
	core := library.Core()
	checklist, err := library.Read(core[slices.IndexFunc(core, func(d docs.Doc) bool { return d.Type == docs.Checklist })])
	if store.IsMissing(err) {
		return items, nil
	}
	if err != nil {
		return nil, err
	}

	for _, it := range checklist.Items() {
		if it.Checked {
			items = append(items, Item{ID: it.ID, Text: it.Label, Proof: it.Proof, Backing: l.Judge(it.Proof)})
		}
	}
	sortItems(items)
	return items, nil
}

func (l *Ledger) claims(r record.Record, p *projects.Project, since time.Time) ([]Claim, error) {
	const (
		mostRead   = 20
		mostListed = 3
	)

	entries, _, err := r.Latest(p, logs.Filter{Statuses: []string{"success"}, Since: since}, mostRead)
	claims := []Claim{}
	for _, e := range entries {
		if _, isRun := runOf(e); isRun || len(claims) == mostListed {
			break
		}
		if l.JudgeEntry(e).State == Claimed {
			claims = append(claims, claimOf(e))
		}
	}
	return claims, err
}

func claimOf(e logs.Entry) Claim {
	const longest = 300

	e = e.Masked()
	return Claim{ID: e.ID, Time: e.Time, Agent: e.Agent, Message: clip(e.Message, longest), State: Claimed}
}

// JudgeEntry is Judge for an entry, which may be a run or name one.
func (l *Ledger) JudgeEntry(e logs.Entry) Backing {
	return l.Judge(e.ID + " " + e.Text())
}
