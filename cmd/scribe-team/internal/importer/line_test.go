package importer

import (
	"slices"
	"testing"
	"time"

	"scribe/cmd/scribe-team/internal/python"
	"scribe/store/logs"
)

func TestTimesOfEitherDatabase(t *testing.T) {
	want := time.Date(2026, 1, 5, 9, 0, 0, 0, time.UTC)
	for _, text := range []string{
		"2026-01-05 09:00:00", "2026-01-05 09:00:00 UTC", "2026-01-05T09:00:00Z", "2026-01-05 09:00:00+00", "2026-01-05T14:30:00.000+05:30",
	} {
		if got := readTime(text); got != want {
			t.Errorf("%s reads as %v", text, got)
		}
	}
}

func TestTheLogOfARow(t *testing.T) {
	for _, c := range []struct{ body, meta, want string }{
		{body: "Work", want: "progress"},
		{body: "Work | log_type=bugs", meta: `{"log_type": "progress"}`, want: "bugs"},
		{body: "Work", meta: `{"log_type": "security"}`, want: "security"},
		{body: "Work", meta: `{"log_ty`, want: "progress"},
		{body: "Doc update [checklist] full via append | action=append; doc=checklist", want: "doc_updates"},
	} {
		r, err := readRow("p", python.Entry{Line: "[✅] [2026-01-05 09:00:00 UTC] [Agent: a] [Project: p] " + c.body, Meta: c.meta})
		if err != nil || r.LogType != c.want {
			t.Errorf("%+v gives %q, %v", c, r.LogType, err)
		}
	}
}

func TestARebuiltLineReadsBackAsItsRow(t *testing.T) {
	for _, c := range []struct {
		message, value string
		isSealed       bool
	}{
		{message: "Plain", value: "v"},
		{message: "a | b", value: "v"},
		{message: "a | b=c", value: "v", isSealed: true},
		{message: "a |", value: "v", isSealed: true},
		{message: "C:\\new | b=c\nd", value: "v", isSealed: true},
		{message: "Plain", value: "v; log_type=bugs", isSealed: true},
		{message: "[ID: 0123456789abcdef01234567] a", value: "v", isSealed: true},
	} {
		from := python.Entry{Time: "2026-01-05 09:00:00", Message: c.message, Meta: `{"k": "` + c.value + `"}`}
		r, err := readRow("p", from)
		again, _ := readRow("p", from)
		e, _ := logs.Parse([]byte(r.stored))

		isFaithful := e.Message == c.message && slices.Equal(e.Meta, logs.Meta{{Key: "k", Value: c.value}})
		if err != nil || !isFaithful || e.Damaged || e.IsSealed() != c.isSealed || again.stored != r.stored || r.LogType != logs.Progress {
			t.Errorf("%+v gives %q, %v", c, r.stored, err)
		}
	}
}
