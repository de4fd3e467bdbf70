// Package projects keeps the projects of a workspace.
//
// A project is a folder of documents and logs. What else is known of it is in
// its PROJECT.jsonl, a list of changes that only grows, so that branches never
// conflict over it. A folder without that file, as the Python Scribe leaves
// it, is a project all the same.
package projects

import (
	"cmp"
	"encoding/json"
	"maps"
	"path"
	"reflect"
	"slices"
	"strings"
	"time"

	"scribe/store"
	"scribe/store/internal/layout"
)

// Project is a project as its files describe it.
type Project struct {
	Name        string
	Slug        string // The name of its folder.
	Dir         string
	ProgressLog string
	Author      string
	Description string
	Status      string // As last set; empty if it never was.
	Tags        []string
	Defaults    map[string]json.RawMessage // Such as "emoji" and "agent".
	Docs        map[string]string          // Registered documents: their paths, by key.
	Baseline    map[string]string          // The hashes of the scaffold's documents when they were written, by key.
	StatusSince time.Time
	Created     time.Time // Zero if the project has no PROJECT.jsonl.

	// Unregistered is true for the files that the project does not list, by their paths in Dir.
	Unregistered map[string]bool

	named bool // Its files give the name; it is not just that of the folder.
}

// Change is one line of PROJECT.jsonl. What it leaves out stays as it was.
type Change struct {
	Time        time.Time                  `json:"ts"`
	Agent       string                     `json:"agent,omitempty"`
	Name        string                     `json:"name,omitempty"`
	ProgressLog string                     `json:"progress_log,omitempty"`
	Author      string                     `json:"author,omitempty"`
	Description *string                    `json:"description,omitempty"`
	Status      string                     `json:"status,omitempty"`
	Tags        *[]string                  `json:"tags,omitempty"`
	Defaults    map[string]json.RawMessage `json:"defaults,omitempty"`
	Docs        map[string]string          `json:"docs,omitempty"`
	Baseline    map[string]string          `json:"baseline,omitempty"`

	Unregistered map[string]bool `json:"unregistered,omitempty"`
}

// RecordFile returns the path of the project's list of changes.
func (p *Project) RecordFile() string {
	return path.Join(p.Dir, layout.Project)
}

// Default returns one of the project's defaults as text, or "".
func (p *Project) Default(key string) string {
	var value string
	_ = json.Unmarshal(p.Defaults[key], &value) // Anything but text is no default.
	return value
}

// Apply makes a change to p in memory, and reports whether p now differs.
func (p *Project) Apply(c Change) bool {
	before := *p
	p.Name = cmp.Or(c.Name, p.Name)
	p.ProgressLog = cmp.Or(c.ProgressLog, p.ProgressLog)
	p.Author = cmp.Or(c.Author, p.Author)
	p.Status = cmp.Or(c.Status, p.Status)

	if p.Status != before.Status {
		p.StatusSince = c.Time
	}
	if c.Description != nil {
		p.Description = *c.Description
	}
	if c.Tags != nil {
		p.Tags = *c.Tags
	}
	if c.Name != "" && !p.named {
		p.Created = c.Time
		p.named = true
	}

	p.Defaults = merged(p.Defaults, c.Defaults)
	p.Docs = merged(p.Docs, c.Docs)
	p.Baseline = merged(p.Baseline, c.Baseline)
	p.Unregistered = merged(p.Unregistered, c.Unregistered)
	return !reflect.DeepEqual(before, *p)
}

// Record plans to save a change, unless it changes nothing, and returns the
// project as it will then be.
func (p *Project) Record(plan *store.Plan, c Change) (*Project, error) {
	c.Time = c.Time.UTC().Truncate(time.Millisecond)
	changed := *p
	if !changed.Apply(c) {
		return p, nil
	}
	return &changed, plan.AppendRecord(p.RecordFile(), c)
}

// Statuses returns the stages of a project's life.
func Statuses() []string {
	return []string{"planning", "in_progress", "blocked", "complete", "archived", "abandoned"}
}

// ParseStatus returns a status in its own spelling, or an error for any other
// word. An empty one stays empty.
func ParseStatus(word string) (string, error) {
	status := strings.ReplaceAll(strings.ToLower(strings.TrimSpace(word)), "-", "_")
	if status != "" && !slices.Contains(Statuses(), status) {
		return "", store.Invalid("unknown status %q: it must be one of %s", word, strings.Join(Statuses(), ", ")).
			WithChoices(word, Statuses())
	}
	return status, nil
}

func merged[V any](old, added map[string]V) map[string]V {
	if len(added) == 0 {
		return old
	}

	all := make(map[string]V, len(old)+len(added))
	maps.Copy(all, old)
	maps.Copy(all, added)
	return all
}

// applyRecords applies the changes in order of time. A line that is no change,
// such as a conflict marker, is passed over here and reported by verify.
func (p *Project) applyRecords(records []store.Record) {
	var changes []Change
	for _, record := range records {
		var c Change
		if json.Unmarshal(record.JSON, &c) == nil {
			changes = append(changes, c)
		}
	}

	slices.SortStableFunc(changes, func(a, b Change) int { return a.Time.Compare(b.Time) })
	for _, c := range changes {
		p.Apply(c)
	}
}
