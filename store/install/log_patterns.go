package install

import (
	"io/fs"
	"path"
	"slices"
	"strings"
	"unicode"

	"scribe/store"
	"scribe/store/config"
	"scribe/store/internal/layout"
	"scribe/store/logs"
	"scribe/store/projects"
)

// logPatterns are globs for the files of entries: logs, archives, parts and JSONL.
//
// Each starts with "**/" and has no sign but *, so it means the same to
// every formatter, from any folder, and after a project or the record has moved.
type logPatterns struct {
	// groups holds the patterns that every workspace has, and then one group for each further log or folder.
	groups [][]string
	// stems are the logs' names without their extensions.
	stems []string
}

func (l *logPatterns) all() []string {
	return slices.Concat(l.groups...)
}

// findLogPatterns covers the projects that exist, and those that will be made with today's settings.
func findLogPatterns(w *store.Workspace) (*logPatterns, error) {
	settings, err := config.Load(w)
	if err != nil {
		return nil, err
	}

	registry := projects.NewRegistry(w, settings)
	existing, err := registry.All()
	if err != nil {
		return nil, err
	}
	locations, err := registry.Locations()
	if err != nil {
		return nil, err
	}

	l := &logPatterns{}
	l.add("**/" + store.Dir + "/**/*.jsonl")
	l.addLogsOf(w, &config.Settings{}, futureProject(layout.ProgressLog))
	l.groups = [][]string{l.all()}

	for _, location := range locations {
		if !strings.HasPrefix(location, store.Dir+"/") {
			l.add("**/" + path.Join(asGlob(location), "*/**/*.jsonl"))
		}
	}

	l.addLogsOf(w, settings, futureProject(settings.ProgressLogName))
	for _, p := range existing {
		p.Slug = anySlug
		l.addLogsOf(w, settings, p)
	}
	return l, nil
}

// anySlug makes one pattern serve all projects, where a log's path has {project_slug}.
const anySlug = "*"

// futureProject stands for a project that is yet to be made.
func futureProject(progressLogName string) *projects.Project {
	const dir = store.Dir + "/project"
	return &projects.Project{Slug: anySlug, Dir: dir, ProgressLog: path.Join(dir, progressLogName)}
}

func (l *logPatterns) addLogsOf(w *store.Workspace, settings *config.Settings, p *projects.Project) {
	for _, log := range logs.Of(w, settings, p) {
		if !logs.MayBeNamed(log.Path) || !fs.ValidPath(log.Path) {
			continue // No entry is ever written there.
		}

		// A project's folder moves when it is archived, so a log in it is known by its name alone.
		file := asGlob(strings.TrimPrefix(log.Path, p.Dir+"/"))
		stem := strings.TrimSuffix(file, path.Ext(file))
		patterns := []string{"**/" + stem + ".*md", "**/" + store.PartsDir(file) + "/**"}
		if !strings.HasSuffix(file, ".md") {
			patterns = append(patterns, "**/"+file)
		}

		l.add(patterns...)
		if !strings.Contains(stem, "*") {
			l.stems = append(l.stems, path.Base(stem))
		}
	}
}

// add makes a group of those of the patterns that are new.
func (l *logPatterns) add(patterns ...string) {
	known := l.all()
	patterns = slices.DeleteFunc(patterns, func(pattern string) bool { return slices.Contains(known, pattern) })
	if len(patterns) > 0 {
		l.groups = append(l.groups, patterns)
	}
}

// asGlob puts one * in the place of each run of what a glob or a configuration file might take for a sign.
func asGlob(name string) string {
	var glob []rune
	for _, r := range name {
		isPlain := unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune("/._- ", r)
		switch {
		case isPlain:
			glob = append(glob, r)
		case len(glob) == 0 || glob[len(glob)-1] != '*':
			glob = append(glob, '*')
		}
	}
	return string(glob)
}
