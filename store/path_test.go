package store

import (
	"os"
	"testing"
)

func TestPathsStayInsideTheWorkspace(t *testing.T) {
	w := open(t, "dir/file", "", ".git/config", "")
	for link, target := range map[string]string{
		"in": "dir", "abs": w.Abs("dir"), "out": "..", "far": t.TempDir(), "git": ".git", "loop": "loop", "dangling": "../missing",
	} {
		if err := os.Symlink(target, w.Abs(link)); err != nil {
			t.Skip("links cannot be made here:", err)
		}
	}
	const refused = "SANDBOX_VIOLATION"
	for name, want := range map[string]string{
		"dir/../dir/./file": "dir/file", w.Abs("dir/new"): "dir/new", "in/file": "dir/file", "abs/file": "dir/file", "": ".", ".github/x": ".github/x",
		"..": refused, "dir/../../x": refused, t.TempDir(): refused, "out/x": refused, "far/x": refused, "dangling": refused,
		".git/config": refused, ".GIT/config": refused, "dir/.git/x": refused, "git/config": refused,
		"loop": "INVALID_ARGUMENT", "a\x00b": "INVALID_ARGUMENT",
	} {
		if got, err := w.Resolve(name); got+CodeOf(err) != want {
			t.Errorf("%q gives %q, %v; want %s", name, got, err, want)
		}
		if _, err := w.ReadFile(name); (CodeOf(err) == refused) != (want == refused) {
			t.Errorf("reading %q gives %v", name, err)
		}
	}
}

func TestAnEnvironmentFileIsNeverWritten(t *testing.T) {
	w := open(t)
	if err := w.Apply(func(p *Plan) error { return p.Write(".env", []byte("x")) }); CodeOf(err) != "SANDBOX_VIOLATION" {
		t.Errorf("got %v", err)
	}
}

func TestPreparingAddsOnlyTheRulesThatAreMissing(t *testing.T) {
	w := open(t, ".scribe/.gitignore", "mine\r\n*.lock")
	check(t, w.Prepare())
	check(t, w.Prepare())
	const want = "mine\r\n*.lock\r\n/state/\r\n/vectors/\r\n/backups/\r\n*.tmp\r\nTOOL_LOG.jsonl\r\nTOOL_LOG.jsonl.*\r\n/scribe.db*\r\n|1\n"
	if got := contents(w, ".scribe/.gitignore", ".scribe/format"); got != want || len(w.LacksRules()) > 0 {
		t.Errorf("got %q", got)
	}
}
