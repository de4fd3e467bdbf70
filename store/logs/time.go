package logs

import (
	"errors"
	"strconv"
	"strings"
	"time"

	"scribe/store"
)

// The first and last second that TimeLayout and JSON can hold, since 1970. The
// very first is left out, because it is Go's zero time.
const (
	firstSecond = -62135596799
	lastSecond  = 253402300799
)

// errNoTime is the error for text that does not even have the form of a time.
var errNoTime = errors.New("it is not a time")

// parseStamp reads the time of a line, in microseconds since 1970. One that its
// zone puts outside the years 1 to 9999 counts as the nearest inside them.
func parseStamp(s []byte) (micros int64, ok bool) {
	if len(s) < len(time.DateOnly) || s[0] < '0' || s[0] > '9' {
		return 0, false
	}
	if seconds, ok := parseUsualStamp(s); ok {
		return seconds * 1e6, true
	}

	t, _, err := parseAbsolute(string(s), time.UTC)
	return min(max(t.UnixMicro(), firstSecond*1e6), lastSecond*1e6), err == nil
}

// parseUsualStamp reads TimeLayout by hand, since every line of a query passes here.
func parseUsualStamp(s []byte) (seconds int64, ok bool) {
	if len(s) != len(TimeLayout) || s[4] != '-' || s[7] != '-' || s[13] != ':' || s[16] != ':' || string(s[19:]) != " UTC" {
		return 0, false
	}

	century := twoDigits(s)
	yearOfCentury := twoDigits(s[2:])
	month := twoDigits(s[5:])
	day := twoDigits(s[8:])
	if century < 1 || century > 99 || yearOfCentury > 99 || month < 1 || month > 12 || day < 1 {
		return 0, false
	}

	year := century*100 + yearOfCentury
	days := daysSince1970(year, month, day)
	if day > 28 && days >= daysSince1970(year, month+1, 1) {
		return 0, false
	}

	hour := twoDigits(s[11:])
	minute := twoDigits(s[14:])
	second := twoDigits(s[17:])
	return days*86400 + hour*3600 + minute*60 + second, hour < 24 && minute < 60 && second < 60
}

// twoDigits returns 100 or more for anything but two digits.
func twoDigits(s []byte) int64 {
	tens := int64(s[0] - '0')
	ones := int64(s[1] - '0')
	if ones > 9 {
		return 100
	}
	return tens*10 + ones
}

// daysSince1970 counts in years that start in March, which puts the leap day
// last. Month 13 is the next January.
func daysSince1970(year, month, day int64) int64 {
	if month < 3 {
		year--
		month += 12
	}
	return year*365 + year/4 - year/100 + year/400 + (153*(month-3)+2)/5 + day - 719469
}

// parseAbsolute reads a date or time whose year comes first. One that names no
// zone is in the zone given. For one that no calendar or clock has, the error
// says which part is wrong; for any other text it is errNoTime.
func parseAbsolute(s string, zone *time.Location) (t time.Time, wholeDay bool, err error) {
	s, isUTC := strings.CutSuffix(strings.ToUpper(s), "UTC")
	if isUTC {
		zone = time.UTC
	}
	s = strings.Replace(strings.TrimSpace(s), "T", " ", 1)
	if len(s) > 4 && (s[4] == '/' || s[4] == '.') {
		s = strings.Replace(s, s[4:5], "-", 2)
	}

	cause := errNoTime
	for _, layout := range []string{"2006-1-2", "20060102"} {
		if t, err = time.Parse(layout, s); err == nil {
			return startOfDay(t.Year(), t.Month(), t.Day(), zone), true, nil
		}
		cause = rangeError(err, cause)
	}

	for _, clock := range []string{"15:04:05", "15:04"} {
		for _, offset := range []string{"", "Z07:00", "Z0700", "Z07", " Z07:00", " Z0700"} {
			if t, err = time.ParseInLocation("2006-1-2 "+clock+offset, s, zone); err == nil {
				return t, false, nil
			}
			cause = rangeError(err, cause)
		}
	}
	return time.Time{}, false, cause
}

// rangeError names the part of a time that is out of range, or returns otherwise.
func rangeError(err, otherwise error) error {
	if failure, ok := errors.AsType[*time.ParseError](err); ok {
		if part, isRange := strings.CutSuffix(failure.Message, " out of range"); isRange {
			return errors.New("there is no such " + strings.TrimPrefix(part, ": "))
		}
	}
	return otherwise
}

// startOfDay also knows the days that start at 01:00, when the clocks go forward.
func startOfDay(year int, month time.Month, day int, zone *time.Location) time.Time {
	start := time.Date(year, month, day, 0, 0, 0, 0, zone)
	if start.Hour() > 12 {
		_, start = start.ZoneBounds()
	}
	return start
}

// ParseTime reads a time as people give it: a date, RFC 3339, the log's own
// layout, "today", "yesterday", "now", or an age such as "90m", "2h", "7d" or
// "3w". It returns the first and last instant meant, which differ for a day.
// Days, and times that name no zone, are those of UTC.
func ParseTime(s string, now time.Time) (first, last time.Time, err error) {
	return ParseLocalTime(s, now.UTC())
}

// ParseLocalTime is ParseTime in the zone of now. Its results are still in UTC.
func ParseLocalTime(s string, now time.Time) (first, last time.Time, err error) {
	first, wholeDay, err := parseMoment(strings.ToLower(strings.TrimSpace(s)), now)
	if errors.Is(err, errNoTime) {
		return time.Time{}, time.Time{}, store.Invalid("cannot read the time %q", s).
			WithHint("give the year first (2026-03-02, 2026-03-02T09:15:00Z), an age (2h, 7d), today or yesterday")
	}
	if err != nil {
		return time.Time{}, time.Time{}, store.Invalid("cannot read the time %q: %w", s, err).
			WithHint("give the year, the month and then the day, as in 2026-03-02 09:15")
	}

	last = first
	if wholeDay {
		last = startOfDay(first.Year(), first.Month(), first.Day()+1, first.Location()).Add(-time.Microsecond)
	}
	return first.UTC(), last.UTC(), nil
}

// parseMoment returns an instant, or the start of a day.
func parseMoment(word string, now time.Time) (t time.Time, wholeDay bool, err error) {
	year, month, day := now.Date()
	switch word {
	case "now":
		return now, false, nil
	case "today":
		return startOfDay(year, month, day, now.Location()), true, nil
	case "yesterday":
		return startOfDay(year, month, day-1, now.Location()), true, nil
	}

	if age, ok := parseAge(word); ok {
		return now.Add(-age).Truncate(time.Second), false, nil
	}
	return parseAbsolute(word, now.Location())
}

func parseAge(word string) (time.Duration, bool) {
	const longest = 200 * 365 * 24 * time.Hour
	for suffix, unit := range map[string]time.Duration{"d": 24 * time.Hour, "w": 7 * 24 * time.Hour} {
		if count, ok := strings.CutSuffix(word, suffix); ok {
			n, err := strconv.ParseUint(count, 10, 32)
			return time.Duration(n) * unit, err == nil && time.Duration(n) < longest/unit
		}
	}

	age, err := time.ParseDuration(word)
	return age, err == nil && age >= 0 && word != "0"
}
