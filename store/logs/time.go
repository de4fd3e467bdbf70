package logs

import (
	"strconv"
	"strings"
	"time"

	"scribe/store"
)

// parseStamp reads the time of a line, in microseconds since 1970. Every line
// of a query passes here, so the usual layout is read by hand.
func parseStamp(s []byte) (micros int64, ok bool) {
	if len(s) < len(time.DateOnly) || s[0] < '0' || s[0] > '9' {
		return 0, false
	}
	if len(s) == len(TimeLayout) && s[4] == '-' && s[7] == '-' && s[13] == ':' && s[16] == ':' && string(s[19:]) == " UTC" {
		century := twoDigits(s)
		year := twoDigits(s[2:])
		month := twoDigits(s[5:])
		day := twoDigits(s[8:])
		hour := twoDigits(s[11:])
		minute := twoDigits(s[14:])
		second := twoDigits(s[17:])
		if century < 100 && year < 100 && month-1 < 12 && day-1 < 31 && hour < 24 && minute < 60 && second < 60 {
			seconds := daysSince1970(int64(century*100+year), int64(month), int64(day))*86400 + int64(hour*3600+minute*60+second)
			return seconds * 1e6, true
		}
	}
	t, _, ok := parseAbsolute(string(s))
	return t.UnixMicro(), ok
}

// twoDigits returns 100 or more for anything but two digits.
func twoDigits(s []byte) uint {
	tens := uint(s[0] - '0')
	ones := uint(s[1] - '0')
	if ones > 9 {
		return 100
	}
	return tens*10 + ones
}

// daysSince1970 counts in years that start in March, which puts the leap day last.
func daysSince1970(year, month, day int64) int64 {
	if month < 3 {
		year--
		month += 12
	}
	return year*365 + year/4 - year/100 + year/400 + (153*(month-3)+2)/5 + day - 719469
}

// parseAbsolute reads a date or time whose year comes first. One with no zone
// is UTC, like the log.
func parseAbsolute(s string) (t time.Time, wholeDay, ok bool) {
	s = strings.TrimSpace(strings.TrimSuffix(strings.ToUpper(s), "UTC"))
	if len(s) > 4 && (s[4] == '/' || s[4] == '.') {
		s = strings.Replace(s, s[4:5], "-", 2)
	}
	for _, layout := range []string{"2006-1-2", "20060102"} {
		if t, err := time.Parse(layout, s); err == nil {
			return t, true, true
		}
	}
	s = strings.Replace(s, "T", " ", 1)
	for _, clock := range []string{"15:04:05", "15:04"} {
		for _, zone := range []string{"", "Z07:00", "Z0700", "Z07", " Z07:00", " Z0700"} {
			if t, err := time.Parse("2006-1-2 "+clock+zone, s); err == nil {
				return t.UTC(), false, true
			}
		}
	}
	return time.Time{}, false, false
}

// ParseTime reads a time as people give it: a date, RFC 3339, the log's own
// layout, "today", "yesterday", "now", or an age such as "90m", "2h", "7d" or
// "3w". It returns the first and last instant meant, which differ for a day.
// Days are those of UTC.
func ParseTime(s string, now time.Time) (first, last time.Time, err error) {
	const day = 24 * time.Hour
	word := strings.ToLower(strings.TrimSpace(s))
	t, wholeDay, ok := parseAbsolute(word)
	switch {
	case ok:
	case word == "now":
		t = now
	case word == "today":
		t = now.Truncate(day)
		wholeDay = true
	case word == "yesterday":
		t = now.Truncate(day).Add(-day)
		wholeDay = true
	default:
		age, ok := parseAge(word)
		if !ok {
			return first, last, store.Invalid("cannot read the time %q", s).
				WithHint("give the year first (2026-03-02, 2026-03-02T09:15:00Z), an age (2h, 7d), today or yesterday")
		}
		t = now.Add(-age).Truncate(time.Second)
	}
	if wholeDay {
		return t.UTC(), t.UTC().Add(day - time.Microsecond), nil
	}
	return t.UTC(), t.UTC(), nil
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
