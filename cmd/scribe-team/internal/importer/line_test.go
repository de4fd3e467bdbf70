package importer

import (
	"testing"
	"time"

	"scribe/cmd/scribe-team/internal/python"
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
