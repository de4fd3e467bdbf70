package evidence

import (
	"slices"
	"time"

	"scribe/cmd/internal/record"
	"scribe/store"
	"scribe/store/docs"
	"scribe/store/logs"
	"scribe/store/projects"
	"scribe/store/text"
)

// Summary is the state of one project's evidence. Its lists are never nil, and
// have the most urgent first. Only Claims is bounded.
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

// Claim is an entry of success, since the project's last run, that names no run.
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

// Summarize returns the state of a project's evidence for the work tree.
func Summarize(r record.Record, p *projects.Project) (Summary, error) {
	ledger, err := Read(r)
	if err != nil {
		return Summary{}, err
	}
	summary := Summary{Fingerprint: ledger.Fingerprint}
	if ledger.Problem != nil {
		summary.Problem = ledger.Problem.Error()
	}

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
	slices.SortStableFunc(items, func(a, b Item) int { return byUrgency(a.State, b.State) })
	return items, nil
}

func (l *Ledger) claims(r record.Record, p *projects.Project, since time.Time) ([]Claim, error) {
	const (
		mostRead   = 20
		mostListed = 3
		longest    = 300
	)

	entries, _, err := r.Latest(p, logs.Filter{Statuses: []string{"success"}, Since: since}, mostRead)
	claims := []Claim{}
	for _, e := range entries {
		if _, isRun := runOf(e); isRun || len(claims) == mostListed {
			break
		}
		if l.JudgeEntry(e).State != Claimed {
			continue
		}

		message := text.MaskSecrets(e.Message)
		if letters := []rune(message); len(letters) > longest {
			message = string(letters[:longest]) + "…"
		}
		claims = append(claims, Claim{ID: e.ID, Time: e.Time, Agent: e.Agent, Message: message, State: Claimed})
	}
	return claims, err
}

// JudgeEntry is Judge for an entry, which may be a run or name one.
func (l *Ledger) JudgeEntry(e logs.Entry) Backing {
	return l.Judge(e.ID + " " + e.Text())
}
