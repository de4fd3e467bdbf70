package main

import (
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"scribe/cmd/internal/promisetest"
	"scribe/cmd/internal/shell"
	"scribe/cmd/internal/tool"
	"scribe/cmd/scribe-html/internal/page"
)

var update = flag.Bool("update", false, "add what is new to the pinned interface")

func TestTheInterfaceOnlyGrows(t *testing.T) {
	lines := promisetest.Interface{}
	lines.AddCommands(root(shell.New()))
	lines.AddReply("html", result{})
	lines.Check(t, "testdata/interface.txt", *update)
}

func TestTheExamplesRun(t *testing.T) {
	t.Parallel()
	manual, err := os.ReadFile("../../docs/html.md")
	check(t, err)
	command := regexp.MustCompile(`(?m)(?:^ *|\$ |run: |- )(scribe html[^\r\n]*)`)
	examples := command.FindAllStringSubmatch(string(manual)+root(shell.New()).UsageText, -1)
	if len(examples) < 7 {
		t.Fatalf("only %d examples were found", len(examples))
	}

	r := newRepository(t)
	r.commit()
	r.must("git", "update-ref", "refs/remotes/origin/main", "HEAD")
	scratch := filepath.ToSlash(t.TempDir())
	filledIn := strings.NewReplacer(`"`, "", "/tmp", scratch, "$RUNNER_TEMP", scratch, "$GITHUB_BASE_REF", "main")
	for _, example := range examples {
		r.scribe(strings.Fields(filledIn.Replace(example[1]))[1:]...)
	}
}

func TestThePageGoesWhereItIsSent(t *testing.T) {
	t.Parallel()
	r := newRepository(t)
	r.log("One entry")
	r.commit()

	for _, flags := range [][]string{{"html"}, {"html", "-o", "-"}} {
		if out := r.scribe(flags...); !strings.HasPrefix(out, page.Doctype) || !strings.HasSuffix(out, "</html>\n") {
			t.Errorf("%q wrote more or less than a page: %.100q", flags, out)
		}
	}

	written := reply[result](r, "html")
	equal(t, "the size", written.Size, len(r.read(defaultFile)))
	equal(t, "the reply", []any{written.OK, filepath.Base(written.File), written.Projects, written.Entries}, "[true record.html [billing] 1]")
	equal(t, "what git sees", r.must("git", "status", "--porcelain"), "")

	for range 2 {
		contains(t, "the reply", r.scribe("html", "-o", "site/page"), "(billing, 1 entry)")
		contains(t, "the page", r.read("site/page"), "One entry")
	}
}

func TestAFailureLeavesEveryFileAsItWas(t *testing.T) {
	t.Parallel()
	r := newRepository(t)
	r.commit()
	r.write("old.html", "the old page")
	log := r.read(progressLog)

	for _, c := range []struct {
		flags []string
		exit  int
		says  string
	}{
		{[]string{"-o", progressLog}, 2, "is not a web page"},
		{[]string{"-o", ".scribe"}, 2, "is a folder"},
		{[]string{"-o", "new/"}, 2, "is a folder"},
		{[]string{"-o", ".scribe/TOMBSTONES.jsonl"}, 2, "a file of the record"},
		{[]string{"-o", ""}, 2, "must name a file"},
		{[]string{"-o", "-", "--json"}, 2, "cannot both go"},
		{[]string{"-o", "old.html/new.html"}, 1, "old.html"},
		{[]string{"-o", "old.html", "--base", ""}, 2, "must name a commit"},
		{[]string{"-o", "old.html", "--base", "nowhere"}, 1, "nowhere"},
		{[]string{"-o", "old.html", "--limit", "0"}, 2, "at least 1"},
		{[]string{"-o", "old.html", "--project", "biling"}, 1, "billing"},
		{[]string{"old.html"}, 2, "unexpected argument"},
	} {
		stdout, stderr, exit := r.run("scribe", append([]string{"html"}, c.flags...)...)
		equal(t, "the exit code of "+strings.Join(c.flags, " "), exit, c.exit)
		contains(t, "the error", stdout+stderr, c.says)
	}

	equal(t, "the old page", r.read("old.html"), "the old page")
	equal(t, "the log", r.read(progressLog), log)
}

func TestALinkIsFollowedOnlyToAPage(t *testing.T) {
	t.Parallel()
	r := newRepository(t)
	r.write("notes.txt", "precious")
	r.write("page.txt", page.Doctype)

	for target, want := range map[string]int{"notes.txt": 2, "absent.txt": 2, "page.txt": 0} {
		if err := os.Symlink(target, filepath.Join(r.dir, target+".html")); err != nil {
			t.Skipf("this system makes no links: %v", err)
		}
		_, _, exit := r.run("scribe", "html", "-o", target+".html")
		equal(t, "the exit code for a link to "+target, exit, want)
	}

	equal(t, "the notes", r.read("notes.txt"), "precious")
	contains(t, "the page", r.read("page.txt"), "billing")
}

func TestAFolderWithNoRecordFailsAsStatusDoes(t *testing.T) {
	t.Parallel()
	r := repository{TB: t, dir: t.TempDir()}

	equal(t, "the code", reply[tool.Reply](r, "html").Code, reply[tool.Reply](r, "status").Code)
	left, err := os.ReadDir(r.dir)
	check(t, err)
	equal(t, "the files made", len(left), 0)
}

func TestAPageThatWouldMakeRunsStaleIsWarnedOf(t *testing.T) {
	t.Parallel()
	r := newRepository(t)
	r.write(".gitignore", "ignored.html\n")
	r.commit()
	r.scribe("run", "--", "git", "--version")

	for _, harmless := range []string{"ignored.html", filepath.Join(t.TempDir(), "outside.html")} {
		equal(t, "the warnings for "+harmless, reply[result](r, "html", "-o", harmless).Warnings, "[]")
	}
	equal(t, "the run", r.snapshot().Commands[0].State, "passed")

	contains(t, "the warnings", strings.Join(reply[result](r, "html", "-o", "seen.html").Warnings, ""), "git does not ignore seen.html")
	equal(t, "the run", r.snapshot().Commands[0].State, "stale")

	file, err := os.Create(filepath.Join(r.dir, "redirected.html"))
	check(t, err)
	defer file.Close()

	var notes strings.Builder
	c := exec.Command("scribe", "-C", r.dir, "html")
	c.Stdout = file
	c.Stderr = &notes
	check(t, c.Run())
	contains(t, "the notes", notes.String(), "git does not ignore redirected.html")
}
