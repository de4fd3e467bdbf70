package docs

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"scribe/store"
	"scribe/store/config"
	"scribe/store/logs"
	"scribe/store/projects"
)

const dir = ".scribe/docs/dev_plans/p"

// newLibrary returns the project p of a new workspace. A file's name that starts
// with a slash is from the root, and any other is in the project's folder.
func newLibrary(t *testing.T, files map[string]string) Library {
	t.Helper()
	t.Setenv("SCRIBE_CONFIG_DIR", t.TempDir())
	root := t.TempDir()
	must(t, os.MkdirAll(filepath.Join(root, dir), 0o777))
	for name, content := range files {
		if name[0] != '/' {
			name = dir + "/" + name
		}
		must(t, os.MkdirAll(filepath.Dir(filepath.Join(root, name)), 0o777))
		must(t, os.WriteFile(filepath.Join(root, name), []byte(content), 0o666))
	}

	w, err := store.Open(root)
	must(t, err)
	t.Cleanup(func() { _ = w.Close() })
	settings, err := config.Load(w)
	must(t, err)
	p := &projects.Project{Name: "p", Slug: "p", Dir: dir, ProgressLog: dir + "/PROGRESS_LOG.md"}

	return Library{Workspace: w, Project: p, Logs: logs.Of(w, settings, p)}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func textOf(t *testing.T, file, source string) *Text {
	t.Helper()
	parsed, err := Parse(Doc{Path: file}, []byte(source))
	must(t, err)

	return parsed
}

func TestFind(t *testing.T) {
	library := newLibrary(t, map[string]string{
		"PHASE_PLAN.md": "", "Re\u0301sume\u0301.md": "", "a/notes.md": "", "b/notes.md": "", "PROGRESS_LOG.md": "",
	})

	for name, want := range map[string]string{
		"phase_plan":       "PHASE_PLAN.md",
		"Phase-Plan.md":    "PHASE_PLAN.md",
		"R\u00c9SUM\u00c9": "Re\u0301sume\u0301.md",
		"b/notes":          "b/notes.md",
		"progress_log":     "PROGRESS_LOG.md",
		"NOTES":            "a/notes.md",
		"architecture":     "DOC_NOT_FOUND",
		"../../x.md":       "SANDBOX_VIOLATION",
	} {
		d, err := library.Find(name)
		if got := strings.TrimPrefix(d.Path, dir+"/") + store.CodeOf(err); got != want {
			t.Errorf("%q gives %s, not %s", name, got, want)
		}
	}
}

func TestPlace(t *testing.T) {
	library := newLibrary(t, map[string]string{"/Docs/x.md": ""})
	now := time.Date(2026, 3, 2, 9, 15, 0, 0, time.UTC)

	for naming, want := range map[Naming]string{
		{Type: Custom, Name: "my notes!.md"}:             dir + "/my_notes.md",
		{Type: Custom, Name: "e\u0301"}:                  dir + "/\u00e9.md",
		{Type: Custom, Name: "aux"}:                      dir + "/aux_321f6814.md",
		{Type: Research, Name: "q"}:                      dir + "/research/q.md",
		{Type: Review, Stage: "design"}:                  dir + "/REVIEW_REPORT_design_2026-03-02_0915.md",
		{Type: Bug, Name: "x", Category: "UI", Dir: "b"}: "b/ui/2026-03-02_x/report.md",
		{Type: Bug, Name: "x"}:                           "CREATE_DOC_MISSING_CATEGORY",
		{Type: Custom}:                                   "CREATE_DOC_MISSING_NAME",
		{Type: Custom, Name: "x", Dir: "a:b"}:            "INVALID_ARGUMENT",
		{Type: Custom, Name: "PROGRESS_LOG"}:             "LOG_IS_IMMUTABLE",
	} {
		must(t, library.Workspace.Preview(func(plan *store.Plan) error {
			d, err := (&Editor{Library: library, Plan: plan, Time: now}).Place(naming)
			if d.Path != want && store.CodeOf(err) != want {
				t.Errorf("%+v gives %s, %v; want %s", naming, d.Path, err, want)
			}
			return nil
		}))
	}
}

func TestCheckPatch(t *testing.T) {
	library := newLibrary(t, map[string]string{"ARCHITECTURE_GUIDE.md": "", "PHASE_PLAN.md": "", "/README.md": ""})
	guide := library.Core()[0]

	for _, c := range []struct {
		before, after string
		applies       bool
	}{
		{"a/" + guide.Path, "b/" + guide.Path, true},
		{"ARCHITECTURE_GUIDE.md.orig\t2026-03-02", "/tmp/edited.md", true},
		{"architecture", "architecture", true},
		{"before", "after", true},
		{"a/doc.md", "b/doc.md", true},
		{"copy1.md", "copy2.md", true},
		{"a/PHASE_PLAN.md", "b/PHASE_PLAN.md", false},
		{"phase_plan", "phase_plan", false},
		{"PHASE_PLAN.md", "/tmp/edited.md", false},
		{"a/README.md", "b/README.md", false},
		{"/dev/null", "b/src/main.go", false},
		{`"a/caf\303\251.md"`, `"b/caf\303\251.md"`, false},
		{"a/.scribe/docs/dev_plans/q/ARCHITECTURE_GUIDE.md", "b/.scribe/docs/dev_plans/q/ARCHITECTURE_GUIDE.md", false},
	} {
		err := library.CheckPatch(guide, "--- "+c.before+"\n+++ "+c.after+"\n@@ -1 +1 @@\n-a\n+b\n")
		if (err == nil) != c.applies {
			t.Errorf("%s to %s gives %v", c.before, c.after, err)
		}
	}

	if library.CheckPatch(guide, "*** Update File: PHASE_PLAN.md\n@@\n-a\n+b\n") == nil {
		t.Error("a patch in Codex's form is not held to its file")
	}
}

func TestIsPrompt(t *testing.T) {
	for section, want := range map[string]bool{
		"## A\n<!-- ID: a -->\n_Why?_":                true,
		"## A\n\n**Goal:** *Why,\nand how?*":          true,
		"# T\n\n- **Author:** a\n- __Status:__ Draft": true,
		"## A\n_Why?_\nBecause.":                      false,
		"## A\n_id is the key\n\nof a row_":           false,
		"## A\n**Bold**":                              false,
		"## A":                                        false,
	} {
		if IsPrompt(section) != want {
			t.Errorf("IsPrompt(%q) is not %t", section, want)
		}
	}
}

func TestFact(t *testing.T) {
	for source, want := range map[string]string{
		"---\nstatus: ready\n---\n**Status:** open\n": "ready",
		"- **Status:** in\\_review\n":                 "in_review",
		"* __Status:__ open\n":                        "open",
		"**Owner:** ana **Status:** open **Size:** 3": "open",
		"The **Status:** open\n":                      "",
	} {
		if got := textOf(t, "a.md", source).Fact("status"); got != want {
			t.Errorf("%q has %q, not %q", source, got, want)
		}
	}
}

func TestLinkFaults(t *testing.T) {
	library := newLibrary(t, map[string]string{"b.md": "# Caf\u00e9\n## Data {#pii}\n", "/src/a.go": ""})

	for target, isBroken := range map[string]bool{
		"b.md#cafe\u0301":       false,
		"b.md#pii":              false,
		"b.md#L3-L5":            false,
		"b.md#:~:text=x":        false,
		"/src/a.go#L1":          false,
		"../../issues/4":        false,
		"../../../../../x.md":   false,
		"{{site}}/x":            false,
		"b.md#nope":             true,
		"c.md":                  true,
		"../../issues/draft.md": true,
	} {
		checker := LinkChecker{Library: library, Files: library.Workspace}
		links := checker.Check(textOf(t, dir+"/a.md", "[a]("+target+")\n"))
		if slices.ContainsFunc(links, func(l Crosslink) bool { return l.Fault() != "" }) != isBroken {
			t.Errorf("%s gives %+v", target, links)
		}
	}
}

func TestWarnings(t *testing.T) {
	for _, c := range []struct{ file, before, after, want string }{
		{"a.md", "# A\n<!-- ID: a -->\n", "# A\n", "removes the section ID a"},
		{"a.md", "<!-- x:begin -->\n<!-- x:end -->\n", "<!-- x:begin -->\n", "lacks the other half"},
		{"a.mdx", "# A\n", "# A\n<!-- ID: a -->\n", "MDX does not compile"},
		{"a.md", "</details>\n", "</details>\n\ntext\n", ""},
	} {
		got := strings.Join(Outcome{Before: textOf(t, c.file, c.before), After: textOf(t, c.file, c.after)}.Warnings(), "\n")
		if !strings.Contains(got, c.want) || (got == "") != (c.want == "") {
			t.Errorf("%q to %q warns %q", c.before, c.after, got)
		}
	}
}
