package health

import (
	"slices"
	"strings"

	"scribe/store/docs"
)

// Task is a kind of work that may come next.
type Task int

// The tasks.
const (
	PlanWork     Task = iota // Nothing is left to do, so plan more.
	FixBug                   // Next.Bug.
	StateProblem             // In the architecture guide.
	DoItem                   // Next.Item.
	UpdatePlans              // They are behind the log.
	CloseProject             // Every item is ticked.
)

// Next is the next thing to do in a project.
type Next struct {
	Task Task
	Bug  Bug
	Item Item
}

// NextOf chooses the next thing to do, from a project's status, documents,
// checklist and open bugs.
func NextOf(status string, plans Docs, checklist Checklist, bugs []Bug) Next {
	if urgent := slices.IndexFunc(bugs, isUrgent); urgent >= 0 {
		return Next{Task: FixBug, Bug: bugs[urgent]}
	}

	hasBlankGuide := slices.Contains(plans.Unfinished, docs.Architecture) && plans.Current[docs.Architecture] != ""
	switch {
	case hasBlankGuide && checklist.Done == 0:
		return Next{Task: StateProblem}
	case len(checklist.Open) > 0:
		return Next{Task: DoItem, Item: checklist.Open[0]}
	case len(bugs) > 0:
		return Next{Task: FixBug, Bug: bugs[0]}
	case plans.isBehind():
		return Next{Task: UpdatePlans}
	case checklist.Total > 0 && status != "complete":
		return Next{Task: CloseProject}
	}

	return Next{Task: PlanWork}
}

func isUrgent(b Bug) bool {
	return strings.EqualFold(b.Severity, "critical") || strings.EqualFold(b.Severity, "high")
}
