package store

import (
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// outside returns every file that is not in the record, with its content.
func outside(t testing.TB, w *Workspace) map[string]string {
	files := map[string]string{}
	err := fs.WalkDir(os.DirFS(w.Root()), ".", func(name string, _ fs.DirEntry, err error) error {
		if name == Dir || name == ".git" {
			return fs.SkipDir
		}
		content, _ := os.ReadFile(w.Abs(name)) // A folder has none.
		files[name] = string(content)
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return files
}

type noIndex struct{}

func (noIndex) Stamps() (head, index string) { return "", "" }
func (noIndex) MayTrack(string) bool         { return false }

// writeEverything makes each kind of write that the record has. Any may be refused.
func writeEverything(w *Workspace) {
	const log = Dir + "/p/PROGRESS_LOG.md"

	_ = w.Prepare()
	_ = w.WriteState("choices/x", []byte("x"))
	_ = w.LogCall(Dir+"/p", []byte(`{"timestamp":"x"}`))
	for _, file := range []string{TombstoneFile, Dir + "/p/PROJECT.jsonl"} {
		_ = w.Apply(func(p *Plan) error { return p.AppendRecord(file, 1) })
	}
	for _, file := range []string{Dir + "/config/scribe.yaml", Dir + "/templates/a.md", Dir + "/.env.example", Dir + "/p/A.md"} {
		_ = w.Apply(func(p *Plan) error {
			_, _ = p.Backup(file, "test")
			return p.Write(file, []byte("new"))
		})
	}

	parts, _ := w.Parts(log)
	_ = w.Update([]string{log}, func(tx *Tx) error {
		for _, part := range parts {
			_ = tx.Remove(part)
		}
		return tx.Append(log, nil, []byte("line\n"))
	})
	w.UseParts(noIndex{})
	_ = w.Apply(func(p *Plan) error { return p.Append(log, nil, []byte("line\n")) })
}

func TestNoLinkLeadsAWriteOutOfTheRecord(t *testing.T) {
	if testing.Short() {
		t.Skip("it makes a workspace for each link")
	}

	places := strings.Fields(`state state/.gitignore state/pending state/choices state/locks state/parts backups format .gitignore
		.gitattributes .env.example config config/scribe.yaml templates templates/a.md TOMBSTONES.jsonl TOMBSTONES.jsonl.lock
		p/PROJECT.jsonl p/TOOL_LOG.jsonl p/A.md p/PROGRESS_LOG.md p/PROGRESS_LOG.md.lock p/PROGRESS_LOG.d`)

	for _, place := range places {
		for _, target := range []string{"src", "src/main.go", "src/empty", "src/absent.md", "src/CMakeLists.txt"} {
			w := open(t, "src/main.go", "package main\n", "src/empty", "", "src/CMakeLists.txt", "", "src/notes.md", "notes\n", Dir+"/p/A.md", "old")
			link := w.Abs(Dir + "/" + place)
			check(t, os.MkdirAll(filepath.Dir(link), 0o777))
			check(t, os.RemoveAll(link))
			if err := os.Symlink(w.Abs(target), link); err != nil {
				t.Skip("this system has no links: ", err)
			}

			before := outside(t, w)
			writeEverything(w)
			if after := outside(t, w); !maps.Equal(before, after) {
				t.Errorf("with %s as a link to %s, the code is now %q", place, target, after)
			}
		}
	}
}

func TestCommittedStateCountsAsNone(t *testing.T) {
	w := open(t, StateDir+"/committed", "x", StateDir+"/older", "x")
	for _, args := range [][]string{{"init", "--quiet"}, {"add", "--force", StateDir + "/committed"}} {
		check(t, exec.Command("git", append([]string{"-C", w.Root()}, args...)...).Run())
	}
	check(t, w.WriteState("ours", []byte("x")))

	for name, want := range map[string]string{"committed": "", "older": "x", "ours": "x", "absent": ""} {
		if got := string(w.ReadState(name)); got != want {
			t.Errorf("%s reads as %q", name, got)
		}
	}
}

func TestAFolderIsRemovedWholeOrNotAtAll(t *testing.T) {
	if os.Geteuid() == 0 {
		runAsNobody(t)
		return
	}

	w := open(t, TombstoneFile, "{}\n", Dir+"/p/a.md", "a", Dir+"/p/locked/b.md", "b")
	check(t, os.Chmod(w.Abs(Dir+"/p/locked"), 0o555))
	remove := func() error {
		return w.Update([]string{TombstoneFile}, func(tx *Tx) error {
			check(t, tx.Append(TombstoneFile, nil, []byte("[]\n")))
			return tx.Remove(Dir + "/p")
		})
	}

	files := []string{TombstoneFile, Dir + "/p/a.md", Dir + "/p/locked/b.md"}
	if err := remove(); err != nil && contents(w, files...) != "{}\n|a|b" {
		t.Errorf("after %v, the files are %q", err, contents(w, files...))
	} else if err == nil && contents(w, files...) != "{}\n[]\n|-|-" {
		t.Errorf("the files are %q", contents(w, files...))
	}

	_ = os.Chmod(w.Abs(Dir+"/p/locked"), 0o777)
	check(t, remove())
	if w.Exists(Dir + "/p") {
		t.Error("the folder is still there")
	}
}

// No journal that a clone brings has any effect, and none crashes the doctor's listing.
func FuzzStrangeJournal(f *testing.F) {
	f.Add(`{"locked":[],"steps":[{"op":"remove","path":"src"}]}`)
	f.Add(`{"locked":["src/a"],"locks":["src/b"],"steps":[{"op":"append","path":"src/main.go","offset":-1,"data":"eA=="}]}`)
	f.Add(`{"steps":[{"op":"move","from":"src","path":"../x"},{"op":"replace"},null]}`)

	f.Fuzz(func(t *testing.T, content string) {
		w := open(t, "src/main.go", "package main\n", StateDir+"/pending/x.json", content)
		check(t, w.Apply(func(p *Plan) error { return p.Write(Dir+"/a.md", []byte("a")) }))

		want := map[string]string{".": "", "src": "", "src/main.go": "package main\n"}
		if got := outside(t, w); !maps.Equal(got, want) || len(w.StrangeJournals()) != 1 {
			t.Errorf("the files are %q, and the journals %v", got, w.StrangeJournals())
		}
	})
}

// Whatever names the open part, lines go where readers find them.
func FuzzPartNote(f *testing.F) {
	for _, name := range []string{".gitkeep", "../../A.md", "..", "", "old.md"} {
		f.Add(name + "\n\n")
	}

	f.Fuzz(func(t *testing.T, note string) {
		const log = Dir + "/LOG.md"
		w := open(t, StateDir+"/"+partNote(log), note, Dir+"/LOG.d/.gitkeep", "", Dir+"/LOG.d/old.md", "", Dir+"/A.md", "")
		w.UseParts(noIndex{})
		check(t, w.Apply(func(p *Plan) error { return p.Append(log, nil, []byte("line\n")) }))

		parts, err := w.Parts(log)
		if err != nil || !strings.Contains(contents(w, parts...), "line\n") {
			t.Errorf("the parts %v do not have the line: %v", parts, err)
		}
	})
}

func FuzzTombstones(f *testing.F) {
	f.Add(`{"ts":"2026-01-01T00:00:00Z","kind":"redacted","entry_id":"a","archives":[{"line_sum_before":"1"}]}` + "\n<<<<<<<\n[]")

	f.Fuzz(func(t *testing.T, content string) {
		for _, tombstone := range ParseTombstones(SplitRecords(TombstoneFile, []byte(content))) {
			if tombstone.Kind == "" {
				t.Error("a tombstone has no kind")
			}
		}
	})
}
