package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"scribe/cmd/internal/evidence"
	"scribe/cmd/internal/record"
	"scribe/cmd/scribe-html/internal/snapshot"
)

type identified struct{ ID string }

func idsOf(entries []snapshot.Entry) (ids []identified) {
	for _, e := range entries {
		ids = append(ids, identified{string(e.ID)})
	}
	return ids
}

func TestThePageAgreesWithTheShell(t *testing.T) {
	t.Parallel()
	s := newStory(t)
	taken := s.snapshot("--project", "billing", "--base", "main")
	project := taken.Projects[0]

	equal(t, "the timeline", idsOf(taken.Timeline), reply[struct{ Entries []identified }](s.repository, "log", "query").Entries)
	equal(t, "the chain", taken.Decisions, fmt.Sprintf("[{%s [%s %s] []}]", s.standing, s.second, s.first))
	equal(t, "what stands", reply[struct{ Decisions []identified }](s.repository, "log", "decisions").Decisions, []identified{{s.standing}})

	status := reply[struct {
		Checklist struct{ Done, Total int }
		Daily     []int `json:"entries_per_day"`
		Bugs      int   `json:"open_bug_count"`
		Work      struct{ Items []identified }
		Evidence  evidence.Summary
	}](s.repository, "status")
	equal(t, "the counts", []int{project.Done, project.Total, len(project.Bugs)},
		[]int{status.Checklist.Done, status.Checklist.Total, status.Bugs})
	equal(t, "the activity", project.Daily, status.Daily)

	states := map[string]string{}
	for _, item := range project.Items {
		states[string(item.ID)] = string(item.State)
		if item.Evidence != nil {
			states[string(item.ID)] = string(item.Evidence.State)
		}
	}
	equal(t, "the board", states, "map[launch:waiting limits:claimed old:stale park:ready retry:passed]")
	equal(t, "what the shell calls ready", status.Work.Items, "[{park}]")
	for _, item := range status.Evidence.Items {
		equal(t, "the evidence of "+item.ID, states[item.ID], item.State)
	}

	report := reply[struct{ Entries, Ticked []identified }](s.repository, "report", "--base", "main")
	slices.Reverse(report.Entries)
	equal(t, "what is added", idsOf(slices.DeleteFunc(taken.Timeline, func(e snapshot.Entry) bool { return !e.IsAdded })), report.Entries)
	equal(t, "what is ticked", []identified{{string(taken.Adds.Ticks[0].ID)}}, report.Ticked)

	page := s.scribe("html", "--project", "billing", "--base", "main")
	for _, private := range []string{"indexer", "dev_plans/search", s.dir} {
		if strings.Contains(page, private) {
			t.Errorf("the page of one project has %q", private)
		}
	}
}

func TestPastItsSizeThePageKeepsTheNewestAndWhatTheRestCites(t *testing.T) {
	t.Parallel()
	s := newStory(t)
	s.log("The newest")
	whole := s.snapshot()

	cut := s.snapshot("--limit", "1")
	equal(t, "the timeline", idsOf(cut.Timeline), idsOf(whole.Timeline[:1]))
	equal(t, "the omitted", cut.Omitted, len(whole.Timeline)-1)
	contains(t, "the notices", fmt.Sprint(cut.Notices), "keeps the newest 1 entry of 10")
	equal(t, "the decisions", cut.Decisions, whole.Decisions)
	for _, id := range []string{s.first, s.standing, string(cut.Commands[0].Run), string(cut.Commands[1].Run)} {
		contains(t, "what is cited", fmt.Sprint(idsOf(cut.Cited)), id)
	}

	opened, err := record.Open(s.dir)
	check(t, err)
	defer opened.Close()
	small, err := snapshot.Take(opened, snapshot.Options{Limit: 100, MaxBytes: 200, Now: time.Now()})
	check(t, err)
	equal(t, "the timeline of 200 bytes", idsOf(small.Timeline), idsOf(whole.Timeline[:1]))
}

func TestEveryLogIsReadOnceAcrossRotations(t *testing.T) {
	t.Parallel()
	r := newRepository(t)
	r.log("archived", "--time", "2026-03-01")
	r.scribe("rotate", "--confirm")
	r.log("copied", "--time", "2026-03-02", "--status", "bug", "--meta", "severity=low", "--meta", "component=api", "--meta", "status=open")
	r.log("shared", "--time", "2026-03-03", "--type", "global", "--meta", "project=billing", "--meta", "entry_type=note")
	r.scribe("doc", "check", "phase_0_task_1", "--proof", "an edit is no entry")
	r.scribe("log", "redact", r.log("redacted"), "--reason", "a slip")
	r.scribe("init", "search")

	var got []string
	for _, e := range r.snapshot().Timeline {
		got = append(got, fmt.Sprint(e.Project, ":", e.Message))
	}
	equal(t, "the timeline", got, "[billing:shared billing:copied billing:archived]")
	equal(t, "the other project's timeline", r.snapshot("--project", "search").Timeline, "[]")
}

func TestWhatIsDamagedOrTooLargeIsNamed(t *testing.T) {
	t.Parallel()
	r := newRepository(t)
	r.log("We pay 5 euros")
	r.write(progressLog, strings.Replace(r.read(progressLog), "5 euros", "9 euros", 1))
	r.write(projectDir+"HUGE.md", strings.Repeat("Many words.\n", 100_000))

	taken := r.snapshot()
	equal(t, "the entry is marked", taken.Timeline[0].IsDamaged, true)
	contains(t, "the notices", fmt.Sprint(taken.Notices), "fails its checksum")
	contains(t, "the notices", fmt.Sprint(taken.Notices), "HUGE.md is left out: it is larger than 1 MB")
}

func TestTheFirstReleasesRecordMakesAPage(t *testing.T) {
	t.Parallel()
	r := repository{TB: t, dir: t.TempDir()}
	check(t, os.CopyFS(r.dir, os.DirFS(filepath.Join("..", "..", "testdata", "format-1"))))

	taken := r.snapshot()
	if len(taken.Timeline) == 0 || len(taken.Documents) == 0 {
		t.Errorf("the page has %d entries and %d documents", len(taken.Timeline), len(taken.Documents))
	}
}

func TestNoSecretIsAnywhereInTheFile(t *testing.T) {
	t.Parallel()
	const tail = "Zq8LmN3vRt5YwK7pXc2BhJ9dFs4GaE6uTo1i"
	const token = "ghp_" + tail

	r := newRepository(t)
	r.commit()
	r.must("git", "switch", "--quiet", "--create", token)
	r.scribe("project", "set", "--description", token)
	r.log("Use "+token, "--agent", token, "--status", "decision", "--why", token, "--what", token, "--how", token, "--next", token,
		"--about", token, "--meta", "key="+token, "--meta", token+"=value", "--meta", "db=postgres://app:"+tail+"@db/app")
	r.log(strings.Repeat("long ", 55)+token, "--status", "bug")
	r.log("Escaped", "--meta", `about=["\u0067hp_`+tail+`"]`)
	r.scribe("log", "redact", r.log("gone"), "--reason", token)
	r.scribe("run", "--", "git", "-c", "a.b="+token, "config", "a.b")

	r.write(projectDir+"CHECKLIST.md", "# List\n\n## "+token+"\n- [x] "+token+" | proof="+token+" <!-- ID: "+token+" -->\n")
	r.write(projectDir+token+".md",
		"# "+token+"\n\n`"+token+"` ["+token+"](https://example.com/"+token+") <b x="+token+">\n\n```\n"+token+"\n```\n")
	r.write(projectDir+"ESCAPED.md",
		"# Title &#103;hp_"+tail+"\n\n## ghp\\_"+tail+"\n\nghp\\_"+tail+" [x](https://example.com/?t=ghp%5F"+tail+")\n")

	// The name of a folder and the ID of a section have this key in lower case.
	key := "AKIA" + strings.ToUpper(tail[:16])
	r.write(projectDir+"KEY.md", "# Title\n\n## "+key+"\n\nText\n")
	r.scribe("init", "use "+key)

	page, notes, exit := r.run("scribe", "html", "--base", "main")
	equal(t, "the exit code", exit, 0)
	contains(t, "the page", page, "ghp_****")

	all := strings.ToLower(page + notes)
	if at := strings.Index(all, strings.ToLower(tail[4:16])); at >= 0 {
		t.Errorf("the secret shows in: %s", all[at-120:at+60])
	}
}
