package backup

import (
	"slices"
	"strings"
	"testing"
	"time"
)

const testSeries = series("db-")

func TestRetention(t *testing.T) {
	now := time.Date(2026, 1, 6, 12, 0, 0, 0, time.UTC) // A Tuesday.
	for _, c := range []struct {
		name       string
		keep       Retention
		have, want string
	}{
		{"the newest of each day", Retention{Daily: 3}, "20260106T01 20260105T09 20260105T01 20260104T01 20260103T01", "20260105T09 20260104T01"},
		{"a week that spans two years", Retention{Weekly: 3}, "20260105T01 20260101T01 20251229T01 20251228T01", "20260101T01 20251228T01"},
		{"a pause costs none", Retention{Daily: 3}, "20200102T01 20200101T01", "20200102T01 20200101T01"},
		{"the future takes no place", Retention{Daily: 2}, "20300101T01 20260105T01", "20300101T01 20260105T01"},
		{"only the new one", Retention{}, "20260105T01", ""},
	} {
		names := func(hours string) (all []string) {
			for _, hour := range strings.Fields(hours) {
				all = append(all, "db-"+hour+"0000Z.dump")
			}
			return all
		}

		strangers := []string{"db-x-20200101T000000Z.dump", "20200101T000000Z.dump", "db-20200101T000000Z.dump.gz", testSeries.name(now)}
		kept, removed := c.keep.sift(testSeries, append(names(c.have), strangers...), now)
		if !slices.Equal(kept, names(c.want)) || len(kept)+len(removed) != len(names(c.have)) {
			t.Errorf("%s: it keeps %v and removes %v", c.name, kept, removed)
		}
	}
}

func TestNightlyBackupsLeaveSevenDaysAndFourWeeks(t *testing.T) {
	var names []string
	for day := range 60 {
		now := time.Date(2026, 1, 1+day, 3, 0, 0, 0, time.UTC)
		names, _ = Retention{Daily: 7, Weekly: 4}.sift(testSeries, names, now)
		names = slices.Insert(names, 0, testSeries.name(now))
	}

	got := strings.NewReplacer("db-2026", "", "T030000Z.dump", "").Replace(strings.Join(names, " "))
	if want := "0301 0228 0227 0226 0225 0224 0223 0222 0215 0208"; got != want {
		t.Errorf("it keeps %s, want %s", got, want)
	}
}
