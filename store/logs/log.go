package logs

import (
	"cmp"
	"maps"
	"path"
	"slices"
	"strings"

	"scribe/store"
	"scribe/store/config"
	"scribe/store/internal/layout"
	"scribe/store/projects"
)

// The built-in log types.
const (
	Progress   = "progress"
	DocUpdates = "doc_updates"
	Security   = "security"
	Bugs       = "bugs"
	Global     = "global"
)

// HistoryName is the name of the files that record rotations.
const HistoryName = layout.Rotations

// Log is one log of a project.
type Log struct {
	Type     string
	Path     string   // Of the live file.
	History  string   // The file that records its rotations.
	Required []string // The metadata that each entry needs.
}

// Set is the logs of a project, the progress log first.
type Set []Log

var builtIn = Set{
	{Type: Progress, Path: "{progress_log}"},
	{Type: DocUpdates, Path: "{docs_dir}/" + layout.DocLog, Required: []string{"doc", "section", "action"}},
	{Type: Security, Path: "{docs_dir}/" + layout.SecurityLog, Required: []string{"severity", "area", "impact"}},
	{Type: Bugs, Path: "{docs_dir}/" + layout.BugLog, Required: []string{"severity", "component", "status"}},
	{Type: Global, Path: layout.GlobalLog, Required: []string{"project", "entry_type"}},
}

// Of returns the logs of a project: the built-in ones and those of the
// settings. Their paths are confined when they are used.
func Of(w *store.Workspace, settings *config.Settings, p *projects.Project) Set {
	set := slices.Clone(builtIn)
	for _, name := range slices.Sorted(maps.Keys(settings.Logs)) {
		if !slices.Contains(set.Types(), name) {
			set = append(set, Log{Type: name, Path: "{docs_dir}/" + strings.ToUpper(name) + layout.LogSuffix})
		}
	}

	expand := placeholdersOf(p)
	for i := range set {
		log := &set[i]
		custom := settings.Logs[log.Type]
		if custom.Required != nil {
			log.Required = custom.Required
		}

		pattern := cmp.Or(custom.Path, log.Path)
		log.Path = path.Clean(expand.Replace(pattern))
		if path.IsAbs(log.Path) {
			if inside, err := w.Resolve(log.Path); err == nil {
				log.Path = inside
			}
		}

		// A log that all projects share has one history for them all.
		log.History = path.Join(p.Dir, HistoryName)
		if !strings.Contains(strings.ReplaceAll(strings.ToLower(pattern), "{project_root}", ""), "{") {
			log.History = path.Join(store.Dir, HistoryName)
		}
	}
	return set
}

// placeholdersOf fills in the path of a log, whose placeholders may be in either case.
func placeholdersOf(p *projects.Project) *strings.Replacer {
	values := map[string]string{"progress_log": p.ProgressLog, "docs_dir": p.Dir, "project_slug": p.Slug, "project_root": "."}

	var pairs []string
	for name, value := range values {
		pairs = append(pairs, "{"+name+"}", value, "{"+strings.ToUpper(name)+"}", value)
	}
	return strings.NewReplacer(pairs...)
}

// Types returns the names of the logs.
func (s Set) Types() []string {
	types := make([]string, len(s))
	for i, log := range s {
		types[i] = log.Type
	}
	return types
}

// Get returns the log of a type; the progress log if the type is empty.
func (s Set) Get(logType string) (Log, error) {
	name := cmp.Or(strings.ToLower(strings.TrimSpace(logType)), Progress)
	if i := slices.Index(s.Types(), name); i >= 0 {
		return s[i], nil
	}
	return Log{}, store.Errorf("UNKNOWN_LOG_TYPE", "unknown log type %q: it must be one of %s", logType, strings.Join(s.Types(), ", ")).
		WithChoices(name, s.Types())
}

// Select is Get, but "all" gives every log.
func (s Set) Select(logType string) (Set, error) {
	if strings.EqualFold(logType, "all") {
		return s, nil
	}
	log, err := s.Get(logType)
	return Set{log}, err
}

// missing returns the required keys that the metadata lacks.
func (l Log) missing(meta Meta) []string {
	return slices.DeleteFunc(slices.Clone(l.Required), func(key string) bool {
		_, ok := meta.Get(key)
		return ok
	})
}

// isShared reports whether all projects write to the log.
func (l Log) isShared() bool {
	return path.Dir(l.History) == store.Dir
}

// MayBeNamed reports whether a log's files can have such a name.
func MayBeNamed(file string) bool {
	return layout.MayBeLog(file)
}

// Owns reports whether a file is the live log, or one of its archives or parts.
func (l Log) Owns(file string) bool {
	return layout.InLog(l.Path, file)
}

func (l Log) isArchive(file string) bool {
	return layout.IsArchiveOf(l.Path, file)
}

// Archives lists the log's archives, the oldest first.
func (l Log) Archives(w *store.Workspace) ([]string, error) {
	entries, err := w.ReadDir(path.Dir(l.Path))
	var archives []string
	for _, entry := range entries {
		if file := path.Join(path.Dir(l.Path), entry.Name()); !entry.IsDir() && l.isArchive(file) {
			archives = append(archives, file)
		}
	}
	slices.SortStableFunc(archives, func(a, b string) int { return cmp.Compare(archiveStamp(a), archiveStamp(b)) })
	return archives, err
}

// LiveFile tells from a name alone whether a file is one of the usual logs, or
// an archive or part of one, and returns the path of that log's live file.
//
// Deprecated: scribe has no use for it, and it was never meant to be public.
func LiveFile(file string) (live string, ok bool) {
	return layout.UsualLog(file)
}
