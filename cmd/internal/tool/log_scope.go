package tool

import (
	"slices"
	"strconv"
	"time"

	"scribe/store"
	"scribe/store/audit"
	"scribe/store/docs"
	"scribe/store/logs"
	"scribe/store/projects"
	"scribe/store/text"
)

// scope is what a query reads.
type scope struct {
	logs   logs.Set
	others []logs.Entry // Sections of documents, or the entries of a range.
	mixed  bool
}

func (r *QueryRequest) scope(c *call) (s scope, err error) {
	chosen, err := r.projects(c)
	if err != nil {
		return s, err
	}
	s.mixed = c.current == nil
	seen := map[string]bool{}
	for _, p := range chosen {
		library := c.library(p)
		set, err := r.Logs(library.Logs)
		if err != nil {
			return s, err
		}
		s.logs = append(s.logs, set...)
		s.mixed = s.mixed || (slices.Contains(set.Types(), logs.Global) && len(set) == 1)
		sections, err := sectionsOf(library, r.DocTypes(), seen)
		if err != nil {
			return s, err
		}
		s.others = append(s.others, sections...)
	}
	if r.Range == "" {
		return s, nil
	}
	if len(s.others) > 0 {
		return s, store.Invalid("a range of commits applies to logs, not to documents")
	}
	return s.within(c, r.Range)
}

// projects returns the project of the call, or for a wider scope all of them.
func (r *QueryRequest) projects(c *call) ([]*projects.Project, error) {
	if !r.IsWide(c.named) {
		p, err := c.project()
		return []*projects.Project{p}, err
	}
	return c.registry.All()
}

// IsWide reports whether the request reads every project. One that is named
// narrows any scope but the two that say "all".
func (r *QueryRequest) IsWide(named string) bool {
	return r.SearchScope == "all" || r.SearchScope == "all_projects" || (r.SearchScope != "" && r.SearchScope != "project" && named == "")
}

// types returns the document types to read, if the request asks for any.
func (r *QueryRequest) types() []string {
	switch {
	case len(r.DocumentTypes) > 0:
		return r.DocumentTypes
	case r.SearchScope == "all":
		return []string{"progress", "research", "architecture", "bugs", "global"}
	case r.SearchScope == "global" || r.SearchScope == "research" || r.SearchScope == "bugs":
		return []string{r.SearchScope}
	}
	return nil
}

// Logs returns those of a project's logs that the request reads.
func (r *QueryRequest) Logs(all logs.Set) (logs.Set, error) {
	types := r.types()
	set := slices.DeleteFunc(slices.Clone(all), func(log logs.Log) bool { return !slices.Contains(types, log.Type) })
	if r.LogType == "" && types != nil {
		return set, nil
	}
	asked, err := all.Select(r.LogType)
	return append(set, asked...), err
}

// sectionKinds gives each type of document that a query can read its name there.
func sectionKinds() map[string]string {
	return map[string]string{docs.Research: "research", docs.Architecture: "architecture", docs.Bug: "bugs"}
}

// DocTypes returns the types of the documents whose sections the request reads.
func (r *QueryRequest) DocTypes() (types []string) {
	for docType, kind := range sectionKinds() {
		if slices.Contains(r.types(), kind) {
			types = append(types, docType)
		}
	}
	return types
}

func sectionsOf(library docs.Library, docTypes []string, seen map[string]bool) ([]logs.Entry, error) {
	if len(docTypes) == 0 {
		return nil, nil
	}
	list, err := library.List()
	var entries []logs.Entry
	for _, d := range list {
		if !slices.Contains(docTypes, d.Type) || seen[d.Path] {
			continue
		}
		seen[d.Path] = true
		t, err := library.Read(d)
		if err != nil {
			return nil, err
		}
		entries = append(entries, Sections(t, library.Project.Name, updatedAt(library.Workspace, t))...)
	}
	return entries, err
}

// Sections gives each section of a document the shape of an entry, dated when
// the document was last updated.
func Sections(t *docs.Text, project string, modified time.Time) (entries []logs.Entry) {
	d := t.Doc
	updated := ownDate(t, modified.UTC().Truncate(time.Second))
	kind := sectionKinds()[d.Type]
	for _, passage := range slices.Backward(docs.Written(t.Document)) {
		entries = append(entries, logs.Entry{
			ID:      text.Hash([]byte(d.Path + "#" + passage.ID))[:16],
			Time:    updated,
			Emoji:   "📄",
			Project: project,
			Message: passage.Text,
			LogType: kind,
			Meta: logs.Meta{
				{Key: "file", Value: d.Path},
				{Key: "line", Value: strconv.Itoa(passage.FileLine)},
				{Key: "section", Value: passage.ID},
			},
		})
	}
	return entries
}

func updatedAt(w *store.Workspace, t *docs.Text) time.Time {
	var modified time.Time
	if info, err := w.Stat(t.Doc.Path); err == nil {
		modified = info.ModTime().UTC().Truncate(time.Second)
	}
	return ownDate(t, modified)
}

// ownDate trusts a document's own date over its file's, which a checkout resets.
func ownDate(t *docs.Text, modified time.Time) time.Time {
	first, last, err := logs.ParseTime(t.Fact("last_updated"), modified)
	if err != nil || (!modified.Before(first) && !modified.After(last)) {
		return modified
	}
	return first
}

// within narrows the scope to the entries that a range of commits adds.
func (s scope) within(c *call, revisions string) (scope, error) {
	added, err := audited(c, func(a *audit.Auditor) ([]audit.Located, error) { return a.Range(revisions, s.logs) })
	for _, located := range added {
		s.others = append(s.others, located.Entry)
	}
	s.logs = nil
	return s, err
}
