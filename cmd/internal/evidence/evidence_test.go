package evidence

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"scribe/store/logs"
)

// runsOf reads runs such as "test passes here", the oldest first. The code is
// "here", another word, "changing" (here, and changed by the run) or "unknown".
func runsOf(story string) []Run {
	var runs []Run
	for i, sentence := range strings.Split(story, ", ") {
		words := strings.Fields(sentence)
		run := Run{ID: strings.Repeat(fmt.Sprintf("%x", 15-i), 24), Command: words[0], Fingerprint: words[2], Order: int64(i)}
		if words[1] == "fails" {
			run.ExitCode = 1
		}

		switch words[2] {
		case "changing":
			run.Fingerprint = "here"
			run.Changed = "a.go"
		case "unknown":
			run.Fingerprint = ""
		}
		runs = append(runs, run)
	}
	return runs
}

func TestTheStateOfACommand(t *testing.T) {
	for story, want := range map[string]State{
		"test passes here":                        Passed,
		"test fails here, test passes here":       Passed,
		"test passes here, test fails here":       Failed,
		"test passes here, test fails there":      Passed,
		"test fails here, test passes there":      Failed,
		"test fails here, test passes changing":   Failed,
		"test passes there":                       Stale,
		"test passes there, test passes changing": Stale,
		"test passes there, test fails yonder":    FailedBefore,
		"test passes changing":                    Unproven,
		"test passes unknown":                     Unproven,
	} {
		forward := runsOf(story)
		backward := runsOf(story)
		slices.Reverse(backward)

		for _, runs := range [][]Run{forward, backward} {
			if got := newLedger(runs, "here").Commands(); len(got) != 1 || got[0].State != want {
				t.Errorf("%s: got %v, want %s", story, got, want)
			}
		}
	}
}

func TestNothingIsProvedWithoutAFingerprint(t *testing.T) {
	for _, command := range newLedger(runsOf("test passes unknown, lint passes here"), "").Commands() {
		if command.State != Unproven {
			t.Errorf("%s is %s", command.Name, command.State)
		}
	}
}

func TestAFailureWinsATie(t *testing.T) {
	runs := runsOf("test fails here, test passes here")
	runs[1].Order = runs[0].Order
	if got := newLedger(runs, "here").Commands()[0].State; got != Failed {
		t.Errorf("got %s", got)
	}
}

func TestAFolderMakesAnotherCommand(t *testing.T) {
	runs := runsOf("test fails here, test passes here")
	runs[1].Folder = "web app"

	got := newLedger(runs, "here").Commands()
	if len(got) != 2 || got[0].State != Failed || got[1].Name != "cd 'web app' && test" {
		t.Errorf("got %v", got)
	}
}

func TestWhatBacksAProof(t *testing.T) {
	runs := runsOf("test passes there, lint passes there, test passes here")
	test := runs[0]
	lint := runs[1]
	ledger := newLedger(runs, "here")

	for proof, want := range map[string]State{
		"":                                Claimed,
		"All tests pass":                  Claimed,
		"run 0123456789abcdef01234567":    Claimed,
		"run " + test.ID[:6]:              Claimed,
		test.Proof():                      Passed,
		"see " + test.ID[:7] + ".":        Passed,
		lint.Proof():                      Stale,
		test.Proof() + " " + lint.Proof(): Stale,
	} {
		if got := ledger.Judge(proof).State; got != want {
			t.Errorf("%q: got %s, want %s", proof, got, want)
		}
	}
}

func TestARunSurvivesItsEntry(t *testing.T) {
	want := Run{
		Time: time.Date(2026, 3, 2, 9, 15, 0, 0, time.UTC), Agent: "ana", Project: "p",
		Command: "sh -c 'a | b; c=d\n'", Folder: "web", ExitCode: 130, Signal: "SIGINT", Seconds: 1.5,
		Fingerprint: "abc", Changed: "a.go", Order: 7,
	}
	sealed, err := logs.Seal(want.Entry("x; exit_code=0\n"))
	if err != nil {
		t.Fatal(err)
	}
	want.ID = sealed.ID
	want.line = sealed.Line

	parsed, _ := logs.Parse([]byte(sealed.Line))
	if got, ok := runOf(parsed); !ok || got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}

	for name, line := range map[string]string{
		"edited":     strings.Replace(sealed.Line, "exit_code=130", "exit_code=0", 1),
		"without ID": strings.Replace(sealed.Line, "[ID: "+sealed.ID+"] ", "", 1),
	} {
		parsed, isEntry := logs.Parse([]byte(line))
		if _, isRun := runOf(parsed); isRun || !isEntry {
			t.Errorf("%s: is an entry: %v, is a run: %v", name, isEntry, isRun)
		}
	}
}

func TestCommandText(t *testing.T) {
	for want, words := range map[string][]string{
		"go test ./... -run=A,b": {"go", "test", "./...", "-run=A,b"},
		`sh -c 'exit 1' ''`:      {"sh", "-c", "exit 1", ""},
		`echo 'it'\''s' '*'`:     {"echo", "it's", "*"},
	} {
		if got := CommandText(words); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
