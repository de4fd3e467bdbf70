package checklist

import (
	"testing"

	"scribe/store/docs"
	"scribe/store/health"
)

func TestTheNextStep(t *testing.T) {
	blank := health.Docs{Unfinished: []string{docs.Architecture}, Current: map[string]string{docs.Architecture: "hash"}}
	minor := []health.Bug{{ID: "minor"}}
	urgent := []health.Bug{{ID: "minor"}, {ID: "b", Severity: "High"}}

	for _, c := range []struct {
		name string
		in   Situation
		want Task
		bug  string
	}{
		{name: "an urgent bug", in: Situation{Bugs: urgent, Free: 1}, want: FixBug, bug: "b"},
		{name: "an item before all else", in: Situation{Plans: blank, Bugs: minor, HasHandOff: true, Free: 1}, want: DoItem},
		{name: "a hand-off", in: Situation{Plans: blank, Bugs: minor, HasHandOff: true}, want: FollowHandOff},
		{name: "a minor bug", in: Situation{Bugs: minor, Open: 1}, want: FixBug, bug: "minor"},
		{name: "all is claimed", in: Situation{Plans: blank, Open: 1}, want: AwaitOthers},
		{name: "a blank guide", in: Situation{Plans: blank, Total: 9}, want: StateProblem},
		{name: "no guide", in: Situation{Plans: health.Docs{Unfinished: blank.Unfinished}}, want: PlanWork},
		{name: "drift", in: Situation{Plans: health.Docs{DriftDays: new(7.0)}, Total: 1, Done: 1}, want: UpdatePlans},
		{name: "only the template is left", in: Situation{Total: 10, Done: 1}, want: PlanWork},
		{name: "all done", in: Situation{Plans: blank, Total: 1, Done: 1}, want: CloseProject},
		{name: "closed", in: Situation{Status: "complete", Total: 1, Done: 1}, want: PlanWork},
	} {
		if next := c.in.Next(); next.Task != c.want || next.Bug.ID != c.bug {
			t.Errorf("%s gives %+v", c.name, next)
		}
	}
}
