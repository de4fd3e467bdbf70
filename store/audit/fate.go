package audit

import (
	"slices"
	"strings"

	"scribe/store"
	"scribe/store/logs"
)

// fate is what a change has done with a project.
type fate struct {
	homes   []logs.ProjectLogs // The projects that may hold its entries now, the likeliest first.
	deleted bool               // A tombstone says so.
}

// fateOf follows a project through the tombstones that a span adds. An older
// tombstone excuses nothing: it is of an earlier project in the same folder.
func (s span) fateOf(p logs.ProjectLogs, tombstones []store.Tombstone) fate {
	var f fate
	dirs := []string{p.Project.Dir}
	for _, tombstone := range tombstones {
		if tombstone.From != dirs[len(dirs)-1] {
			continue
		}
		switch tombstone.Kind {
		case store.Deleted:
			f.deleted = true
		case store.Archived, store.Restored:
			dirs = append(dirs, tombstone.To)
		}
	}

	for _, dir := range dirs {
		if home, ok := s.to.projects[dir]; ok {
			f.homes = append(f.homes, home)
		}
	}

	// A project may also be moved or renamed with git alone, into a folder that is new.
	if len(f.homes) == 0 && !f.deleted {
		for _, home := range s.to.catalog.Projects {
			if _, isOld := s.from.projects[home.Project.Dir]; !isOld {
				f.homes = append(f.homes, home)
			}
		}
	}

	isSame := func(home logs.ProjectLogs) bool {
		return home.Project.Name == p.Project.Name && home.Project.Created.Equal(p.Project.Created)
	}
	slices.SortStableFunc(f.homes, func(x, y logs.ProjectLogs) int { return trueFirst(isSame(x), isSame(y)) })
	return f
}

// logsFor returns the logs in which a reader would now look for a log's entries.
func (f fate) logsFor(log logs.Log) []logs.Log {
	var found []logs.Log
	for _, home := range f.homes {
		found = append(found, successorsOf(log, home.Logs)...)
	}
	return found
}

// successorsOf returns the log of the same type. A type may also be renamed,
// apart from the progress log's, which every query reads unasked.
func successorsOf(log logs.Log, among logs.Set) []logs.Log {
	return slices.DeleteFunc(slices.Clone(among), func(other logs.Log) bool {
		isRenamed := other.Path == log.Path && log.Type != logs.Progress
		return other.Type != log.Type && !isRenamed
	})
}

// placesFor returns where a file of a project's folder may lie now.
func (f fate) placesFor(p logs.ProjectLogs, file string) []string {
	var places []string
	for _, home := range f.homes {
		places = append(places, home.Project.Dir+strings.TrimPrefix(file, p.Project.Dir))
	}
	return places
}
