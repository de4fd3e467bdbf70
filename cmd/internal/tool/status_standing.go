package tool

import (
	"sync"
	"time"

	"scribe/cmd/internal/claims"
	"scribe/cmd/internal/evidence"
	"scribe/cmd/internal/links"
	"scribe/store/health"
	"scribe/store/logs"
	"scribe/store/projects"
)

// standing is what status and prime both read.
type standing struct {
	project   Project
	checklist health.Checklist
	work      claims.Work
	bugs      []health.Bug
	handOffs  []links.HandOff
	graph     *links.Graph
	evidence  evidence.Summary
}

// standing reads how a project stands, for a request that names an agent or none.
func (c *call) standing(p *projects.Project, agent string) (s standing, err error) {
	// The evidence takes longest, so it is read meanwhile.
	opened := c.opened()
	summarize := sync.OnceValues(func() (summary evidence.Summary, err error) {
		err = Guard(c.tool.Name, func() (err error) {
			summary, err = evidence.Summarize(opened, p)
			return err
		})
		return summary, err
	})
	var meanwhile sync.WaitGroup
	meanwhile.Go(func() { _, _ = summarize() }) // The second call, below, returns the same.
	defer meanwhile.Wait()

	library := c.library(p)
	if s.project, err = c.describe(p); err != nil {
		return s, err
	}
	if s.checklist, err = health.ReadChecklist(library); err != nil {
		return s, err
	}
	if s.work, err = c.board(p, agent).Look(); err != nil {
		return s, err
	}

	if s.bugs, err = health.OpenBugs(library); err != nil {
		return s, err
	}
	if s.handOffs, err = c.handOffs(p); err != nil {
		return s, err
	}
	if s.graph, err = c.links(); err != nil {
		return s, err
	}
	if s.evidence, err = summarize(); err != nil {
		return s, err
	}
	s.evidence.DropSuperseded(s.graph)

	oversized, err := library.Oversized()
	for _, fault := range oversized {
		c.warn("%v", fault)
	}
	c.warnOfAgenda(p, s.work.Agenda)

	return s, err
}

// handOffs returns those that stand on this branch, the one to lead with first.
func (c *call) handOffs(p *projects.Project) ([]links.HandOff, error) {
	return links.HandOffs(c.workspace, c.library(p).Logs, c.registry.Branch())
}

// HandOff is what someone said should be done next.
type HandOff struct {
	Text   string    `json:"text"`
	Branch string    `json:"branch"` // That it was left on.
	Agent  string    `json:"agent"`
	Time   time.Time `json:"time"`
	ID     string    `json:"id"` // Of its entry.
}

func handOffsOf(standing []links.HandOff) []HandOff {
	const most = 3

	var list []HandOff
	for _, h := range standing[:min(len(standing), most)] {
		list = append(list, HandOff{
			Text:   shortText(h.Text),
			Branch: oneLine(h.Branch, 100),
			Agent:  oneLine(h.Entry.Agent, 100),
			Time:   h.Entry.Time.UTC(),
			ID:     h.Entry.ID,
		})
	}

	return list
}

// OpenDisagreement is a decision that was replaced in several ways, all of which stand.
type OpenDisagreement struct {
	Over   Entry   `json:"over"`
	Rivals []Entry `json:"rivals"`
}

// openDisagreements reads the decisions only if some entry replaces another.
func (c *call) openDisagreements(p *projects.Project, graph *links.Graph) ([]OpenDisagreement, error) {
	list := []OpenDisagreement{}
	if graph == nil {
		return list, nil
	}

	shown := func(e logs.Entry) Entry { return summarized(e.Masked()).linked(graph) }
	decisions, err := graph.Decisions(c.workspace, c.library(p).Logs)
	for _, d := range decisions.Disagreements {
		open := OpenDisagreement{Over: shown(d.Over)}
		for _, rival := range d.Rivals {
			open.Rivals = append(open.Rivals, shown(rival))
		}
		list = append(list, open)
	}

	return list, err
}
