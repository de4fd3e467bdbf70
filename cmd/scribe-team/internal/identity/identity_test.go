package identity

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"scribe/store"
)

func workspaceIn(t *testing.T, folder string) *store.Workspace {
	dir := filepath.Join(t.TempDir(), folder)
	if err := os.MkdirAll(filepath.Join(dir, store.Dir), 0o777); err != nil {
		t.Fatal(err)
	}

	w, err := store.Open(dir)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = w.Close() })
	return w
}

func TestAPinnedIdentityIsHexadecimal(t *testing.T) {
	id := strings.Repeat("0f", length/2)

	for _, c := range []struct{ content, want, code string }{
		{content: id + "\n", want: id},
		{content: id + "\r\n", want: id},
		{content: "", code: "CONFIG_ERROR"},
		{content: id[1:], code: "CONFIG_ERROR"},
		{content: id[:9] + "x" + id[10:], code: "CONFIG_ERROR"},
	} {
		w := workspaceIn(t, "api")
		if err := os.WriteFile(w.Abs(File), []byte(c.content), 0o666); err != nil {
			t.Fatal(err)
		}

		if got, err := Pinned(w); got != c.want || store.CodeOf(err) != c.code {
			t.Errorf("%q gives %q, %v", c.content, got, err)
		}
	}
}

func TestAnIdentityIsCreatedOnce(t *testing.T) {
	w := workspaceIn(t, "api")
	first, err := Create(w)
	if len(first) != length || err != nil {
		t.Fatalf("the first is %q, %v", first, err)
	}

	if second, err := Create(w); second != first || err != nil {
		t.Errorf("after %s comes %q, %v", first, second, err)
	}
}

func TestTheNameHasNoPartOfAPassword(t *testing.T) {
	for url, want := range map[string]string{
		"git@example.com:team/billing.git":           "billing",
		"https://ana:hunter2@example.com/billing/":   "billing",
		"https://ana:hunter2@example.com":            "example.com",
		"https://example.com/billing?token=hunter/2": "billing",
		`C:\code\billing\.git`:                       "billing",
		"..":                                         "folder",
	} {
		w := workspaceIn(t, "folder")
		for _, words := range [][]string{{"init"}, {"config", "remote.origin.url", url}} {
			git := exec.Command("git", words...)
			git.Dir = w.Root()
			if out, err := git.CombinedOutput(); err != nil {
				t.Fatalf("%v: %s", err, out)
			}
		}

		if got := Name(w); got != want {
			t.Errorf("%s gives %q", url, got)
		}
	}
}
