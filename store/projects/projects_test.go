package projects

import (
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"scribe/store"
	"scribe/store/config"
	"scribe/store/internal/layout"
)

// checkout is a workspace with just enough of a git directory to have a branch.
type checkout struct {
	Registry
	t *testing.T
}

func newCheckout(t *testing.T, slugs ...string) checkout {
	dir := t.TempDir()
	for _, folder := range []string{".git/objects", ".git/refs", store.Dir} {
		must(t, os.MkdirAll(filepath.Join(dir, folder), 0o777))
	}
	w, err := store.Open(dir)
	must(t, err)
	t.Cleanup(func() { _ = w.Close() })

	c := checkout{Registry: NewRegistry(w, &config.Settings{PlansDir: layout.Plans, ProgressLogName: "PROGRESS_LOG.md"}), t: t}
	c.switchTo("main", slugs...)
	return c
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func (c checkout) write(name, content string) {
	must(c.t, os.MkdirAll(filepath.Dir(c.workspace.Abs(name)), 0o777))
	must(c.t, os.WriteFile(c.workspace.Abs(name), []byte(content), 0o666))
}

// switchTo checks out a branch that has the projects.
func (c checkout) switchTo(branch string, slugs ...string) {
	c.write(".git/HEAD", "ref: refs/heads/"+branch+"\n")
	must(c.t, os.RemoveAll(c.workspace.Abs(layout.Plans)))
	for _, slug := range slugs {
		c.write(layout.Plans+"/"+slug+"/PROGRESS_LOG.md", "")
	}
}

func (c checkout) choose(slug, agent string) {
	must(c.t, c.Choose(&Project{Slug: slug}, agent))
}

func (c checkout) expect(when string, caller Caller, want string) {
	c.t.Helper()
	if got := c.Preferred(caller); got != want {
		c.t.Errorf("%s, %+v gets %q, not %q", when, caller, got, want)
	}
}

func TestTheOrderOfChoices(t *testing.T) {
	c := newCheckout(t, "anyone", "agent", "served", "own")
	c.expect("at first", Caller{}, "")
	c.settings.DefaultProject = "default"
	c.expect("with a default", Caller{}, "default")

	c.choose("agent", "Jos\u00e9")
	c.choose("anyone", "")
	c.expect("after choices", Caller{Agent: "bo"}, "anyone")
	c.expect("after choices", Caller{Agent: "bo", LastServed: "served"}, "served")
	c.expect("after choices", Caller{Agent: "Jose\u0301", LastServed: "served"}, "agent")

	c.settings.Project = "variable"
	c.expect("with the variable", Caller{Agent: "Jos\u00e9"}, "variable")
	c.expect("with the variable", Caller{Flag: "flag"}, "flag")
	c.expect("with the variable", Caller{Flag: "flag", Own: "own"}, "own")
}

func TestEachBranchKeepsItsChoice(t *testing.T) {
	c := newCheckout(t, "p", "r")
	c.choose("p", "")
	c.switchTo("feature/x", "p", "q", "r")
	c.expect("on a new branch", Caller{}, "p")
	c.choose("q", "")

	c.switchTo("older", "p", "r")
	c.expect("on a branch without the latest", Caller{}, "p")
	c.switchTo("main", "p", "r")
	c.expect("on a server that chose on the other branch", Caller{Own: "q", LastServed: "q"}, "p")
	c.switchTo("main", "p", "q", "r")
	c.expect("after a merge", Caller{}, "p")
	c.switchTo("main", "r")
	c.expect("where its own choice is gone", Caller{}, "p")

	c.switchTo("main", "p", "q")
	c.choose("p", "")
	c.write(".git/HEAD", strings.Repeat("a", 40)+"\n")
	c.write(".git/rebase-merge/head-name", "refs/heads/feature/x\n")
	c.expect("in a rebase", Caller{}, "q")
}

func TestSlugs(t *testing.T) {
	for name, want := range map[string]string{
		"Old Shop (v2)": "old_shop__v2",
		"a-b c":         "a_b_c",
		"Cafe\u0301":    "caf\u00e9",
		"支付":            "支付",
		"../../x":       "x",
	} {
		if got := slug(name); got != want {
			t.Errorf("%q has the slug %q", name, got)
		}
	}
	for _, name := range []string{"aux", "+++", strings.Repeat("é", 200)} {
		if got := slug(name); got == name || len(got) > maxSlugBytes+9 || got != slug(strings.ToUpper(name)) {
			t.Errorf("%q has the slug %q", name, got)
		}
	}
}

func TestAProjectIsFoundByAnySpellingOfItsName(t *testing.T) {
	c := newCheckout(t)
	c.write(layout.Plans+"/caf\u00e9_bar/PROJECT.jsonl", `{"ts":"2026-01-01T00:00:00Z","name":"Caf\u00e9 Bar"}`)
	c.write(layout.OlderPlans+"/old/PROGRESS_LOG.md", "# Log\n")
	c.write(layout.Plans+"/litter/PROGRESS_LOG.md.lock", "")

	all, err := c.All()
	must(t, err)
	if !slices.Equal(Names(all), []string{"Caf\u00e9 Bar", "old"}) {
		t.Errorf("the projects are %q", Names(all))
	}
	for _, name := range []string{"cafe\u0301 bar", "CAF\u00c9-BAR", " caf\u00e9_bar "} {
		if p, err := c.Get(name); err != nil || p.Name != "Caf\u00e9 Bar" {
			t.Errorf("%q finds %+v, %v", name, p, err)
		}
	}
	if _, err := c.Get("cafe bar"); store.CodeOf(err) != "PROJECT_NOT_FOUND" {
		t.Errorf("a name without its accent gives %v", err)
	}
}

func TestChangesApplyInOrderOfTime(t *testing.T) {
	var p Project
	p.applyRecords(store.SplitRecords("", []byte(`{"ts":"2026-01-03T00:00:00Z","status":"complete","description":""}
<<<<<<< HEAD
{"ts":"2026-01-01T00:00:00Z","name":"p","description":"first","defaults":{"agent":"ana","emoji":"x"}}
{"ts":"2026-01-02T00:00:00Z","status":"blocked","defaults":{"agent":"bo"}}`)))

	if p.Status != "complete" || p.Description != "" || p.Default("agent") != "bo" || p.Default("emoji") != "x" || p.Created.Day() != 1 {
		t.Errorf("the project is %+v", p)
	}
}

func FuzzRecord(f *testing.F) {
	f.Add([]byte(`{"ts":"2026-01-01T00:00:00Z","name":"p","tags":["a"],"defaults":{"agent":null},"docs":{"a":"b"}}` + "\n[]\n{"))
	f.Fuzz(func(t *testing.T, content []byte) {
		var p Project
		p.applyRecords(store.SplitRecords("", content))
		if _, err := json.Marshal(p.Defaults); err != nil {
			t.Fatalf("the defaults are no JSON: %v", err)
		}
		if folder := slug(p.Name); !filepath.IsLocal(folder) || strings.ContainsAny(folder, `/\.`) {
			t.Fatalf("%q has the slug %q", p.Name, folder)
		}
	})
}

func TestFiltersOfTheList(t *testing.T) {
	p := &Project{Name: "Cafe\u0301 Bar", Slug: "caf\u00e9_bar", Tags: []string{"\u00c9t\u00e9"}}
	for _, c := range []struct {
		part string
		tags []string
		want bool
	}{
		{"", nil, true},
		{"CAF\u00c9 b", nil, true},
		{"e\u0301_b", nil, true},
		{"shop", nil, false},
		{"bar", []string{"other", "e\u0301te\u0301"}, true},
		{"bar", []string{"other"}, false},
	} {
		if p.Matches(c.part, c.tags) != c.want {
			t.Errorf("%+v is wrong", c)
		}
	}

	for name, want := range map[string]bool{
		"demo": true, "Sample2 shop": true, "test-0a1b2c3d": true, "test-plan": false, "demolition": false, "my demo": false, "-": false,
	} {
		if (&Project{Name: name}).IsTest() != want {
			t.Errorf("%q does not give %t", name, want)
		}
	}
}

func TestAStatusInAnySpelling(t *testing.T) {
	for word, want := range map[string]string{" In-Progress ": "in_progress", "": "", "done": ""} {
		if got, err := ParseStatus(word); got != want || (err != nil) != (word == "done") {
			t.Errorf("%q gives %q, %v", word, got, err)
		}
	}
}
