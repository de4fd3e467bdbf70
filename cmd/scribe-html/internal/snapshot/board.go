package snapshot

import (
	"scribe/cmd/internal/checklist"
	"scribe/cmd/internal/claims"
	"scribe/cmd/internal/evidence"
	"scribe/cmd/scribe-html/internal/shown"
	"scribe/store/docs"
	"scribe/store/health"
)

// The states of an Item.
const (
	Waiting  shown.Text = "waiting"
	Ready    shown.Text = "ready"
	Done     shown.Text = "done"
	Template shown.Text = "template" // It is open, and as the template wrote it.
)

// Item is an item of a checklist.
type Item struct {
	ID       shown.Text   `json:"id,omitempty"`
	Text     shown.Text   `json:"text"`
	Phase    shown.Text   `json:"phase,omitempty"`
	State    shown.Text   `json:"state"`
	WaitsFor []shown.Text `json:"waitsFor,omitempty"` // The IDs of other items.
	Holder   shown.Text   `json:"holder,omitempty"`   // The agent that has claimed it.
	Proof    shown.Text   `json:"proof,omitempty"`
	Evidence *Evidence    `json:"evidence,omitempty"`
}

// Evidence is what stands behind a tick or a command.
type Evidence struct {
	State   shown.Text `json:"state"`
	Words   shown.Text `json:"words"`
	Command shown.Text `json:"command,omitempty"`
	Run     shown.Text `json:"run,omitempty"` // The ID of the entry of the run that decides.
}

// Command is a command that was run.
type Command struct {
	Evidence
	Project shown.Text `json:"project"` // That of the run that decides.
}

func (r *reader) evidenceOf(backing evidence.Backing) *Evidence {
	r.runs[backing.RunID] = true
	return &Evidence{
		State:   shown.Text(backing.State),
		Words:   shown.Text(backing.State.Words()),
		Command: shown.Text(backing.Command),
		Run:     shown.Text(backing.RunID),
	}
}

func (r *reader) commandsOf(list []evidence.Command) (commands []Command) {
	for _, c := range list {
		backing := evidence.Backing{State: c.State, Command: c.Name, RunID: c.Run.ID}
		commands = append(commands, Command{Evidence: *r.evidenceOf(backing), Project: r.slugOf(c.Run.Project)})
	}
	return commands
}

func (r *reader) readCommands() error {
	if r.options.Project == "" {
		r.snapshot.Commands = r.commandsOf(r.ledger.Commands())
		return nil
	}

	summary, err := evidence.Summarize(r.Record, r.projects[0])
	r.snapshot.Commands = r.commandsOf(summary.Commands)
	return err
}

func (r *reader) addChecklist(project *Project, library docs.Library) error {
	counted, err := health.ReadChecklist(library)
	if err != nil {
		return err
	}
	if counted.Damage != "" {
		project.Damage = shown.Text(counted.Damage)
		r.notice("%s", counted.Damage)
	}

	project.Done = counted.Done
	project.Total = counted.Total
	titles := map[string]string{}
	for _, phase := range counted.Phases {
		titles[phase.ID] = phase.Title
		project.Phases = append(project.Phases, Phase{Title: shown.Text(phase.Title), Done: phase.Done, Total: phase.Total})
	}

	board := claims.Board{Record: r.Record, Project: library.Project, Now: r.options.Now, ReadOnly: true, Warn: r.notice}
	work, err := board.Look()
	if err != nil {
		return err
	}
	for _, problem := range work.Agenda.Problems {
		r.notice("%s: %s", checklist.File(library.Project), problem)
	}

	holders := map[int]string{} // By the item's line.
	for _, taken := range work.Others {
		holders[taken.Item.Line] = taken.Claim.Agent
	}
	for _, it := range work.Agenda.Items {
		item := r.itemOf(it)
		item.Phase = shown.Text(titles[it.Section])
		item.Holder = shown.Text(holders[it.Line])
		project.Items = append(project.Items, item)
	}
	return nil
}

func (r *reader) itemOf(it checklist.Item) Item {
	item := Item{ID: shown.Text(it.ID), Text: shown.Text(it.Label), Proof: shown.Text(it.Proof)}

	switch {
	case it.Checked:
		item.State = Done
		item.Evidence = r.evidenceOf(r.ledger.Judge(it.Proof))
	case it.IsReady():
		item.State = Ready
	case len(it.WaitsFor) > 0:
		item.State = Waiting
		item.WaitsFor = shown.All(it.WaitsFor)
	default:
		item.State = Template
	}
	return item
}
