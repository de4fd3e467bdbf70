// Package logquery holds the rules that turn a query's arguments into what is
// read and what passes: its scope, its period and its conditions. The local
// query and the team's share them, so that the two give one answer.
package logquery

import (
	"slices"

	"scribe/store/docs"
	"scribe/store/logs"
)

// Scope is the arguments that say what a query reads.
type Scope struct {
	Name    string   // As search_scope gives it; empty for "project".
	Kinds   []string // As document_types gives them.
	LogType string
}

// IsWide reports whether every project is read. One that is named narrows any
// scope but the two that say "all".
func (s Scope) IsWide(named string) bool {
	switch s.Name {
	case "all", "all_projects":
		return true
	case "", "project":
		return false
	}
	return named == ""
}

// kinds returns the kinds of log and document to read, or nil if none is asked for.
func (s Scope) kinds() []string {
	if len(s.Kinds) > 0 {
		return s.Kinds
	}

	switch s.Name {
	case "all":
		return []string{"progress", "research", "architecture", "bugs", "global"}
	case "global", "research", "bugs":
		return []string{s.Name}
	}
	return nil
}

// Logs returns those of a project's logs that are read.
func (s Scope) Logs(all logs.Set) (logs.Set, error) {
	kinds := s.kinds()
	set := slices.DeleteFunc(slices.Clone(all), func(log logs.Log) bool { return !slices.Contains(kinds, log.Type) })
	if s.LogType == "" && kinds != nil {
		return set, nil
	}

	asked, err := all.Select(s.LogType)
	return append(set, asked...), err
}

// DocTypes returns the types of the documents whose sections are read.
func (s Scope) DocTypes() (types []string) {
	for _, docType := range []string{docs.Research, docs.Architecture, docs.Bug} {
		if slices.Contains(s.kinds(), kindOf(docType)) {
			types = append(types, docType)
		}
	}
	return types
}

// kindOf returns the name that a query has for a type of document.
func kindOf(docType string) string {
	return map[string]string{docs.Research: "research", docs.Architecture: "architecture", docs.Bug: "bugs"}[docType]
}
