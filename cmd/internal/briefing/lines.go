package briefing

import (
	"slices"
	"strings"
	"time"

	"scribe/cmd/internal/checklist"
	"scribe/cmd/internal/claims"
	"scribe/cmd/internal/evidence"
	"scribe/cmd/internal/links"
	"scribe/cmd/internal/wording"
	"scribe/store/health"
	"scribe/store/logs"
)

func (w *writer) byline(e logs.Entry) string {
	return e.Time.In(w.Zone).Format(time.DateOnly) + " " + wording.OneLine(e.Agent, 24)
}

func (w *writer) handOffs() lines {
	return lines{count: len(w.HandOffs), at: func(i int) string {
		h := w.HandOffs[i]
		from := w.byline(h.Entry)
		if h.Branch != links.NoBranch {
			from += ", on " + wording.OneLine(h.Branch, 40)
		}

		if i > 0 {
			return wording.OneLine(h.Text, 200) + " (" + from + ")"
		}
		return wording.OneLine(h.Text, 1000) + " (" + from + ")"
	}}
}

func (w *writer) ready() lines {
	ready := w.Work.Free
	if w.Work.Own != nil {
		ready = slices.Concat([]checklist.Item{w.Work.Own.Item}, ready)
	}

	return lines{count: len(ready), at: func(i int) string {
		if i == 0 && w.Work.Own != nil {
			return itemLine(ready[i]) + ", which you have claimed"
		}
		return itemLine(ready[i])
	}}
}

func itemLine(it checklist.Item) string {
	if it.ID == "" {
		return wording.OneLine(it.Label, 110)
	}

	return wording.OneLine(it.Label, 110) + " (" + wording.OneLine(it.ID, 45) + ")"
}

func (w *writer) claims() lines {
	return linesOf(w.Work.Others, func(taken claims.Taken) string {
		if taken.Claim.Ticked {
			return itemLine(taken.Item) + ": ticked in another worktree"
		}
		return itemLine(taken.Item) + ": " + wording.OneLine(taken.Claim.Agent, 24)
	})
}

func (w *writer) bugs() lines {
	return linesOf(w.Bugs, func(bug health.Bug) string {
		return wording.OneLine(bug.Title, 110) + " (" + wording.OneLine(bug.ID, 40) + ")"
	})
}

func (w *writer) disagreements() lines {
	const mostRivals = 4

	return linesOf(w.Decisions.Disagreements, func(d links.Disagreement) string {
		var sides []string
		for _, rival := range d.Rivals[:min(len(d.Rivals), mostRivals)] {
			sides = append(sides, wording.OneLine(rival.Message, 100)+" ("+shortID(rival.ID)+")")
		}
		if len(d.Rivals) > mostRivals {
			sides = append(sides, wording.Count(len(d.Rivals)-mostRivals, "other"))
		}

		return shortID(d.Over.ID) + " is superseded by both " + strings.Join(sides, " and ")
	})
}

// evidence has the commands first, since they say whether the code works.
func (w *writer) evidence() lines {
	type fact struct {
		state evidence.State
		text  string
	}

	var facts []fact
	if w.Evidence.Problem != "" {
		facts = append(facts, fact{evidence.Unproven, w.Evidence.Problem})
	}
	for _, command := range w.Evidence.Commands {
		facts = append(facts, fact{command.State, command.Name})
	}
	for _, claim := range w.Evidence.Claims {
		facts = append(facts, fact{claim.State, claim.Message})
		w.shown[claim.ID] = true
	}
	for _, item := range w.Evidence.Items {
		facts = append(facts, fact{item.State, "[x] " + item.Text})
	}

	return linesOf(facts, func(f fact) string { return f.state.Words() + ": " + wording.OneLine(f.text, 100) })
}

func (w *writer) decisionLine(chain links.Chain, size int) string {
	e := chain.Entry
	text := wording.OneLine(e.Message, size)

	// The reason gets only the room that the decision itself leaves.
	const leastReason = 40
	if reasoning, _ := e.Meta.Reasoning(); reasoning.Why != "" && size-len(text) >= leastReason {
		text += " — why: " + wording.OneLine(reasoning.Why, size-len(text))
	}

	return text + " (" + shortID(e.ID) + ", " + w.byline(e) + ")"
}

// entryLine leaves out the words of a superseded entry, which a reader in a hurry would act on.
func (w *writer) entryLine(e logs.Entry) string {
	if successors := w.Graph.SupersededBy(e); len(successors) > 0 {
		return w.byline(e) + ": " + shortID(e.ID) + " is superseded by " + shortID(successors[0])
	}

	text := e.Message
	if reasoning, ok := e.Meta.Reasoning(); ok && reasoning.Why != "" {
		text = wording.OneLine(text, 90) + " — why: " + reasoning.Why
	}
	line := w.byline(e) + ": " + wording.OneLine(text, 170)

	if state, isOutdated := w.presentState(e); isOutdated {
		line += " (as it stands: " + state.Words() + ")"
	}

	return line
}

// presentState returns the state of a run's command, unless the entry says the same.
func (w *writer) presentState(e logs.Entry) (state evidence.State, isOutdated bool) {
	if !evidence.IsRun(e.Meta) {
		return "", false
	}

	var run evidence.Run
	run.Command, _ = e.Meta.Get("command")
	run.Folder, _ = e.Meta.Get("folder")
	for _, command := range w.Evidence.Commands {
		if command.Name == run.Name() {
			saysTheSame := (command.State == evidence.Passed && e.Status == "success") ||
				(command.State == evidence.Failed && e.Status == "error")
			return command.State, !saysTheSame
		}
	}

	return "", false
}

func shortID(id string) string {
	return wording.OneLine(links.Short(id), 8)
}
