package tool

import (
	"os"
	"time"

	"scribe/cmd/internal/checklist"
	"scribe/cmd/internal/claims"
	"scribe/store"
	"scribe/store/projects"
	"scribe/store/text"
)

// NextRequest asks for the items that are ready, or takes or gives back one.
type NextRequest struct {
	Scoped
	Claim   bool `json:"claim" doc:"Take the first free one"`
	Release bool `json:"release" doc:"Give it back"`
}

// NextResult is what can be worked on. After a claim, Items has that one item,
// or none if none was free; after a release it has none.
type NextResult struct {
	Reply
	Worklist
	HandOffs []HandOff  `json:"hand_offs,omitempty"`
	Released []NextItem `json:"released,omitempty"`

	Asked NextRequest `json:"-"`
	Now   time.Time   `json:"-"`
}

// Worklist is the open items of a checklist, as one agent finds them.
type Worklist struct {
	Items    []NextItem    `json:"items"` // Those that are ready: the agent's own, then the free ones.
	Omitted  int           `json:"omitted,omitempty"`
	Claims   []ClaimedItem `json:"claims,omitempty"` // Those of other agents.
	Waiting  int           `json:"waiting_items,omitempty"`
	Template int           `json:"template_items,omitempty"`
}

// NextItem is an item that can be worked on.
type NextItem struct {
	ID        string `json:"id"`
	Text      string `json:"text"`
	Section   string `json:"section,omitempty"`
	ClaimedBy string `json:"claimed_by,omitempty"`
}

// ClaimedItem is an item that another agent holds, or has ticked in another worktree.
type ClaimedItem struct {
	ID       string    `json:"id"`
	Text     string    `json:"text"`
	Agent    string    `json:"agent"`
	Since    time.Time `json:"since"`
	Worktree string    `json:"worktree" compact:"-"`
	TickedIn string    `json:"ticked_in,omitempty"`
}

func next(c *call, r *NextRequest) (*NextResult, error) {
	if r.Claim && r.Release {
		return nil, store.Invalid("ask for a claim or a release, not both")
	}
	if (r.Claim || r.Release) && c.session.ReadOnly {
		return nil, store.Errorf("READ_ONLY", "a claim can be neither taken nor given back, since this server is read-only").
			WithHint("without claim and release, next lists the items")
	}
	p, err := c.project()
	if err != nil {
		return nil, err
	}

	result := &NextResult{Worklist: Worklist{Items: []NextItem{}}, Asked: *r, Now: c.now}
	board := c.board(p, r.Agent)
	switch {
	case r.Claim:
		result.Worklist, err = c.claim(board)
	case r.Release:
		result.Released, err = release(board)
	default:
		result.Worklist, result.HandOffs, err = c.listNext(board)
	}

	return result, err
}

// board returns a project's claims, for a request that names an agent or none.
func (c *call) board(p *projects.Project, named string) claims.Board {
	caller := claims.Holder{Agent: text.Composed(c.agent(p))}

	// A name that was not given may be that of many. So may a client's, which all its sessions have.
	switch {
	case c.session.Server && (named == "" || claims.IsClient(named)):
		caller.OnlyIn = c.workspace.Root()
		caller.Process = os.Getpid()
	case c.common.Agent == "" || claims.IsClient(c.common.Agent):
		caller.OnlyIn = c.workspace.Root()
	}

	return claims.Board{Record: c.opened(), Project: p, Caller: caller, Now: c.now, ReadOnly: c.session.ReadOnly, Warn: c.warn}
}

func (c *call) listNext(board claims.Board) (Worklist, []HandOff, error) {
	defer c.summarizeLogs()()

	work, err := board.Look()
	if err != nil {
		return Worklist{}, nil, err
	}
	c.warnOfAgenda(board.Project, work.Agenda)

	handOffs, err := c.handOffs(board.Project)

	return c.worklist(work), handOffsOf(handOffs), err
}

func (c *call) claim(board claims.Board) (Worklist, error) {
	work, wasHeld, err := board.Claim()
	if err != nil {
		return Worklist{}, err
	}
	c.warnOfAgenda(board.Project, work.Agenda)

	list := c.worklist(work)
	if work.Own == nil {
		return list, nil // It says why nothing is free.
	}
	if wasHeld && board.Caller.OnlyIn != "" && !c.session.Server {
		c.warn("this claim was already held under the name %s, which others in this worktree may share; "+
			"if it is not yours, ask again with --agent NAME, a name of your own", board.Caller.Agent)
	}

	return Worklist{Items: list.Items[:1]}, nil
}

func release(board claims.Board) ([]NextItem, error) {
	released, err := board.Release()

	var items []NextItem
	for _, claim := range released {
		items = append(items, NextItem{ID: claim.ID, Text: shortText(claim.Text)})
	}

	return items, err
}

func (c *call) worklist(work claims.Work) Worklist {
	list := Worklist{Items: []NextItem{}, Waiting: len(work.Agenda.Waiting()), Template: len(work.Agenda.Untouched())}
	if work.Own != nil {
		own := nextItem(work.Own.Item)
		own.ClaimedBy = work.Own.Claim.Agent
		list.Items = append(list.Items, own)
	}

	// This leaves a reply of 35,000 characters room for the rest.
	const listBytes, keyBytes = 12_000, 150
	room := c.room(listBytes)
	for _, it := range work.Free {
		if item := nextItem(it); room.take(len(item.ID) + len(item.Text) + len(item.Section) + keyBytes) {
			list.Items = append(list.Items, item)
		} else {
			list.Omitted++
		}
	}

	room = c.room(listBytes)
	for _, taken := range work.Others {
		if item := claimedItem(taken); room.take(len(item.ID) + len(item.Text) + len(item.Agent) + 2*len(item.Worktree) + keyBytes) {
			list.Claims = append(list.Claims, item)
		}
	}

	return list
}

func nextItem(it checklist.Item) NextItem {
	return NextItem{ID: it.ID, Text: shortText(it.Label), Section: it.Section}
}

func claimedItem(taken claims.Taken) ClaimedItem {
	return ClaimedItem{
		ID:       taken.Item.ID,
		Text:     shortText(taken.Item.Label),
		Agent:    taken.Claim.Agent,
		Since:    taken.Claim.Since.UTC().Truncate(time.Second),
		Worktree: taken.Claim.Worktree,
		TickedIn: taken.Claim.TickedIn,
	}
}

// shortText is a user's text in a reply about many: masked, and cut if it is very long.
func shortText(written string) string {
	return Clip(text.MaskSecrets(written), 4000)
}

// warnOfAgenda names the first few things that are wrong with a checklist.
func (c *call) warnOfAgenda(p *projects.Project, agenda checklist.Agenda) {
	c.warnOfNeeds(checklist.File(p), agenda.Problems)
}

func (c *call) warnOfNeeds(file string, problems []string) {
	const mostNamed = 3
	for _, problem := range problems[:min(len(problems), mostNamed)] {
		c.warn("%s: %s", file, oneLine(problem, 300))
	}
	if len(problems) > mostNamed {
		c.warn("%s has %d more such problems", file, len(problems)-mostNamed)
	}
}
