// Package docs finds, edits and creates the documents of a project.
//
// A markdown file in the project's folder is a document of it, and so is any
// other that was registered. Logs can be read as documents, but never edited.
// Each edit lands together with its entry in the doc log, or not at all.
package docs

import (
	"cmp"
	"maps"
	"path"
	"slices"
	"strings"

	"scribe/store"
	"scribe/store/logs"
	"scribe/store/projects"
)

// The keys of the documents that every project starts with.
const (
	Architecture = "architecture"
	PhasePlan    = "phase_plan"
	Checklist    = "checklist"
)

// The types of the other documents.
const (
	Research  = "research"
	Bug       = "bug"
	Security  = "security"
	Review    = "review"
	AgentCard = "agent_card"
	Custom    = "custom"
	Index     = "index"
	Log       = "log"
)

// Doc names a document.
type Doc struct {
	Key  string
	Path string
	Type string // For the three that a project starts with, their key.
}

// Library is the documents of one project.
type Library struct {
	Workspace *store.Workspace
	Project   *projects.Project
	Logs      logs.Set

	undatedEdits *undatedEdits // See ReadingDatesOnce.
}

// Core returns the three documents that a project starts with, whether or not
// they are there.
func (l Library) Core() []Doc {
	return []Doc{
		{Key: Architecture, Path: l.Project.Dir + "/ARCHITECTURE_GUIDE.md", Type: Architecture},
		{Key: PhasePlan, Path: l.Project.Dir + "/PHASE_PLAN.md", Type: PhasePlan},
		{Key: Checklist, Path: l.Project.Dir + "/CHECKLIST.md", Type: Checklist},
	}
}

// LogDocs returns the project's logs, under the keys that they have as documents.
func (l Library) LogDocs() []Doc {
	keys := map[string]string{logs.DocUpdates: "doc_log", logs.Bugs: "bug_log"}
	var list []Doc
	for _, log := range l.Logs {
		list = append(list, Doc{Key: cmp.Or(keys[log.Type], log.Type+"_log"), Path: log.Path, Type: Log})
	}
	return list
}

// List returns the documents that exist, without the logs: the core, the
// registered ones, the rest of the folder, and the project's reports.
func (l Library) List() ([]Doc, error) {
	list := l.Core()
	for _, key := range slices.Sorted(maps.Keys(l.Project.Docs)) {
		list = append(list, l.describe(key, l.Project.Docs[key]))
	}
	list = slices.DeleteFunc(list, func(d Doc) bool { return !l.Workspace.Exists(d.Path) })

	files, err := markdownIn(l.Workspace, l.Project.Dir)
	if err != nil {
		return nil, err
	}
	for _, file := range Reports(l.Workspace) {
		if strings.EqualFold(projects.NameInTitle(l.Workspace, file), l.Project.Name) {
			files = append(files, file)
		}
	}

	paths := map[string]bool{}
	keys := map[string]bool{}
	for _, d := range list {
		paths[d.Path] = true
		keys[d.Key] = true
	}

	for _, file := range files {
		d := l.describe("", file)
		if paths[file] || d.Type == Log {
			continue
		}
		if keys[d.Key] {
			d.Key = l.relative(file)
		}
		list = append(list, d)
		keys[d.Key] = true
	}
	return list, nil
}

// Oversized returns an error for each document that is too large to read.
func (l Library) Oversized() ([]error, error) {
	list, err := l.List()
	if err != nil {
		return nil, err
	}

	var faults []error
	for _, d := range list {
		if info, err := l.Workspace.Stat(d.Path); err == nil && info.Size() > store.MaxFileSize {
			faults = append(faults, store.TooLarge(d.Path))
		}
	}

	return faults, nil
}

// Missing returns the registered documents whose files are gone.
func (l Library) Missing() []Doc {
	var list []Doc
	for _, key := range slices.Sorted(maps.Keys(l.Project.Docs)) {
		if file := l.Project.Docs[key]; !l.Workspace.Exists(file) {
			list = append(list, l.describe(key, file))
		}
	}
	return list
}

// markdownIn lists the markdown files below a folder, without following links
// to other folders.
func markdownIn(w *store.Workspace, dir string) ([]string, error) {
	entries, err := w.ReadDir(dir)
	if err != nil {
		return nil, err
	}

	var files, below []string
	for _, entry := range entries {
		name := path.Join(dir, entry.Name())
		switch {
		case entry.Name()[0] == '.':
		case entry.IsDir():
			more, err := markdownIn(w, name)
			if err != nil {
				return nil, err
			}
			below = append(below, more...)
		case IsMarkdown(name) && (entry.Type().IsRegular() || w.Exists(name)):
			files = append(files, name)
		}
	}
	return append(files, below...), nil
}

// IsMarkdown reports whether a file's name is that of a markdown document.
func IsMarkdown(file string) bool {
	return slices.Contains([]string{".md", ".markdown", ".mdx"}, strings.ToLower(path.Ext(file)))
}

func stem(file string) string {
	if IsMarkdown(file) {
		return strings.TrimSuffix(file, path.Ext(file))
	}
	return file
}

func (l Library) relative(file string) string {
	return strings.TrimPrefix(file, l.Project.Dir+"/")
}

// describe tells a document's type from its place, and gives it a key if it
// has none.
func (l Library) describe(key, file string) Doc {
	d := Doc{Key: cmp.Or(key, strings.ToLower(stem(path.Base(file)))), Path: file, Type: Custom}
	if l.IsLog(file) {
		d.Type = Log
		return d
	}

	for _, k := range kinds {
		if file == k.indexFile(l.Project) {
			d.Type = Index
			d.Key = cmp.Or(key, k.name+"_index")
			return d
		}
		if k.holds(l.Project, file) {
			d.Type = k.name
			if k.root != "" && key == "" {
				d.Key = path.Base(path.Dir(file))
			}
			return d
		}
	}
	return d
}

// Describe returns the Doc of a file that need not be the project's.
func (l Library) Describe(file string) Doc {
	for _, d := range l.Core() {
		if d.Path == file {
			return d
		}
	}
	return l.describe("", file)
}

// Owning returns the Doc of a file that is registered or lies in the project's
// folder. It reads nothing, so the file may be one of another commit.
func (l Library) Owning(file string) (Doc, bool) {
	for key, registered := range l.Project.Docs {
		if registered == file {
			return l.describe(key, file), true
		}
	}
	return l.Describe(file), strings.HasPrefix(file, l.Project.Dir+"/")
}

// IsLog reports whether a file is part of a log, of this project or another.
func (l Library) IsLog(file string) bool {
	return l.Logs.Holds(file)
}
