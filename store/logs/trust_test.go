package logs

import (
	"bytes"
	"testing"

	"scribe/store"
)

func FuzzRotationHistory(f *testing.F) {
	f.Add(`{"rotation_id":"a","ts":"2026-01-01T00:00:00Z","archive":"../x.md","previous":["b"],"hash":"c"}`)

	f.Fuzz(func(t *testing.T, content string) {
		records := store.SplitRecords("p/"+HistoryName, []byte(content))
		history := ParseHistory("p/"+HistoryName, records)
		if len(history.Rotations)+len(history.Unreadable) != len(records) {
			t.Error("a line is neither read nor reported")
		}

		for _, r := range history.Rotations {
			if history.Check(r, Digest{}, nil).Fault == "" {
				t.Error("a rotation passes without its archive")
			}
		}
	})
}

func FuzzPythonJournal(f *testing.F) {
	f.Add(`{"op":"append","id":"1","content":"[x] [2026-01-01 00:00:00 UTC] [Agent: a] [Project: p] m\nprose\n"}`)

	f.Fuzz(func(t *testing.T, content string) {
		for _, e := range uncommitted(store.SplitRecords("", []byte(content))) {
			if bytes.ContainsRune([]byte(e.Line), '\n') {
				t.Errorf("%q would add more than one line", e.Line)
			}
		}
	})
}
