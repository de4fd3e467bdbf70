package logquery

import (
	"strings"
	"time"

	"scribe/store"
	"scribe/store/logs"
)

// Period is a stretch of time with both ends included. A zero end is open.
type Period struct {
	Since, Until time.Time
}

// ParsePeriod reads two times in the zone of now. Either may be empty. A day as
// the end is included whole.
func ParsePeriod(start, end string, now time.Time) (p Period, err error) {
	if start != "" {
		if p.Since, _, err = logs.ParseLocalTime(start, now); err != nil {
			return p, err
		}
	}
	if end != "" {
		_, p.Until, err = logs.ParseLocalTime(end, now)
	}
	return p, err
}

// Within narrows the period to a range such as "last_7d" or "today", if one is given.
func (p Period) Within(timeRange string, now time.Time) (Period, error) {
	if timeRange == "" {
		return p, nil
	}
	first, last, err := logs.ParseLocalTime(strings.TrimPrefix(strings.ToLower(timeRange), "last_"), now)
	if err != nil {
		return p, store.Invalid("cannot read the time range %q", timeRange).
			WithHint("give last_7d, last_30d, last_12h, today or yesterday")
	}

	if first.After(p.Since) {
		p.Since = first
	}
	isDay := !last.Equal(first) // An age has no end.
	if isDay && (p.Until.IsZero() || last.Before(p.Until)) {
		p.Until = last
	}
	return p, nil
}
