package backup

import (
	"fmt"
	"slices"
	"strings"
	"time"
)

// Retention keeps the newest backup of each of the last Daily days and Weekly weeks
// that have one, so a pause in the backups costs none. Days and ISO weeks are in UTC.
type Retention struct {
	Daily, Weekly int
}

// series is how the names of one database's backups start.
type series string

const nameLayout = "20060102T150405Z.dump"

func (s series) name(t time.Time) string {
	return string(s) + t.UTC().Format(nameLayout)
}

func (s series) timeOf(name string) (time.Time, bool) {
	t, err := time.Parse(nameLayout, strings.TrimPrefix(name, string(s)))
	return t, err == nil && s.name(t) == name
}

// sift says which of the series' files stay beside one that is made now, the newest first.
func (r Retention) sift(s series, names []string, now time.Time) (kept, removed []string) {
	kept = []string{}
	removed = []string{}
	days := quota{left: r.Daily}
	weeks := quota{left: r.Weekly}
	earnsPlace := func(t time.Time) bool {
		year, week := t.ISOWeek()
		forDay := days.admits(t.Format(time.DateOnly))
		forWeek := weeks.admits(fmt.Sprint(year, week))
		return forDay || forWeek
	}
	earnsPlace(now.UTC())

	for _, name := range slices.Backward(slices.Sorted(slices.Values(names))) {
		made, isOurs := s.timeOf(name)
		if !isOurs || name == s.name(now) {
			continue
		}

		// One from the future shows a wrong clock, and must not push out the others.
		if made.After(now) || earnsPlace(made) {
			kept = append(kept, name)
		} else {
			removed = append(removed, name)
		}
	}
	return kept, removed
}

// quota admits the first backup of each period, until it is used up.
type quota struct {
	left int
	last string
}

func (q *quota) admits(period string) bool {
	if q.left == 0 || period == q.last {
		return false
	}
	q.left--
	q.last = period
	return true
}
