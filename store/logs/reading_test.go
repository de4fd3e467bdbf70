package logs

import (
	"encoding/json"
	"strings"
	"testing"
	"time"
	_ "time/tzdata"
)

func TestADayIsThatOfTheCallersZone(t *testing.T) {
	for _, c := range []struct{ zone, typed, first, last string }{
		{"America/Los_Angeles", "today", "03-02 08:00", "03-03 07:59"},
		{"America/Los_Angeles", "yesterday", "03-01 08:00", "03-02 07:59"},
		{"America/Los_Angeles", "2026-03-08", "03-08 08:00", "03-09 06:59"}, // It has 23 hours.
		{"America/Santiago", "2026-09-06", "09-06 04:00", "09-07 02:59"},    // It has no midnight.
		{"America/Santiago", "2026-09-05", "09-05 04:00", "09-06 03:59"},
		{"Asia/Kolkata", "2026-03-02 09:15", "03-02 03:45", "03-02 03:45"},
		{"Asia/Kolkata", "2026-03-02T09:15Z", "03-02 09:15", "03-02 09:15"},
		{"Asia/Kolkata", "2026-03-02 utc", "03-02 00:00", "03-02 23:59"},
	} {
		zone, err := time.LoadLocation(c.zone)
		if err != nil {
			t.Fatal(err)
		}
		first, last, err := ParseLocalTime(c.typed, time.Date(2026, 3, 2, 20, 0, 0, 0, zone))
		if err != nil || first.Format("01-02 15:04") != c.first || last.Format("01-02 15:04") != c.last {
			t.Errorf("%q in %s is %v to %v, %v", c.typed, c.zone, first, last, err)
		}
	}
}

func TestAnAccentMatchesInEitherForm(t *testing.T) {
	const padding = "[✅] [2026-01-01 00:00:00 UTC] [Agent: a] [Project: p] padding, so that a query takes the path for large logs\n"
	for _, forms := range [][2]string{
		{"Caf\u00e9", "Cafe\u0301"},
		{"\ud55c\uae00", "\u1112\u1161\u11ab\u1100\u1173\u11af"},
		{"\u30c7\u30fc\u30bf", "\u30c6\u3099\u30fc\u30bf"},
		{"\u09df", "\u09af\u09bc"},
	} {
		log := strings.Repeat(padding, thoroughSize/len(padding)+1)
		for _, form := range forms {
			log += sealed(t, Entry{Time: time.Now(), Agent: form, Message: form, Meta: Meta{{Key: form, Value: form}}}).Line + "\n"
		}
		w := workspaceWith(t, log)

		for _, form := range forms {
			for name, filter := range map[string]Filter{
				"text":     {Text: strings.ToLower(form)},
				"exact":    {Text: form, Mode: Exact, CaseSensitive: true},
				"regex":    {Text: "^" + form + "$", Mode: Regex},
				"words":    {Text: form, MinRelevance: 1},
				"agent":    {Agents: []string{form}},
				"metadata": {Meta: []Condition{{Key: form, Values: []string{form}}}},
			} {
				if ids, _ := idsOf(t, w, filter, 0, 9); len(ids) != 2 {
					t.Errorf("%+q as %s finds %d entries", form, name, len(ids))
				}
			}
		}
	}
}

func FuzzLine(f *testing.F) {
	f.Add([]byte("[✅] [9999-12-31T23:59:59-05:00] [Agent: a] [Project: p] a | k={\"a\": 1}; log_type=bugs\n"))
	f.Add([]byte("# [2024-02-29 10:00:00 UTC] [x] [Agent: a] [Project: p] [ID: 0123456789abcdef01234567] \\x4\\"))
	f.Add([]byte("[x] [2026-02-31 10:00:00 UTC] [Agent: a] [Project: p] a\n"))
	f.Fuzz(func(t *testing.T, line []byte) {
		e, isEntry, _ := Inspect(line)
		if !isEntry {
			return
		}
		if _, err := json.Marshal([]any{e.Time, e.Masked().Meta}); err != nil || len(e.ID) < madeIDLength {
			t.Fatalf("%+v cannot be shown: %v", e, err)
		}
	})
}

func TestTheFastReaderOfTimesAgreesWithTheCalendar(t *testing.T) {
	for _, year := range []string{"0100", "1900", "2000", "2024", "2026", "9999"} {
		for monthAndDay := range 1400 {
			digits := []byte{byte('0' + monthAndDay/1000), byte('0' + monthAndDay/100%10), '-', byte('0' + monthAndDay/10%10), byte('0' + monthAndDay%10)}
			stamp := year + "-" + string(digits) + " 23:59:59 UTC"
			want, err := time.Parse(TimeLayout, stamp)
			if micros, ok := parseStamp([]byte(stamp)); ok != (err == nil) || (ok && micros != want.UnixMicro()) {
				t.Errorf("%s is %v, %t", stamp, time.UnixMicro(micros).UTC(), ok)
			}
		}
	}
}
