package projects

import (
	"bytes"
	"cmp"
	"io"
	"io/fs"
	"path"
	"slices"
	"strings"

	"scribe/store"
	"scribe/store/config"
	"scribe/store/internal/layout"
	"scribe/store/templates"
	"scribe/store/text"
)

// scaffoldFiles mark a folder as a project, and their titles give its name.
var scaffoldFiles = []string{
	layout.ProgressLog, layout.DocLog, layout.BugLog, layout.SecurityLog,
	"CHECKLIST.md", "ARCHITECTURE_GUIDE.md", "PHASE_PLAN.md",
}

// Registry finds the projects of a workspace.
type Registry struct {
	workspace *store.Workspace
	settings  *config.Settings
}

// NewRegistry returns the Registry of a workspace.
func NewRegistry(w *store.Workspace, settings *config.Settings) Registry {
	return Registry{workspace: w, settings: settings}
}

// Locations returns the folders that may hold projects. Where two have a
// project of one slug, the earlier counts.
func (r Registry) Locations() ([]string, error) {
	configured, err := r.workspace.Resolve(r.settings.PlansDir)
	if configured == layout.Plans || configured == layout.OlderPlans {
		return []string{layout.Plans, layout.OlderPlans}, err
	}
	return []string{configured, layout.Plans, layout.OlderPlans}, err
}

// All returns every project, in order of slug.
func (r Registry) All() ([]*Project, error) {
	locations, err := r.Locations()
	if err != nil {
		return nil, err
	}

	var all []*Project
	seen := map[string]bool{}
	for _, location := range locations {
		entries, err := r.workspace.ReadDir(location)
		if err != nil && location != layout.OlderPlans { // The repository's docs may be a link to anywhere.
			return nil, err
		}

		for _, entry := range entries {
			if seen[entry.Name()] || entry.Type().IsRegular() {
				continue
			}
			p, err := r.At(path.Join(location, entry.Name()))
			if err != nil && entry.IsDir() {
				return nil, err
			}
			if p != nil {
				all = append(all, p)
				seen[p.Slug] = true
			}
		}
	}

	slices.SortFunc(all, func(a, b *Project) int { return cmp.Compare(a.Slug, b.Slug) })
	return all, nil
}

// At returns the project in a folder, or nil if the folder holds none. One
// that a change of branch has left with only ignored files is no project.
func (r Registry) At(dir string) (*Project, error) {
	p := r.blank(dir)
	records, err := r.workspace.Records(p.RecordFile())
	if err != nil {
		return nil, err
	}
	p.applyRecords(records)
	if p.named {
		return p, nil
	}

	entries, err := r.workspace.ReadDir(dir)
	marksProject := func(entry fs.DirEntry) bool {
		name := entry.Name()
		isOurMarkdown := path.Dir(dir) == layout.Plans && path.Ext(name) == ".md"
		return isOurMarkdown || name == r.settings.ProgressLogName || slices.Contains(scaffoldFiles, name)
	}
	if err != nil || !slices.ContainsFunc(entries, marksProject) {
		return nil, err
	}

	for _, file := range scaffoldFiles {
		if name := NameInTitle(r.workspace, path.Join(dir, file)); name != "" && mayName(name, p.Slug) {
			p.Name = name
			p.named = true
			break
		}
	}
	return p, nil
}

func (r Registry) blank(dir string) *Project {
	return &Project{
		Name:        path.Base(dir),
		Slug:        path.Base(dir),
		Dir:         dir,
		ProgressLog: path.Join(dir, r.settings.ProgressLogName),
	}
}

// mayName keeps a copied or retitled file from lending its name to a folder.
// The Python Scribe's slugs drop all but ASCII, so only that is compared.
func mayName(name, folder string) bool {
	ascii := func(s string) string {
		return strings.Map(func(r rune) rune {
			if (r >= 'a' && r <= 'z') || (r >= '0' && r <= '9') {
				return r
			}
			return -1
		}, fold(s))
	}
	return ascii(name) == ascii(folder) || (ascii(name) == "" && folder == "project")
}

// NameInTitle reads a project's name from a file's title, such as "# Progress Log — billing".
func NameInTitle(w *store.Workspace, name string) string {
	file, _, err := w.OpenFile(name)
	if err != nil {
		return ""
	}
	defer file.Close()

	head, _ := io.ReadAll(io.LimitReader(file, 2048))
	head, _, _ = text.Decode(head)
	for line := range bytes.Lines(head) {
		if bytes.HasPrefix(line, []byte("# ")) {
			name, _ := templates.ProjectName(strings.TrimSpace(string(line)))
			return name
		}
	}
	return ""
}

// Find returns the project with a name or slug, or nil if there is none.
func (r Registry) Find(name string) (*Project, error) {
	if err := checkName(name); err != nil {
		return nil, err
	}
	isNamed := func(p *Project) bool { return p != nil && fold(p.Name) == fold(name) }
	hasSlug := func(p *Project) bool { return fold(p.Slug) == fold(name) || (!p.named && p.Slug == slug(name)) }

	// The usual case is settled without reading any other project.
	locations, err := r.Locations()
	if err != nil {
		return nil, err
	}
	if p, err := r.At(path.Join(locations[0], slug(name))); err != nil || isNamed(p) {
		return p, err
	}

	all, err := r.All()
	for _, matches := range []func(*Project) bool{isNamed, hasSlug} {
		if i := slices.IndexFunc(all, matches); i >= 0 {
			return all[i], nil
		}
	}
	return nil, err
}

// Get is Find for a project that must exist.
func (r Registry) Get(name string) (*Project, error) {
	p, err := r.Find(name)
	if err != nil || p != nil {
		return p, err
	}
	all, err := r.All()
	if err != nil {
		return nil, err
	}

	archived, _ := r.Archived() // Without them, the hint is only less helpful.
	if slices.ContainsFunc(archived, func(t store.Tombstone) bool { return fold(t.Project) == fold(name) }) {
		return nil, store.Errorf("PROJECT_NOT_FOUND", "the project %q is archived", name).
			WithHint("scribe project restore NAME brings it back")
	}
	return nil, store.Errorf("PROJECT_NOT_FOUND", "there is no project %q", name).
		WithHint("scribe init NAME").WithChoices(name, Names(all))
}

// Plan returns the project that a new name would make. Nothing is written.
func (r Registry) Plan(name string) (*Project, error) {
	if err := checkName(name); err != nil {
		return nil, err
	}
	location, err := r.workspace.Resolve(r.settings.PlansDir)
	if err != nil {
		return nil, err
	}

	all, err := r.All()
	folder := slug(name)
	if slices.ContainsFunc(all, func(p *Project) bool { return p.Slug == folder }) {
		folder = distinctSlug(folder, name)
	}
	return r.blank(path.Join(location, folder)), err
}

// Names returns the names of the projects.
func Names(all []*Project) []string {
	list := make([]string, len(all))
	for i, p := range all {
		list[i] = p.Name
	}
	return list
}

// CheckPresent refuses a project that has been archived or deleted since it was
// read. It keeps an append that waited for its lock from starting one anew.
func (r Registry) CheckPresent(p *Project) error {
	if strings.HasPrefix(p.ProgressLog, p.Dir+"/") && r.workspace.Exists(p.ProgressLog) {
		return nil
	}

	found, err := r.At(p.Dir)
	if err == nil && found == nil {
		return store.Errorf("NO_PROJECT", "No project configured: %q has just been archived or deleted", p.Name).
			WithHint("scribe project list --archived")
	}
	return err
}
