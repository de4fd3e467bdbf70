// Package health says how a project stands: how active it is, whether its
// documents keep up with the work, and what is still open.
//
// Everything but the time of last access comes from the files, and from git
// where a document was edited by hand, so every clone gives the same answers.
package health

import (
	"cmp"
	"math"
	"strconv"
	"strings"
	"time"

	"scribe/store"
	"scribe/store/docs"
	"scribe/store/logs"
	"scribe/store/projects"
)

const day = 24 * time.Hour

// activityDays is the number of days that Health.Daily covers.
const activityDays = 28

// Health is how a project stands at one moment.
type Health struct {
	Status                         string
	Created, LastEntry, LastAccess time.Time // Zero where there is none.
	Entries                        int       // In the progress log and its archives.
	Daily                          [activityDays]int
	Activity                       Activity
	Docs                           Docs
}

// Activity is how much is going on.
type Activity struct {
	AgeDays         float64 `json:"project_age_days"`
	DaysSinceEntry  float64 `json:"days_since_last_entry"`
	DaysSinceAccess float64 `json:"days_since_last_access"`
	Staleness       string  `json:"staleness_level"`
	Score           float64 `json:"activity_score"`
}

// Of measures a project.
func Of(library docs.Library, now time.Time) (*Health, error) {
	p := library.Project
	h := &Health{Created: p.Created, LastAccess: lastAccess(library.Workspace, p)}
	if err := h.countEntries(library, now); err != nil {
		return nil, err
	}

	h.Status = cmp.Or(p.Status, "planning")
	if p.Status == "" && h.Entries > 0 {
		h.Status = "in_progress"
	}
	if h.LastEntry.After(h.LastAccess) && !h.LastEntry.After(now) {
		h.LastAccess = h.LastEntry
	}

	if err := h.readDocs(library); err != nil {
		return nil, err
	}
	h.rate(p, now)
	return h, nil
}

func (h *Health) countEntries(library docs.Library, now time.Time) error {
	matches, err := query(library, logs.Progress, logs.Filter{})
	if err != nil {
		return err
	}
	defer matches.Close()

	first := int64(math.MaxInt64)
	last := int64(math.MinInt64)
	endOfToday := now.UTC().Truncate(day).Add(day).UnixMicro() - 1

	// The last entry is wanted too, however old it is.
	since := endOfToday - activityDays*day.Microseconds()
	for e, err := range matches.Newest(0, 1) {
		if err != nil {
			return err
		}
		since = min(since, e.Time.UnixMicro())
	}

	for micros := range matches.TimesSince(since) {
		first = min(first, micros)
		last = max(last, micros)
		if ago := (endOfToday - micros) / day.Microseconds(); micros <= endOfToday && ago < activityDays {
			h.Daily[activityDays-1-ago]++
		}
	}

	h.Entries = matches.Total
	if h.Entries > 0 {
		h.LastEntry = time.UnixMicro(last).UTC()
		if began := time.UnixMicro(first).UTC(); h.Created.IsZero() || began.Before(h.Created.Truncate(time.Second)) {
			h.Created = began
		}
	}
	return nil
}

func query(library docs.Library, logType string, filter logs.Filter) (*logs.Matches, error) {
	set, err := library.Logs.Select(logType)
	if err != nil {
		return nil, err
	}
	matcher, err := filter.Compile()
	if err != nil {
		return nil, err
	}
	return logs.Query(library.Workspace, set, matcher)
}

func days(from, to time.Time) float64 {
	return round(float64(to.Unix()-from.Unix()) / day.Seconds())
}

func round(x float64) float64 {
	return math.Round(x*1000) / 1000
}

// rate applies the Python Scribe's formulas, but staleness follows the last
// entry rather than the project's age.
func (h *Health) rate(p *projects.Project, now time.Time) {
	since := func(t time.Time) float64 { return max(days(cmp.Or(t, h.Created, now), now), 0) }
	a := Activity{AgeDays: since(h.Created), DaysSinceEntry: since(h.LastEntry), DaysSinceAccess: since(h.LastAccess)}
	a.Staleness = Staleness(a.DaysSinceEntry)

	// A project's first day counts whole, or its first minute would outscore any year.
	priority, _ := Priority(p.Defaults["priority"])
	a.Score = -a.DaysSinceEntry - 0.5*a.DaysSinceAccess + 1.5*float64(h.Entries)/max(a.AgeDays, 1) + 0.5*priority
	if h.Docs.Ready() {
		a.Score += 2
	}
	a.Score = round(a.Score)
	h.Activity = a
}

// Staleness names the level of a project whose last entry is some days old.
func Staleness(days float64) string {
	switch {
	case days <= 2:
		return "fresh"
	case days <= 7:
		return "warming"
	case days <= 30:
		return "stale"
	}
	return "frozen"
}

// Priority returns the weight of a project's priority, given as JSON, and
// whether it is one.
func Priority(value []byte) (weight float64, ok bool) {
	word := strings.ToLower(strings.Trim(string(value), `"`))
	if number, err := strconv.ParseFloat(word, 64); err == nil && math.Abs(number) < 1e6 {
		return number, true
	}
	weight, ok = map[string]float64{"low": 0, "medium": 1, "high": 2, "critical": 3}[word]
	return weight, ok
}

func accessFile(p *projects.Project) string {
	return "access/" + p.Slug
}

// Touch notes that a project was used in this checkout, if that can be done
// without leaving a trace in git.
func Touch(w *store.Workspace, p *projects.Project, now time.Time) {
	if w.Exists(store.Dir) && now.Sub(lastAccess(w, p)) >= time.Second {
		_ = w.WriteState(accessFile(p), []byte(now.UTC().Format(time.RFC3339))) // A read-only checkout does without.
	}
}

func lastAccess(w *store.Workspace, p *projects.Project) time.Time {
	saved := w.ReadState(accessFile(p))
	t, _ := time.Parse(time.RFC3339, string(saved))
	return t
}
