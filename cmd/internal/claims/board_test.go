package claims

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"scribe/cmd/internal/record"
	"scribe/store/logs"
)

// boardAt returns a maker of boards for a project with one item, and a log with
// entries by "ana" at some minutes after the start.
func boardAt(t *testing.T, entryMinutes ...int) func(agent string, minute int) Board {
	t.Helper()
	t.Setenv("SCRIBE_CONFIG_DIR", t.TempDir())
	t.Setenv("SCRIBE_CLAIM_IDLE_MINUTES", "60")
	at := func(minute int) time.Time { return time.Date(2026, 3, 2, 9, minute, 0, 0, time.UTC) }

	var log strings.Builder
	for _, minute := range entryMinutes {
		log.WriteString("[✅] [" + at(minute).Format(logs.TimeLayout) + "] [Agent: ana] [Project: p] Work\n")
	}

	root := t.TempDir()
	dir := filepath.Join(root, ".scribe/docs/dev_plans/p")
	if err := os.MkdirAll(dir, 0o777); err != nil {
		t.Fatal(err)
	}
	for name, content := range map[string]string{"CHECKLIST.md": "- [ ] Only\n", "PROGRESS_LOG.md": log.String()} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
	}

	r, err := record.Open(root)
	t.Cleanup(r.Close)
	if err != nil {
		t.Fatal(err)
	}
	p, err := r.Registry.Get("p")
	if err != nil {
		t.Fatal(err)
	}

	return func(agent string, minute int) Board {
		return Board{Record: r, Project: p, Caller: Holder{Agent: agent}, Now: at(minute), Warn: t.Logf}
	}
}

func gets(t *testing.T, b Board) bool {
	t.Helper()

	work, _, err := b.Claim()
	if err != nil {
		t.Fatal(err)
	}

	return work.Own != nil
}

func TestAClaimLastsWhileItsAgentIsActive(t *testing.T) {
	for _, c := range []struct {
		name, holder string
		entries      []int
		minute       int
		isFree       bool
	}{
		{name: "within the idle time", holder: "ana", minute: 59},
		{name: "after it", holder: "ana", minute: 61, isFree: true},
		{name: "renewed by entries", holder: "ana", entries: []int{50, 100}, minute: 150},
		{name: "idle since the last", holder: "ana", entries: []int{50}, minute: 111, isFree: true},
		{name: "an entry that came too late", holder: "ana", entries: []int{70}, minute: 80, isFree: true},
		{name: "another agent's entries", holder: "cy", entries: []int{50}, minute: 61, isFree: true},
	} {
		board := boardAt(t, c.entries...)
		if !gets(t, board(c.holder, 0)) || gets(t, board("bo", c.minute)) != c.isFree {
			t.Errorf("%s: being free should be %t", c.name, c.isFree)
		}
	}
}

func TestAskingAgainRenewsAClaim(t *testing.T) {
	board := boardAt(t)

	if !gets(t, board("ana", 0)) || !gets(t, board("ana", 50)) || gets(t, board("bo", 100)) {
		t.Error("the claim was lost")
	}
}

func TestADamagedFileHoldsNoClaim(t *testing.T) {
	board := boardAt(t)
	if err := board("ana", 0).file().write([]byte("{")); err != nil {
		t.Fatal(err)
	}

	if !gets(t, board("bo", 0)) {
		t.Error("nothing can be claimed")
	}
}
