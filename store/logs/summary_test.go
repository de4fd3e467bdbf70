package logs

import (
	"bytes"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"os/exec"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"scribe/store"
	"scribe/store/logs/internal/summary"
	"scribe/store/text"
)

var twoLogs = Set{oneLog[0], {Type: Bugs, Path: ".scribe/BUG_LOG.md", History: oneLog[0].History}}

// longLog is a log, long enough for a summary, that things happen to at random.
type longLog struct {
	t       testing.TB
	w       *store.Workspace
	random  *rand.Rand
	clock   time.Time
	written []string // Every line so far.
}

func must[T any](value T, err error) T {
	check(err)
	return value
}

func check(err error) {
	if err != nil {
		panic(err)
	}
}

// everyAppendCommitted makes each append a part of its own.
type everyAppendCommitted struct{}

func (everyAppendCommitted) Stamps() (head, index string) { return fmt.Sprint(rand.Uint64()), "" }
func (everyAppendCommitted) MayTrack(string) bool         { return true }

func newLongLog(t testing.TB, seed uint64, inParts bool) *longLog {
	dir := t.TempDir()
	check(exec.Command("git", "init", "--quiet", dir).Run())
	check(os.Mkdir(dir+"/.scribe", 0o777))

	l := &longLog{t: t, w: must(store.Open(dir)), random: rand.New(rand.NewPCG(seed, 1)), clock: noon}
	t.Cleanup(func() { _ = l.w.Close() })
	if inParts {
		l.w.UseParts(everyAppendCommitted{})
	}

	for range 5 {
		l.append(oneLog[0], l.lines(250))
	}
	return l
}

func oneOf[T any](l *longLog, choices ...T) T {
	return choices[l.random.IntN(len(choices))]
}

// line is an entry of about a kilobyte: ours, or the Python Scribe's with or without an ID.
func (l *longLog) line() string {
	l.clock = l.clock.Add(oneOf(l, 0, time.Second, time.Minute, time.Hour, -time.Minute))
	e := Entry{Time: l.clock, Status: oneOf(l, Statuses()...), Agent: oneOf(l, "ana", "bo"), Project: "p"}
	e.Emoji = EmojiOf(e.Status)
	e.Message = fmt.Sprint(len(l.written), strings.Repeat(" word", l.random.IntN(400)))
	if l.random.IntN(20) == 0 {
		e.Message += oneOf(l, " KIND=Run", " | reasoning=none", " bug_id=1", " rare")
	}

	for l.random.IntN(5) == 0 {
		e.Meta = e.Meta.With(oneOf(l, []Field{
			{"kind", "decision"}, {"kind", "run"}, {"kind", "runner"}, {"supersedes", "0123abcd"}, {"next_branch", "main"}, {"bug_id", "7"},
			{"reasoning", `{"why":"a; b"}`}, {"no_reasoning", "x"}, {"note", "a; reasoning=b"}, {"category", "decision"}, {"decision", "yes"},
		}...))
	}

	e = must(Seal(e))
	line := e.Line
	switch l.random.IntN(20) {
	case 0:
		line = strings.Replace(line, e.ID, fmt.Sprintf("%032x", l.random.Uint64()), 1)
	case 1:
		line = strings.Replace(line, "[ID: "+e.ID+"] ", "", 1)
	}
	l.written = append(l.written, line+"\n")
	return line + "\n"
}

func (l *longLog) lines(count int) string {
	var lines strings.Builder
	for range count {
		lines.WriteString(l.line())
	}
	return lines.String()
}

func (l *longLog) append(log Log, lines string) {
	header := func(Log) ([]byte, error) { return []byte("# Log\n"), nil }
	check(l.w.Apply(func(plan *store.Plan) error { return log.Append(l.w, plan, header, []byte(lines)) }))
}

// edit changes one of the log's files in place, and leaves it the time that it had.
func (l *longLog) edit(change func(lines []string, at int) []string) {
	all := must(openSources(l.w, oneLog))
	all.close()
	file := l.w.Abs(oneOf(l, all...).path)
	before := must(os.Stat(file))

	lines := strings.SplitAfter(string(must(os.ReadFile(file))), "\n")
	lines = change(lines, l.random.IntN(len(lines)))
	check(os.WriteFile(file, []byte(strings.Join(lines, "")), 0o666))
	check(os.Chtimes(file, before.ModTime(), before.ModTime()))
}

func (l *longLog) insert(text string) {
	l.edit(func(lines []string, at int) []string { return slices.Insert(lines, at, text) })
}

func (l *longLog) replace(pairs ...string) {
	l.edit(func(lines []string, at int) []string {
		for i := at; i < min(at+30, len(lines)); i++ {
			lines[i] = strings.NewReplacer(pairs...).Replace(lines[i])
		}
		return lines
	})
}

func (l *longLog) events() map[string]func() {
	old := func() string { return oneOf(l, l.written...) }

	return map[string]func(){
		"an append":              func() { l.append(oneLog[0], l.line()) },
		"a long append":          func() { l.append(oneLog[0], l.lines(1100)) },
		"a copy to another log":  func() { l.append(twoLogs[1], old()+l.line()) },
		"a merge":                func() { l.insert(l.lines(20) + old() + old()) },
		"a merge that repeats":   func() { l.append(oneLog[0], strings.Join(l.written[:300], "")) },
		"a repeat with an edit":  func() { l.append(oneLog[0], strings.Replace(old(), "[2026-", "[2027-", 1)) },
		"a repeat that is cut":   func() { l.insert(old()[:85] + "\n") },
		"a merge in conflict":    func() { l.insert("<<<<<<< HEAD kind=run\n" + l.line() + "=======\nprose\n>>>>>>> b\n") },
		"a torn end":             func() { l.edit(func(lines []string, _ int) []string { return append(lines, l.line()[:70]) }) },
		"lines that are deleted": func() { l.edit(func(lines []string, at int) []string { return slices.Delete(lines, at, at+1) }) },
		"other line ends":        func() { l.replace("\n", "\r\n") },
		"times that fit no row":  func() { l.replace("[2026-", oneOf(l, "[1926-", "[2926-"), " UTC]", oneOf(l, " UTC]", ".5Z]")) },
		"an edit of the same length, then an append": func() {
			l.replace("[2026-", "[2025-", " word word word word", " | next_branch=other", "kind=", "kinx=")
			l.append(oneLog[0], l.line())
		},
		"a file that is copied": func() {
			all := must(openSources(l.w, oneLog))
			all.close()
			parts := l.w.Abs(store.PartsDir(oneLog[0].Path))
			check(os.MkdirAll(parts, 0o777))
			check(os.WriteFile(parts+"/20260101_000000.000000_copy.md", must(l.w.ReadFile(oneOf(l, all...).path)), 0o666))
		},
		"a rotation": func() {
			if _, err := Rotate(l.w, oneLog, RotateOptions{Now: l.clock}); err != nil && !strings.Contains(err.Error(), string(Conflict)) {
				l.t.Fatal(err)
			}
		},
		"a redaction that a merge undoes": func() {
			line := old()
			e, _ := Parse([]byte(line))
			must(Redact(l.w, twoLogs, store.Tombstone{Kind: store.Redacted, Entry: e.ID, Time: noon}))
			l.insert(line)
		},
	}
}

// answer is all that a caller can learn from a query.
type answer struct {
	Total         int
	Problems      []Problem
	Page, Oldest  []Entry
	Times, Recent []int64
}

func (l *longLog) filters() []Filter {
	middle := noon.Add(l.clock.Sub(noon) / 2)
	hasKey := func(key string) Filter { return Filter{InLine: key + "=", Meta: []Condition{{Key: key}}} }

	return []Filter{
		{}, {Plans: true}, {Statuses: []string{"error", "warn"}}, {Statuses: []string{"bug"}}, {Statuses: []string{"decision"}},
		{Statuses: []string{"decision", "info"}}, {Statuses: []string{"success"}, Since: middle}, {Until: middle},
		{Plans: true, Statuses: []string{"warn"}}, {Agents: []string{"bo"}, Since: middle},
		hasKey("supersedes"), hasKey("next_branch"), hasKey("bug_id"), {InLine: "kind=run"}, {Text: "rare"},
	}
}

func (l *longLog) answers() (answers []answer) {
	entries := func(m *Matches, skip int) (page []Entry) {
		for e, err := range m.Newest(skip, 30) {
			page = append(page, must(e, err))
		}
		return page
	}

	for i, filter := range slices.Concat(l.filters(), l.filters()[:2]) {
		set := oneLog
		if i >= len(l.filters()) {
			set = twoLogs
		}
		m := must(Query(l.w, set, must(filter.Compile())))

		a := answer{Total: m.Total, Problems: m.Problems, Page: entries(m, 0), Oldest: entries(m, max(m.Total-5, 0))}
		a.Times = slices.Sorted(m.Times())
		since := l.clock.Add(-48 * time.Hour).UnixMicro()
		for i, micros := range slices.Sorted(m.TimesSince(since)) {
			if i == 0 || micros >= since {
				a.Recent = append(a.Recent, micros)
			}
		}
		answers = append(answers, a)
		m.Close()
	}
	return answers
}

func (l *longLog) checkAnswers(want []answer, save bool, after any) {
	l.t.Helper()
	defer Summarize(l.w, save)()

	for i, got := range l.answers() {
		if !reflect.DeepEqual(got, want[i]) {
			l.t.Fatalf("after %v, query %d has another answer with a summary: %d entries and %v; want %d and %v",
				after, i, got.Total, got.Problems, want[i].Total, want[i].Problems)
		}
	}
}

func (l *longLog) summaryFile() string {
	return string(summary.FileOf(l.w.Root(), oneLog[0].Path))
}

func TestASummaryChangesNoAnswerWhateverHappensToTheLog(t *testing.T) {
	seeds := uint64(4)
	if testing.Short() {
		seeds = 2
	}

	for seed := range seeds {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			l := newLongLog(t, seed, seed%2 == 1)
			l.checkAnswers(l.answers(), true, "the start")
			must(os.Stat(l.summaryFile()))

			events := l.events()
			names := slices.Sorted(maps.Keys(events))
			l.random.Shuffle(len(names), func(i, j int) { names[i], names[j] = names[j], names[i] })
			if testing.Short() {
				names = names[:4]
			}
			for i, name := range names {
				events[name]()
				l.checkAnswers(l.answers(), true, names[:i+1])
			}
			l.checkAnswers(l.answers(), true, "all that, and a run")
		})
	}
}

// parsed returns how many bytes a query of all entries has to parse.
func (l *longLog) parsed(save bool) (size int) {
	defer Summarize(l.w, save)()
	m := must(Query(l.w, oneLog, must(Filter{}.Compile())))

	for _, b := range slices.Concat(m.reading.logs[oneLog[0].Path].segments...) {
		if b.isFresh {
			size += b.size
		}
	}
	if m.counted.total != m.Total {
		l.t.Errorf("the rows count %d of %d entries", m.counted.total, m.Total)
	}
	return size
}

func TestAfterAnAppendOnlyTheEndOfTheLogIsParsed(t *testing.T) {
	for _, inParts := range []bool{false, true} {
		l := newLongLog(t, 1, inParts)
		if l.parsed(false) < renewalSize || l.parsed(true) < renewalSize {
			t.Error("a reader that may not save has left a summary")
		}
		saved := must(os.ReadFile(l.summaryFile()))

		l.append(oneLog[0], l.line())
		if size := l.parsed(true); size == 0 || size > 2*blockSize {
			t.Errorf("%d bytes were parsed after an append", size)
		}
		if !bytes.Equal(saved, must(os.ReadFile(l.summaryFile()))) {
			t.Error("the summary was written again for one entry")
		}
		if bytes.Contains(saved, []byte("word")) {
			t.Error("the summary has text, which a redaction would leave behind")
		}
	}
}

func TestASummaryThatCannotBeSavedIsNotNeeded(t *testing.T) {
	l := newLongLog(t, 1, false)
	check(os.WriteFile(l.w.Abs(".git/scribe"), nil, 0o666))
	l.checkAnswers(l.answers(), true, "a file took the folder's place")

	check(os.RemoveAll(l.w.Abs(".git")))
	l.checkAnswers(l.answers(), true, "git was removed")
}

func FuzzADamagedSummaryChangesNoAnswer(f *testing.F) {
	l := newLongLog(f, 1, false)
	want := l.answers()
	l.parsed(true)
	whole := must(os.ReadFile(l.summaryFile()))

	f.Add(uint(0), []byte("scribe log summary 0"), false)
	f.Add(uint(30), []byte{1}, false)
	f.Add(uint(500), []byte{0xff, 0xff, 0xff}, false)
	f.Add(uint(9000), []byte{}, true)
	f.Add(uint(0), []byte{}, true)
	f.Fuzz(func(t *testing.T, at uint, damage []byte, isCut bool) {
		at %= uint(len(whole))
		damaged := slices.Clone(whole)
		copy(damaged[at:], damage)
		if isCut {
			damaged = damaged[:at]
		}

		l.t = t
		check(os.WriteFile(l.summaryFile(), damaged, 0o600))
		l.checkAnswers(want, false, "damage")
	})
}

func TestTheMarkOfAPlanAgreesWithTheEntry(t *testing.T) {
	l := &longLog{random: rand.New(rand.NewPCG(1, 1)), clock: noon}
	for range 5000 {
		var raw rawEntry
		raw.parse([]byte(l.line()))
		if isMarked := raw.marks()&planMark != 0; isMarked != isPlan(raw.entry()) {
			t.Fatalf("marked is %v for %s", isMarked, raw.line)
		}
	}
}

// A summary from before a change to the marks or the parser would give wrong answers.
func TestTheRowsAreThoseOfTheSummarysVersion(t *testing.T) {
	const start = "[2026-03-02 12:00:00 UTC] [Agent: a] [Project: p] "
	log := "# Log\n<<<<<<< HEAD\n[✅] [20\n"
	for _, status := range append(Statuses(), "") {
		log += "[" + EmojiOf(status) + "] " + start + "[ID: " + strings.Repeat("a", pythonIDLength) + "] text\n"
	}
	for _, topic := range topics {
		log += "[✅] " + start + "text | " + topic.key + "=" + topic.value + "\n"
	}

	var stored bytes.Buffer
	check(summary.Parse("", nil).Write(&stored, []summary.Block{summary.NewBlock(summary.Sum{}, rowsOf(nil, []byte(log)))}))
	rows := stored.Bytes()[32 : stored.Len()-4] // Between the secret and the checksum.

	if got := summaryVersion + text.Hash(fmt.Appendf(nil, "%x", rows))[:12]; got != "scribe log summary 2\n0d350f39057a" {
		t.Errorf("the rows have changed: raise summaryVersion, and then expect %q", got)
	}
}
