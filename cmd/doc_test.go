package cmd

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"scribe/store"
)

func TestADocumentPastTheLimitIsNamed(t *testing.T) {
	t.Parallel()
	r := newRepository(t)
	r.write(projectDir+"HUGE.md", "# Huge\n")
	if err := os.Truncate(filepath.Join(r.dir, projectDir, "HUGE.md"), store.MaxFileSize+1); err != nil {
		t.Fatal(err)
	}

	for _, command := range []string{"status", "search huge", "doc list", "doc links", "doc show huge", "verify"} {
		out, _ := r.command("scribe", strings.Fields(command)...).CombinedOutput()
		if !strings.Contains(string(out), "HUGE.md is larger than the limit") {
			t.Errorf("%s says: %s", command, out)
		}
	}
}

func TestAnEditOfAnotherCodePageIsRefused(t *testing.T) {
	t.Parallel()
	r := newRepository(t)
	const gbk = "# \xc4\xa3\xd0\xcd\n\nold\n"
	r.write(projectDir+"GBK.md", gbk)

	for _, command := range []string{"doc patch gbk --find old --content 新", "file edit " + projectDir + "GBK.md --old old --new 新 --confirm"} {
		out, err := r.command("scribe", strings.Fields(command)...).CombinedOutput()
		if err == nil || !strings.Contains(string(out), "code page") || r.read(projectDir+"GBK.md") != gbk {
			t.Errorf("%s: %v: %s", command, err, out)
		}
	}
}

func TestDocumentsAreStillReadAfterAFormatter(t *testing.T) {
	for _, formatter := range []string{"prettier --write", "prettier --prose-wrap always --write", "markdownlint-cli2 --fix"} {
		t.Run(formatter, func(t *testing.T) {
			words := strings.Fields(formatter)
			if _, err := exec.LookPath(words[0]); testing.Short() || (err != nil && os.Getenv("CI") == "") {
				t.Skipf("it is slow, and needs %s from npm on the PATH", words[0])
			}
			t.Parallel()

			r := newRepository(t)
			checkFormatted(r, func(files ...string) {
				// markdownlint exits with 1 for what it cannot mend.
				if out, err := r.command(words[0], append(words[1:], files...)...).CombinedOutput(); len(out) == 0 {
					t.Fatalf("%s did not run: %v", formatter, err)
				}
			})
		})
	}
}

func checkFormatted(r repository, format func(files ...string)) {
	const proof = "the whole suite passed on the build machine, and two people read the result afterwards"
	const title = "A title that is long enough for a formatter to fold it over two lines of the block"
	r.write("notes.md", "# *A* __guide__\n\n**Owner:** ana\n**Status:** open\n\n## Use a_b: 2 * 3\n<!-- ID: use -->\ntext\n\n"+
		"* [ ] The first thing to do has a text that nearly fills its line <!-- ID: first -->\n")
	r.write("page.mdx", "# A\n\n## B\n")
	for _, file := range []string{"notes.md", "page.mdx"} {
		r.must("scribe", "doc", "create", file, "--register")
		r.must("scribe", "doc", "toc", file)
	}
	r.must("scribe", "doc", "check", "notes", "first", "--proof", proof)
	r.must("scribe", "doc", "set", "notes", "title="+title)

	before := r.read("notes.md")
	format("notes.md", "page.mdx", projectDir+"ARCHITECTURE_GUIDE.md", projectDir+"PHASE_PLAN.md", projectDir+"CHECKLIST.md")
	if r.read("notes.md") == before {
		r.Fatal("the formatter changed nothing")
	}

	for _, c := range []struct{ command, path, want string }{
		{"doc toc notes --check", "changed", "false"},
		{"doc toc page --check", "changed", "false"},
		{"doc checklist notes", "items.0.id", "first"},
		{"doc checklist notes", "items.0.proof", proof},
		{"doc checklist notes", "items.0.section", "use"},
		{"doc show notes", "frontmatter.title", title},
		{"doc list", "docs.3.status", "open"},
		{"doc sections architecture", "sections.1.heading", "1. Problem Statement"},
		{"doc checklist", "items.0.id", "documentation_hygiene_task_1"},
		{"status", "readiness_summary.unfinished_docs", `["architecture","phase_plan","checklist"]`},
		{"search problem --doc architecture", "count", "0"},
	} {
		if got := lookUp([]byte(r.must("scribe", append(strings.Fields(c.command), "--json")...)), c.path); got != c.want {
			r.Errorf("%s: %s is %s, not %s", c.command, c.path, got, c.want)
		}
	}
}
