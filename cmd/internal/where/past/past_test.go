package past

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"scribe/cmd/internal/where/cache"
	"scribe/cmd/internal/where/wheretest"
	"scribe/store/git"
)

func readIn(f wheretest.Folder, folder cache.Folder) []Commit {
	commits, err := Read(git.At(f.Dir), folder)
	f.Must(err)
	return commits
}

func TestFilesHaveTheirNewestNames(t *testing.T) {
	f := wheretest.NewRepository(t, wheretest.Files{"a.js": "one"})
	f.Git("mv", "a.js", "b.js")
	f.Commit("Rename", nil)
	f.Git("rm", "--quiet", "b.js")
	f.Commit("Move and port", wheretest.Files{"src/b.ts": "two"})
	f.Commit("Use the first name again", wheretest.Files{"a.js": "three"})

	var got []string
	for _, commit := range readIn(f, "") {
		got = append(got, commit.Files...)
	}
	if want := []string{"a.js", "src/b.ts", "src/b.ts", "src/b.ts"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestALargeCommitSaysNothingOfItsFiles(t *testing.T) {
	files := wheretest.Files{}
	for i := range MaxFiles + 1 {
		files[fmt.Sprint("file", i)] = ""
	}

	if got := readIn(wheretest.NewRepository(t, files), ""); len(got) != 1 || got[0].Files != nil {
		t.Errorf("got %+v", got)
	}
}

func TestAShallowCloneStartsWithNoFiles(t *testing.T) {
	f := wheretest.NewRepository(t, wheretest.Files{"a": "one"})
	f.Commit("Second", wheretest.Files{"b": "two"})
	f.Git("clone", "--quiet", "--no-local", "--depth=1", ".", "clone")
	f.Dir = filepath.Join(f.Dir, "clone")

	folder := cache.Folder(t.TempDir())
	if got := readIn(f, folder); len(got) != 1 || got[0].Files != nil {
		t.Errorf("got %+v", got)
	}

	f.Git("fetch", "--quiet", "--unshallow")
	if got := readIn(f, folder); len(got) != 2 || !slices.Equal(got[0].Files, []string{"b"}) {
		t.Errorf("with the whole history, got %+v", got)
	}
}

func TestACommitHasTheEntriesThatItAdded(t *testing.T) {
	const id = "0123456789abcdef0123456789abcdef"
	const entry = "[✅] [2026-03-02 09:15:00 UTC] [Agent: ana] [Project: p] [ID: " + id + "] Retried\n"
	f := wheretest.NewRepository(t, wheretest.Files{"a": "one", ".scribe/LOG.md": entry})
	f.Commit("Rotate", wheretest.Files{"a": "two", ".scribe/LOG.md": "", ".scribe/ARCHIVE.md": entry})

	got := readIn(f, "")
	if got[0].Entries != nil || !slices.Equal(got[1].Entries, []string{id}) || !slices.Equal(got[1].Files, []string{"a"}) {
		t.Errorf("got %+v", got)
	}
}

func TestTheCacheNeverChangesTheCommits(t *testing.T) {
	f := wheretest.NewRepository(t, wheretest.Files{"a": "one"})
	dir := t.TempDir()
	folder := cache.Folder(dir)

	for i, change := range []func(){
		func() { f.Commit("Second", wheretest.Files{"a": "two", ".scribe/LOG.md": "text\n"}) },
		func() { f.Git("mv", "a", "b"); f.Commit("Rename", nil) },
		func() { f.Git("commit", "--quiet", "--amend", "--message", "Reworded") },
		func() { f.Git("reset", "--quiet", "--hard", "HEAD~1") },
		func() { f.Must(os.WriteFile(filepath.Join(dir, cacheName), []byte("damaged"), 0o666)) },
		func() { folder.Write(cacheName, []byte{1, 'a', 0, 0, 0xff, 0xff, 0xff, 0xff, 0x0f}) },
		func() { f.Git("checkout", "--quiet", "--orphan", "unborn") },
	} {
		readIn(f, folder)
		change()
		if got, want := readIn(f, folder), readIn(f, ""); !reflect.DeepEqual(got, want) {
			t.Errorf("change %d: got %+v, want %+v", i, got, want)
		}
	}
}

func TestShorten(t *testing.T) {
	long := strings.Repeat("x", maxMessage)
	for message, want := range map[string]string{
		"Fix\n\nBecause.\n\nSigned-off-by: A <a@example.com>\n": "Fix\n\nBecause.",
		"group-by: keep the order\n":                            "group-by: keep the order",
		"Fix\n\n" + long + "\n":                                 "Fix",
		long + "y\n\nBody":                                      long + "y",
	} {
		if got := shorten(message); got != want {
			t.Errorf("%.40q: got %.40q", message, got)
		}
	}
}
