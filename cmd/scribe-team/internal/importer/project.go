package importer

import (
	"cmp"
	"encoding/json"
	"path"
	"slices"
	"strings"
	"time"

	"scribe/cmd/scribe-team/internal/python"
	"scribe/store"
	"scribe/store/logs"
	"scribe/store/projects"
	"scribe/store/text"
)

// find returns the project that a source's project is, or nil if the files lack it.
func (p *planner) find(from python.Project) (*projects.Project, error) {
	for _, planned := range p.planned {
		if projects.SameName(planned.Name, from.Name) {
			return planned, nil
		}
	}

	found, err := p.Record.Registry.Find(from.Name)
	if err != nil {
		return nil, err
	}
	if found == nil {
		// The Python Scribe gave one folder to all the names with one slug.
		all, err := p.Record.Registry.All()
		i := slices.IndexFunc(all, func(other *projects.Project) bool { return other.ProgressLog == logPath(from) })
		if i < 0 {
			return nil, err
		}
		found = all[i]
	}
	return cmp.Or(p.planned[found.Dir], found), nil
}

// removal returns "archived" or "deleted" if someone removed the project on purpose, or "".
func (p *planner) removal(from python.Project) string {
	for _, tombstone := range slices.Backward(p.tombstones) {
		isRemoval := tombstone.Kind == store.Archived || tombstone.Kind == store.Deleted
		isThis := projects.SameName(tombstone.Project, from.Name) || tombstone.From == path.Dir(logPath(from))
		if isRemoval && isThis {
			return tombstone.Kind
		}
	}
	return ""
}

// create plans a project that the files lack, dated as in the source.
func (p *planner) create(from incoming) (*projects.Project, error) {
	project, err := p.Record.Registry.Plan(from.Name)
	if err != nil {
		return nil, err
	}
	if p.planned[project.Dir] != nil { // As for C++ and C#, which have one slug.
		suffix := "_" + text.Hash([]byte(from.Name))[:8]
		project.Slug += suffix
		project.Dir += suffix
		project.ProgressLog = path.Join(project.Dir, path.Base(project.ProgressLog))
	}

	created := readTime(from.Created)
	if created.IsZero() && len(from.rows) > 0 {
		created = from.rows[0].Time
	}
	change := projects.Change{Time: p.past(created), Name: strings.TrimSpace(from.Name), ProgressLog: p.ownLog(project, from.Project)}
	return project.Record(p.plan, change)
}

// ownLog returns the progress log that a new project has elsewhere in the
// repository, or "". The source may name any file, so only a log counts.
func (p *planner) ownLog(project *projects.Project, from python.Project) string {
	w := p.Record.Workspace
	log := logs.Log{Type: logs.Progress, Path: logPath(from)}
	if log.Path == "" || log.Check(w) != nil || !log.Reaches(w, 1) {
		return ""
	}
	if _, err := p.Record.CheckLogPlace(project, log.Path); err != nil {
		return ""
	}
	return log.Path
}

// past keeps a missing or future time from outranking what people set later.
func (p *planner) past(t time.Time) time.Time {
	if t.IsZero() || t.After(p.Now) {
		return p.Now
	}
	return t
}

// fill plans the status, description and tags that were never set in the files.
// It returns the project as it will be, and the names of what it filled in.
func (p *planner) fill(project *projects.Project, from python.Project) (*projects.Project, []string, error) {
	hasDescription, hasTags, err := p.everSet(project)
	if err != nil {
		return nil, nil, err
	}

	filled := []string{}
	lacks := func(detail string, isGiven, isSet, isSame bool) bool {
		if isGiven && isSet && !isSame {
			p.warn("%s keeps the %s that the files have, where the source has another", project.Name, detail)
		}
		if isGiven && !isSet {
			filled = append(filled, detail)
		}
		return isGiven && !isSet
	}

	change := projects.Change{Time: p.past(cmp.Or(readTime(from.Updated), readTime(from.Created)))}
	status, err := projects.ParseStatus(from.Status)
	if err != nil {
		p.warn("the status of %s is left out: %v", project.Name, err)
	}
	if lacks("status", status != "", project.Status != "", status == project.Status) {
		change.Status = status
	}

	description := strings.ToValidUTF8(from.Description, "\ufffd")
	if lacks("description", description != "", hasDescription, description == project.Description) {
		change.Description = &description
		p.screen(project.Name, description)
	}

	tags := readTags(from.Tags)
	if lacks("tags", len(tags) > 0, hasTags, slices.Equal(tags, project.Tags)) {
		change.Tags = &tags
		p.screen(project.Name, from.Tags)
	}

	project, err = project.Record(p.plan, change)
	return project, filled, err
}

// everSet tells a description or tags that someone cleared from those that were never there.
func (p *planner) everSet(project *projects.Project) (description, tags bool, err error) {
	description = project.Description != ""
	tags = len(project.Tags) > 0

	records, err := p.Record.Workspace.Records(project.RecordFile())
	for _, record := range records {
		var change projects.Change
		if json.Unmarshal(record.JSON, &change) == nil {
			description = description || change.Description != nil
			tags = tags || change.Tags != nil
		}
	}
	return description, tags, err
}
