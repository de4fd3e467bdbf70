package health

import (
	"cmp"
	"math"
	"time"

	"scribe/store"
	"scribe/store/docs"
	"scribe/store/git"
	"scribe/store/logs"
	"scribe/store/text"
)

// Docs is the state of the three documents that a project starts with.
type Docs struct {
	Baseline    map[string]string `json:"baseline_hashes"`
	Current     map[string]string `json:"current_hashes"`
	Flags       map[string]bool   `json:"flags"`
	LastUpdate  *time.Time        `json:"last_update_at"`
	UpdateCount int               `json:"update_count"`
	Modified    []string          `json:"core_docs_with_drift"`
	Unfinished  []string          `json:"unfinished"` // Missing, or still as the scaffold wrote them.
	DriftDays   *float64          `json:"doc_drift_days_since_update"`
	DriftScore  float64           `json:"drift_score"`
	Suspected   bool              `json:"doc_drift_suspected"`
	Shallow     bool              `json:"history_missing,omitempty"` // A shallow clone cannot date an edit by hand.
}

// Ready reports whether all three documents have been worked on.
func (d Docs) Ready() bool {
	return len(d.Unfinished) == 0
}

// isBehind reports whether the log has run a week or more ahead of the documents.
func (d Docs) isBehind() bool {
	return d.DriftDays != nil && *d.DriftDays >= 7
}

// trail is what the doc log says of one document.
type trail struct {
	edits       int
	last        time.Time
	first, hash string // The file's hash before its first edit and after its last.
}

func readTrails(library docs.Library) (map[string]trail, error) {
	matches, err := query(library, logs.DocUpdates, logs.Filter{})
	if err != nil {
		return nil, err
	}
	defer matches.Close()

	trails := map[string]trail{}
	for e, err := range matches.Newest(0, math.MaxInt) {
		if err != nil {
			return nil, err
		}

		key, _ := e.Meta.Get("doc")
		t := trails[key]
		t.edits++
		if t.edits == 1 {
			t.last = e.Time
			t.hash, _ = e.Meta.Get("sha_after")
		}
		t.first, _ = e.Meta.Get("sha_before")
		trails[key] = t
	}
	return trails, nil
}

func (h *Health) readDocs(library docs.Library) error {
	trails, err := readTrails(library)
	if err != nil {
		return err
	}

	d := Docs{
		Baseline:   map[string]string{},
		Current:    map[string]string{},
		Flags:      map[string]bool{},
		Modified:   []string{},
		Unfinished: []string{},
	}

	var last time.Time
	var byHand []string
	for _, doc := range library.Core() {
		t := trails[doc.Key]
		edited, err := d.read(library, doc, t)
		if err != nil {
			return err
		}
		d.UpdateCount += t.edits
		if edited {
			byHand = append(byHand, doc.Path)
		}
		last = later(last, t.last)
	}

	edited, isUnsure := lastChange(library.Workspace, byHand)
	last = later(last, edited)
	d.Shallow = isUnsure
	if !last.IsZero() {
		d.LastUpdate = &last
	}
	if !last.IsZero() && !h.LastEntry.IsZero() {
		d.DriftDays = new(days(last, h.LastEntry))
	}

	if h.Status == "in_progress" || h.Status == "complete" {
		d.judge()
	}

	d.Flags["docs_started"] = len(d.Unfinished) < len(library.Core())
	d.Flags["docs_ready_for_work"] = d.Ready()
	d.Flags["docs_hash_drift"] = len(d.Modified) > 0
	d.Flags["doc_drift_suspected"] = d.Suspected
	h.Docs = d
	return nil
}

// read adds one document, and reports whether it is not as scribe last left it.
func (d *Docs) read(library docs.Library, doc docs.Doc, t trail) (byHand bool, err error) {
	content, err := library.Workspace.ReadFile(doc.Path)
	if err != nil && !store.IsMissing(err) {
		return false, err
	}

	touched := false
	modified := false
	if err == nil {
		if decoded, _, err := text.Decode(content); err == nil {
			content = decoded
		}
		current := text.Hash(content)
		scaffolded := library.Project.Baseline[doc.Key]
		d.Current[doc.Key] = current
		d.Baseline[doc.Key] = cmp.Or(scaffolded, t.first, current)

		isUnwritten := isScaffold(library, doc, content)
		touched = t.edits > 0 || !isUnwritten
		modified = !isUnwritten && current != d.Baseline[doc.Key]
		byHand = current != cmp.Or(t.hash, scaffolded) && touched
	}

	d.Flags[doc.Key+"_touched"] = touched
	d.Flags[doc.Key+"_modified"] = modified
	if modified {
		d.Modified = append(d.Modified, doc.Key)
	}
	if !touched {
		d.Unfinished = append(d.Unfinished, doc.Key)
	}
	return byHand, nil
}

func (d *Docs) judge() {
	d.Suspected = !d.Ready() || d.LastUpdate == nil || d.isBehind()
	if d.Suspected && d.DriftDays != nil {
		d.DriftScore = max(*d.DriftDays, 0)
	}
	if !d.Ready() {
		d.DriftScore += 5
	}
}

func later(a, b time.Time) time.Time {
	if b.After(a) {
		return b
	}
	return a
}

// lastChange returns when any of the files last changed: by git's history if
// it is committed as it stands, since a checkout resets a file's time.
func lastChange(w *store.Workspace, files []string) (last time.Time, isUnsure bool) {
	repo := git.At(w.Root())
	var committed []string
	for _, file := range files {
		committed = append(committed, git.Literal(file))
	}

	dirty := files
	if len(files) > 0 && repo.Exists() {
		changed, changedErr := repo.Changed(append([]string{"HEAD", "--"}, committed...)...)
		untracked, untrackedErr := repo.Untracked(committed...)
		commits, _ := repo.Log(append([]string{"-1", "--"}, committed...)...)
		if changedErr == nil && untrackedErr == nil && len(commits) == 1 {
			dirty = append(changed, untracked...)
			last = commits[0].Time
			isUnsure = commits[0].Parent == "" && repo.IsShallow()
		}
	}

	for _, file := range dirty {
		if info, err := w.Stat(file); err == nil {
			last = later(last, info.ModTime().UTC().Truncate(time.Second))
		}
	}
	return last, isUnsure
}
