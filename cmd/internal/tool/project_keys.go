package tool

import (
	"slices"
	"time"

	"scribe/store/logs"
	"scribe/store/projects"
)

// countEntries counts the entries of each of a project's logs, archives included.
// Those of its progress log are known.
func (c *call) countEntries(p *projects.Project, inProgressLog int) (map[string]int, error) {
	everything, err := logs.Filter{}.Compile()
	if err != nil {
		return nil, err
	}

	counts := map[string]int{logs.Progress: inProgressLog}
	for _, log := range c.library(p).Logs {
		if log.Type == logs.Progress || log.Type == logs.Global {
			continue
		}
		matches, err := logs.Query(c.workspace, logs.Set{log}, everything)
		if err != nil {
			c.warn("the entries of the %s log are not counted: %v", log.Type, err)
			continue
		}
		counts[log.Type] = matches.Total
		matches.Close()
	}
	return counts, nil
}

// recentProjects names a project, and after it the others whose files changed last.
func (c *call) recentProjects(first *projects.Project) []string {
	const most = 5
	all, err := c.registry.All()
	if err != nil {
		c.warn("the other projects are not listed: %v", err)
	}

	others := slices.DeleteFunc(all, func(p *projects.Project) bool { return p.Dir == first.Dir })
	changed := map[string]time.Time{}
	for _, p := range others {
		entries, _ := c.workspace.ReadDir(p.Dir) // A folder that cannot be read comes last.
		for _, entry := range entries {
			if info, err := entry.Info(); err == nil && info.ModTime().After(changed[p.Dir]) {
				changed[p.Dir] = info.ModTime()
			}
		}
	}
	slices.SortStableFunc(others, func(a, b *projects.Project) int { return changed[b.Dir].Compare(changed[a.Dir]) })

	names := []string{first.Name}
	for _, p := range others[:min(len(others), most-1)] {
		names = append(names, p.Name)
	}
	return names
}
