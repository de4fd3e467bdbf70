package audit

import (
	"bytes"
	"path"
	"slices"
	"strings"

	"scribe/store"
	"scribe/store/config"
	"scribe/store/docs"
	"scribe/store/internal/history"
	"scribe/store/internal/layout"
	"scribe/store/logs"
	"scribe/store/projects"
	"scribe/store/text"
)

// record is a workspace in one state of the repository, as its readers see it.
type record struct {
	workspace *store.Workspace
	files     history.State // From the workspace's root.

	settings   *config.Settings
	catalog    *logs.Catalog
	locations  []string
	tombstones []store.Tombstone
	projects   map[string]logs.ProjectLogs // By folder.
	registered map[string]logs.ProjectLogs // By the path of a registered document.

	listings map[string][]string
}

func newRecord(w *store.Workspace, files history.State, settings *config.Settings) (r *record, err error) {
	r = &record{
		workspace:  w,
		files:      files,
		settings:   settings,
		projects:   map[string]logs.ProjectLogs{},
		registered: map[string]logs.ProjectLogs{},
		listings:   map[string][]string{},
	}

	if r.catalog, err = logs.NewCatalog(w, settings); err != nil {
		return nil, err
	}
	if r.locations, err = projects.NewRegistry(w, settings).Locations(); err != nil {
		return nil, err
	}
	if r.tombstones, err = w.Tombstones(); err != nil {
		return nil, err
	}

	for _, p := range slices.Backward(r.catalog.Projects) {
		r.projects[p.Project.Dir] = p
		for _, file := range p.Project.Docs {
			r.registered[file] = p
		}
	}
	return r, nil
}

// withFiles returns the record with another state's files, but its own
// settings and projects. That is quicker, and enough where nothing is proved.
func (r *record) withFiles(files history.State) *record {
	other := *r
	other.workspace = r.workspace.At(files)
	other.files = files
	other.listings = map[string][]string{}
	return &other
}

// exists tells a record from what git leaves of one that has moved: its ignored files.
func (r *record) exists() bool {
	return len(r.catalog.Projects) > 0 || r.workspace.Exists(layout.Format)
}

// read returns a file's text as UTF-8, however large it is. A missing file is
// an empty one. Bytes that are not UTF-8 stay as they are unless the file is
// UTF-16, so that one stray byte does not change how a log's other lines read.
func (r *record) read(file string) ([]byte, error) {
	resolved, err := r.workspace.Resolve(file)
	if err != nil {
		return nil, err
	}
	raw, err := r.files.ReadFile(resolved)
	if store.IsMissing(err) {
		return nil, nil
	}
	if err != nil {
		return nil, store.FileError("read", file, err)
	}

	if text.Sniff(raw).Encoding == text.UTF8 {
		return bytes.TrimPrefix(raw, []byte("\ufeff")), nil
	}
	decoded, _, err := store.DecodeText(file, raw)
	return decoded, err
}

// hash returns git's name for a file's content, or "" if that is not known.
func (r *record) hash(file string) string {
	resolved, err := r.workspace.Resolve(file)
	if err != nil {
		return ""
	}
	return r.files.Hash(resolved)
}

// filesOf lists the live file, parts and archives that a log has.
func (r *record) filesOf(log logs.Log) ([]string, error) {
	var files []string
	for _, dir := range []string{path.Dir(log.Path), layout.PartsDir(log.Path)} {
		listed, err := r.list(dir)
		if err != nil {
			return nil, err
		}
		for _, file := range listed {
			if log.Owns(file) {
				files = append(files, file)
			}
		}
	}
	return files, nil
}

// eachEntry passes to visit every copy of every entry that a log has.
func (r *record) eachEntry(log logs.Log, visit func(logs.Entry)) error {
	files, err := r.filesOf(log)
	if err != nil {
		return err
	}

	for _, file := range files {
		content, err := r.read(file)
		if err != nil {
			return err
		}
		for line := range bytes.Lines(content) {
			if e, isEntry := logs.Parse(line); isEntry {
				visit(e)
			}
		}
	}
	return nil
}

func (r *record) list(dir string) ([]string, error) {
	if files, known := r.listings[dir]; known {
		return files, nil
	}
	entries, err := r.workspace.ReadDir(dir)
	if err != nil {
		return nil, err
	}

	var files []string
	for _, entry := range entries {
		if !entry.IsDir() {
			files = append(files, path.Join(dir, entry.Name()))
		}
	}
	r.listings[dir] = files
	return files, nil
}

// projectOf returns the project in whose folder a file lies.
func (r *record) projectOf(file string) (logs.ProjectLogs, bool) {
	for dir := path.Dir(file); dir != "." && dir != "/"; dir = path.Dir(dir) {
		if p, ok := r.projects[dir]; ok {
			return p, true
		}
	}
	return logs.ProjectLogs{}, false
}

// amongProjects reports whether a file lies where projects do. Its own need not exist any more.
func (r *record) amongProjects(file string) bool {
	return slices.ContainsFunc(r.locations, func(location string) bool { return layout.Within(path.Dir(file), location) })
}

// logOf returns the log that a file is part of. A log that the settings do not
// name has no type: one person's own settings may have added it, or the Python
// Scribe archived it. Such a log is known by its name, by the header of a part,
// or by the merge attribute that its first append left beside it.
func (r *record) logOf(file string) (logs.Log, bool) {
	if log, ok := r.catalog.Owner(file); ok {
		return log, true
	}
	if !layout.MayBeLog(file) || isOtherRecord(file) {
		return logs.Log{}, false
	}

	if live, isUsual := layout.UsualLog(file); isUsual {
		isArchived := strings.Contains(live, path.Base(layout.Archive)+"/")
		hasProject := r.workspace.Exists(path.Join(path.Dir(live), layout.Project))
		if layout.InRecord(file) || r.amongProjects(live) || isArchived || hasProject {
			return logs.Log{Path: live}, true
		}
	}

	// Where these cannot be read, the repository notes the failure.
	whole, isPart := layout.WholeOf(file)
	if isPart {
		content, _ := r.read(file)
		if first, _, _ := bytes.Cut(content, []byte("\n")); store.IsPartHeader(first) {
			return logs.Log{Path: whole}, true
		}
	}
	rules, _ := r.read(path.Join(path.Dir(whole), ".gitattributes"))
	for rule := range bytes.Lines(rules) {
		name, isUnion := store.NameInUnionRule(string(bytes.TrimSpace(rule)))
		if log := (logs.Log{Path: path.Join(path.Dir(whole), name)}); isUnion && name != "INDEX.md" && log.Owns(file) {
			return log, true
		}
	}
	return logs.Log{}, false
}

func (r *record) library(p logs.ProjectLogs) docs.Library {
	return docs.Library{Workspace: r.workspace, Project: p.Project, Logs: p.Logs}
}

// libraries returns one for each project in use.
func (r *record) libraries() []docs.Library {
	var libraries []docs.Library
	for _, p := range r.catalog.Projects {
		if !p.Archived {
			libraries = append(libraries, r.library(p))
		}
	}
	return libraries
}

// documentOf returns the document that a file is, in a project that is in use.
func (r *record) documentOf(file string) (docs.Library, docs.Doc, bool) {
	p, isOwned := r.registered[file]
	if !isOwned {
		p, isOwned = r.projectOf(file)
	}
	if !isOwned && docs.IsGoverned(file) && len(r.catalog.Projects) > 0 {
		p = r.catalog.Projects[0] // Reports belong to all projects alike.
		isOwned = true
	}
	if !isOwned || p.Archived || !docs.IsMarkdown(file) {
		return docs.Library{}, docs.Doc{}, false
	}

	library := r.library(p)
	d, _ := library.Owning(file)
	return library, d, d.Type != docs.Log
}

// holds reports whether a file is scribe's rather than the user's code.
func (r *record) holds(file string) bool {
	if _, isInRecord := layout.RootOf(file); isInRecord || r.amongProjects(file) || docs.IsGoverned(file) {
		return true
	}
	if strings.HasPrefix(path.Base(file), ".git") {
		return layout.Within(file, "docs")
	}

	_, isLog := r.logOf(file)
	return isLog
}

// isList reports whether a file is one of this record's JSONL files, or a part of one.
func (r *record) isList(file string) bool {
	_, isList := layout.ListOf(file)
	return isList && !isOtherRecord(file) && r.holds(file)
}

// isOtherRecord reports whether a file lies in the record of a folder further down.
func isOtherRecord(file string) bool {
	root, isInRecord := layout.RootOf(file)
	return isInRecord && root != "."
}

// redacted returns the set of the entries that tombstones hide.
func (r *record) redacted() map[string]bool {
	ids := map[string]bool{}
	for _, tombstone := range r.tombstones {
		if tombstone.Kind == store.Redacted && tombstone.Entry != "" {
			ids[tombstone.Entry] = true
		}
	}
	return ids
}

// allFiles lists the logs, documents and JSONL files of a record.
func (r *record) allFiles() ([]string, error) {
	files := r.lists()
	for _, log := range r.catalog.Logs {
		more, err := r.filesOf(log)
		if err != nil {
			return nil, err
		}
		files = append(files, more...)
	}

	for _, list := range r.lists() {
		parts, err := r.workspace.Parts(list)
		if err != nil {
			return nil, err
		}
		files = append(files, parts...)
	}

	for _, p := range r.catalog.Projects {
		list, err := r.library(p).List()
		if err != nil {
			return nil, err
		}
		for _, d := range list {
			files = append(files, d.Path)
		}
	}
	return slices.Compact(slices.Sorted(slices.Values(append(files, docs.Reports(r.workspace)...)))), nil
}

// lists returns the JSONL files that a record may have.
func (r *record) lists() []string {
	files := []string{layout.Tombstones}
	for _, p := range r.catalog.Projects {
		files = append(files, p.Project.RecordFile())
	}
	for _, log := range r.catalog.Logs {
		files = append(files, log.History)
	}
	return slices.Compact(slices.Sorted(slices.Values(files)))
}
