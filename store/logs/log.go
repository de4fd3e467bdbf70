package logs

import (
	"cmp"
	"maps"
	"path"
	"slices"
	"strings"

	"scribe/store"
	"scribe/store/config"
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
const HistoryName = "ROTATIONS.jsonl"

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
	{Type: DocUpdates, Path: "{docs_dir}/DOC_LOG.md", Required: []string{"doc", "section", "action"}},
	{Type: Security, Path: "{docs_dir}/SECURITY_LOG.md", Required: []string{"severity", "area", "impact"}},
	{Type: Bugs, Path: "{docs_dir}/BUG_LOG.md", Required: []string{"severity", "component", "status"}},
	{Type: Global, Path: "docs/GLOBAL_PROGRESS_LOG.md", Required: []string{"project", "entry_type"}},
}

// Of returns the logs of a project: the built-in ones and those of the
// settings. Their paths are confined when they are used.
func Of(w *store.Workspace, settings *config.Settings, p *projects.Project) Set {
	set := slices.Clone(builtIn)
	for _, name := range slices.Sorted(maps.Keys(settings.Logs)) {
		if !slices.Contains(set.Types(), name) {
			set = append(set, Log{Type: name, Path: "{docs_dir}/" + strings.ToUpper(name) + "_LOG.md"})
		}
	}
	var placeholders []string
	for name, value := range map[string]string{"progress_log": p.ProgressLog, "docs_dir": p.Dir, "project_slug": p.Slug, "project_root": "."} {
		placeholders = append(placeholders, "{"+name+"}", value, "{"+strings.ToUpper(name)+"}", value)
	}
	expand := strings.NewReplacer(placeholders...)
	for i := range set {
		log := &set[i]
		custom := settings.Logs[set[i].Type]
		pattern := cmp.Or(custom.Path, log.Path)
		log.Path = path.Clean(expand.Replace(pattern))
		if path.IsAbs(log.Path) {
			if inside, err := w.Resolve(log.Path); err == nil {
				log.Path = inside
			}
		}
		if custom.Required != nil {
			log.Required = custom.Required
		}
		// A log that all projects share has one history for them all.
		log.History = path.Join(p.Dir, HistoryName)
		if !strings.Contains(strings.ReplaceAll(strings.ToLower(pattern), "{project_root}", ""), "{") {
			log.History = path.Join(store.Dir, HistoryName)
		}
	}
	return set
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

// Check refuses a path that is no place for a log. Settings and PROJECT.jsonl
// come with a clone, and must not turn a script into a file we append to.
func (l Log) Check(w *store.Workspace) error {
	resolved, err := w.Resolve(l.Path)
	if err != nil {
		return err
	}
	if !MayBeNamed(resolved) {
		return store.Invalid("the %s log is %s, but a log's name must end in .md, .log or .txt", l.Type, resolved)
	}
	return nil
}

// MayBeNamed reports whether a log's files can have such a name.
func MayBeNamed(file string) bool {
	return slices.Contains([]string{".md", ".markdown", ".log", ".txt"}, strings.ToLower(path.Ext(file)))
}

// Owns reports whether a file is the live log, or one of its archives or parts.
func (l Log) Owns(file string) bool {
	return file == l.Path || l.isArchive(file) || store.IsPartOf(l.Path, file)
}

// isArchive knows our names, "PROGRESS_LOG.md.<suffix>.md", and also the
// Python Scribe's "PROGRESS_LOG.<suffix>.md".
func (l Log) isArchive(file string) bool {
	stem := l.Path
	if strings.HasSuffix(stem, "_LOG.md") {
		stem = strings.TrimSuffix(stem, ".md")
	}
	return file != l.Path && path.Dir(file) == path.Dir(l.Path) && strings.HasPrefix(file, stem+".") && strings.HasSuffix(file, ".md")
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
func LiveFile(file string) (live string, ok bool) {
	dir, name := path.Split(file)
	if folder := path.Base(dir); strings.HasSuffix(folder, "_LOG.d") {
		dir = path.Dir(path.Clean(dir)) + "/"
		name = strings.TrimSuffix(folder, "d") + "md"
	}
	stem, _, _ := strings.Cut(name, ".")
	usual := []string{"PROGRESS_LOG", "DOC_LOG", "SECURITY_LOG", "BUG_LOG", "GLOBAL_PROGRESS_LOG"}
	return path.Join(dir, stem+".md"), path.Ext(file) == ".md" && slices.Contains(usual, stem)
}
