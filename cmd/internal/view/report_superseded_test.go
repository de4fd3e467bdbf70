package view

import (
	"strings"
	"testing"

	"scribe/cmd/internal/tool"
)

func TestTheReportMarksASupersededEntry(t *testing.T) {
	report := &tool.ReportResult{Base: strings.Repeat("0", 40), Entries: []tool.Entry{
		{Message: "Use a queue", SupersededBy: []string{"aaa", "bbb"}},
		{Message: "Use a table"},
	}}

	got := Readable(report, Style{})
	for _, want := range []string{"| **Superseded by aaa and bbb:** Use a queue |", "| Use a table |"} {
		if !strings.Contains(got, want) {
			t.Errorf("the report lacks %q:\n%s", want, got)
		}
	}
}
