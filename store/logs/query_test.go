package logs

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"scribe/store"
	"scribe/store/internal/fence"
)

var oneLog = Set{{Type: Progress, Path: ".scribe/PROGRESS_LOG.md", History: ".scribe/" + HistoryName}}

func workspaceWith(t *testing.T, log string) *store.Workspace {
	dir := t.TempDir()
	if err := os.Mkdir(dir+"/.scribe", 0o777); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(dir+"/"+oneLog[0].Path, []byte(log), 0o666); err != nil {
		t.Fatal(err)
	}
	w, err := store.Open(dir)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = w.Close() })
	return w
}

func idsOf(t *testing.T, w *store.Workspace, filter Filter, skip, limit int) (ids []string, matches *Matches) {
	t.Helper()
	matcher, err := filter.Compile()
	if err == nil {
		matches, err = Query(w, oneLog, matcher)
	}
	if err != nil {
		t.Fatal(err)
	}
	defer matches.Close()
	for e, err := range matches.Newest(skip, limit) {
		if err != nil {
			t.Fatal(err)
		}
		ids = append(ids, e.ID)
	}
	return ids, matches
}

// The log is large enough to be read in segments, by the search for a literal.
func TestAQueryOfALargeLogAgreesWithReadingEveryEntry(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	words := []string{"Retry", "queue", "a | b", "line\nbreak", "第一", "ÉTÉ", `back\n`, strings.Repeat("long ", 30_000)}
	var log strings.Builder
	var entries []Entry
	for log.Len() < 2*segmentSize+blockSize {
		word := words[random.IntN(len(words)-min(len(entries)%20, 1))]
		e := sealed(t, Entry{
			Time: noon.Add(time.Duration(random.IntN(500)) * time.Second), Status: Statuses()[random.IntN(6)],
			Agent: "queue", Message: fmt.Sprint(word, " ", len(entries)),
		})
		entries = append(entries, e)
		log.WriteString(e.Line + "\n")
		if len(entries)%50 == 0 {
			log.WriteString(entries[random.IntN(len(entries))].Line + "\r\n") // As a merge repeats one.
		}
	}
	slices.Reverse(entries)
	slices.SortStableFunc(entries, func(a, b Entry) int { return b.Time.Compare(a.Time) })
	w := workspaceWith(t, log.String())
	for _, filter := range []Filter{
		{}, {Text: "retry"}, {Text: "queue"}, {Text: "a | b"}, {Text: "e\nb"}, {Text: "第一"}, {Text: "été"}, {Text: `k\n`},
		{Statuses: []string{"bug"}, Since: noon.Add(time.Minute)},
	} {
		matcher, _ := filter.Compile()
		var want []string
		for _, e := range entries {
			if matcher.Match(e) {
				want = append(want, e.ID)
			}
		}
		all, matches := idsOf(t, w, filter, 0, math.MaxInt)
		page, _ := idsOf(t, w, filter, 5, 10)
		if len(want) < 15 || matches.Total != len(want) || !slices.Equal(all, want) || !slices.Equal(page, want[5:15]) {
			t.Errorf("%+v finds %d entries, or another order; want %d", filter, matches.Total, len(want))
		}
	}
}

func TestReadersSurviveAndReportFaults(t *testing.T) {
	first, second := sealed(t, Entry{Time: noon, Message: "first"}), sealed(t, Entry{Time: noon, Message: "second"})
	w := workspaceWith(t, "# Log\n<<<<<<< HEAD\n"+first.Line+"\n=======\n"+second.Line+"!\n>>>>>>> b\n"+first.Line[:40])
	ids, matches := idsOf(t, w, Filter{}, 0, 10)
	var got []string
	for _, problem := range matches.Problems {
		got = append(got, fmt.Sprint(problem.Line, problem.Fault))
	}
	want := []string{fmt.Sprint(2, Conflict), fmt.Sprint(5, Damaged), fmt.Sprint(6, Conflict), fmt.Sprint(7, Torn)}
	if len(ids) != 2 || !slices.Equal(got, want) {
		t.Errorf("got %v with %q", ids, got)
	}
	if _, err := Rotate(w, oneLog, RotateOptions{Now: noon}); err == nil {
		t.Error("a log with conflict markers was rotated")
	}
}

func TestARotationDropsArchivedRepeatsAndNoOtherWord(t *testing.T) {
	first, second := sealed(t, Entry{Time: noon, Message: "first"}), sealed(t, Entry{Time: noon, Message: "second"})
	w := workspaceWith(t, "# Log\n"+first.Line+"\n")
	rotate := func() (archive string, o Outcome) {
		outcomes, err := Rotate(w, oneLog, RotateOptions{Now: noon})
		if err != nil {
			t.Fatal(err)
		}
		content, _ := w.ReadFile(outcomes[0].Record.Archive)
		return string(content), outcomes[0]
	}
	rotate()
	if err := os.WriteFile(w.Abs(oneLog[0].Path), []byte("# Log\n"+first.Line+"\na note by hand\n"+second.Line), 0o666); err != nil {
		t.Fatal(err)
	}
	archive, outcome := rotate()
	live, _ := w.ReadFile(oneLog[0].Path)
	if !strings.HasSuffix(archive, "-->\n# Log\na note by hand\n"+second.Line+"\n```\n") || outcome.Repeats != 1 || string(live) != "# Log\n"+fence.Opening {
		t.Errorf("the archive is %q, and the live file %q", archive, live)
	}
}
