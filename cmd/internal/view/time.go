package view

import (
	"cmp"
	"time"

	"scribe/store/logs"
)

// local returns a time in the reader's zone. Every time that a view shows passes here.
func (p *page) local(t time.Time) time.Time {
	return t.In(cmp.Or(p.Zone, time.UTC))
}

// zoneOf names the reader's zone at a time: "UTC", or an offset such as "-0800".
func (p *page) zoneOf(t time.Time) string {
	if _, offset := p.local(t).Zone(); offset == 0 {
		return "UTC"
	}
	return p.local(t).Format("-0700")
}

// minute is a time for a person to read, with its zone.
func (p *page) minute(t time.Time) string {
	return p.local(t).Format("2006-01-02 15:04 ") + p.zoneOf(t)
}

// second is minute, to the second.
func (p *page) second(t time.Time) string {
	return p.local(t).Format(time.DateTime+" ") + p.zoneOf(t)
}

// date is the reader's day at a time.
func (p *page) date(t time.Time) string {
	return p.local(t).Format(time.DateOnly)
}

// stored is second, for a time that a result has only in a log's layout.
func (p *page) stored(stamp string) string {
	t, err := time.Parse(logs.TimeLayout, stamp)
	if err != nil {
		return stamp
	}
	return p.second(t)
}

// stamp is a time to the second, as --since reads it back. Its offset, unless
// that is UTC's, follows without a space, so that a line has the same fields in
// every zone.
func (p *page) stamp(t time.Time) string {
	if p.zoneOf(t) == "UTC" {
		return p.local(t).Format(time.DateTime)
	}
	return p.local(t).Format(time.DateTime + "-07:00")
}
