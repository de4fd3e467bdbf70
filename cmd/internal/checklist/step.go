package checklist

import (
	"slices"
	"strings"

	"scribe/store/docs"
	"scribe/store/health"
)

// Task is a kind of work that may come next.
type Task int

// The tasks.
const (
	PlanWork      Task = iota // Nothing is left to do, so plan more.
	FixBug                    // Step.Bug.
	DoItem                    // The first item that is free.
	FollowHandOff             // The hand-off of this branch.
	AwaitOthers               // Each open item is claimed, or waits for one that is.
	StateProblem              // In the architecture guide.
	UpdatePlans               // They are behind the log.
	CloseProject              // Every item is ticked.
)

// Step is the next thing to do in a project.
type Step struct {
	Task Task
	Bug  health.Bug
}

// Situation is what the next step depends on.
type Situation struct {
	Status     string
	Plans      health.Docs
	Bugs       []health.Bug // The open ones.
	HasHandOff bool

	// The numbers of items. Open counts none that is only the template's.
	Total, Done, Open, Free int
}

// daysBehind is how far the log may run ahead of the plans.
const daysBehind = 7

// Next chooses the next thing to do.
func (s Situation) Next() Step {
	if urgent := slices.IndexFunc(s.Bugs, isUrgent); urgent >= 0 {
		return Step{Task: FixBug, Bug: s.Bugs[urgent]}
	}

	hasBlankGuide := slices.Contains(s.Plans.Unfinished, docs.Architecture) && s.Plans.Current[docs.Architecture] != ""
	switch {
	case s.Free > 0:
		return Step{Task: DoItem}
	case s.HasHandOff:
		return Step{Task: FollowHandOff}
	case len(s.Bugs) > 0:
		return Step{Task: FixBug, Bug: s.Bugs[0]}
	case s.Open > 0:
		return Step{Task: AwaitOthers}
	case hasBlankGuide && s.Done == 0:
		return Step{Task: StateProblem}
	case s.Plans.DriftDays != nil && *s.Plans.DriftDays >= daysBehind:
		return Step{Task: UpdatePlans}
	case s.Total > 0 && s.Done == s.Total && s.Status != "complete":
		return Step{Task: CloseProject}
	}

	return Step{Task: PlanWork}
}

func isUrgent(b health.Bug) bool {
	return strings.EqualFold(b.Severity, "critical") || strings.EqualFold(b.Severity, "high")
}
