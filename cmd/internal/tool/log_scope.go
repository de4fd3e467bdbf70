package tool

import (
	"scribe/cmd/internal/logquery"
	"scribe/store"
	"scribe/store/audit"
	"scribe/store/logs"
	"scribe/store/projects"
)

// Reach returns the arguments that say what the request reads.
func (r *QueryRequest) Reach() logquery.Scope {
	return logquery.Scope{Name: r.SearchScope, Kinds: r.DocumentTypes, LogType: r.LogType}
}

// querySources is what a query reads.
type querySources struct {
	logs   logs.Set
	others []logs.Entry // Sections of documents, or the entries of a range.
	mixed  bool         // They may be of several projects.
}

func (r *QueryRequest) sources(c *call) (s querySources, err error) {
	chosen, err := r.projects(c)
	if err != nil {
		return s, err
	}
	s.mixed = c.current == nil

	seen := map[string]bool{}
	for _, p := range chosen {
		library := c.library(p)
		set, err := r.Reach().Logs(library.Logs)
		if err != nil {
			return s, err
		}
		sections, err := logquery.SectionsIn(library, r.Reach().DocTypes(), seen)
		if err != nil {
			return s, err
		}

		s.logs = append(s.logs, set...)
		s.others = append(s.others, sections...)
		if len(set) == 1 && set[0].Type == logs.Global {
			s.mixed = true
		}
	}

	if r.Range == "" {
		return s, nil
	}
	return s.within(c, r.Range)
}

// projects returns the project of the call, or for a wider scope all of them.
func (r *QueryRequest) projects(c *call) ([]*projects.Project, error) {
	if r.Reach().IsWide(c.named) {
		return c.registry.All()
	}
	p, err := c.project()
	return []*projects.Project{p}, err
}

// within narrows the sources to the entries that a range of commits adds.
func (s querySources) within(c *call, revisions string) (querySources, error) {
	if len(s.others) > 0 {
		return s, store.Invalid("a range of commits applies to logs, not to documents")
	}

	added, err := audited(c, func(a *audit.Auditor) ([]audit.Located, error) { return a.Range(revisions, s.logs) })
	for _, located := range added {
		s.others = append(s.others, located.Entry)
	}
	s.logs = nil
	return s, err
}
