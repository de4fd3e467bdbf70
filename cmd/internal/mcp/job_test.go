package mcp

import (
	"testing"
	"time"
)

func TestProgressSaysWhatIsDoneAndItsShare(t *testing.T) {
	for _, c := range []struct {
		at      *stage
		message string
		total   int64
	}{
		{at: nil, message: "waiting for an earlier call"},
		{at: &stage{task: "working"}, message: "working"},
		{at: &stage{task: "reading files", total: 80}, message: "reading files: 0 of 80"},
		{at: &stage{task: "reading files", done: 20, total: 80}, message: "reading files: 20 of 80", total: 8000},
	} {
		j := &job{}
		j.stage.Store(c.at)
		if got := j.progress(2 * time.Second); got.Elapsed != 2000 || got.Message != c.message || got.Total != c.total {
			t.Errorf("%+v gives %+v", c.at, got)
		}
	}
}
