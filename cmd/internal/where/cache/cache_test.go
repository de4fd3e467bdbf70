package cache

import (
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestWhatIsWrittenIsReadUntilItIsRemoved(t *testing.T) {
	folder := Folder(filepath.Join(t.TempDir(), "new", "folder"))
	folder.Write("name", []byte("first"))
	folder.Write("name", []byte("second"))
	if got := folder.Read("name", []byte("a used buffer")); string(got) != "second" {
		t.Errorf("got %q", got)
	}

	folder.Remove("name")
	if got := folder.Read("name", nil); got != nil {
		t.Errorf("got %q after its removal", got)
	}
}

func TestAnyDamageReadsAsNothing(t *testing.T) {
	dir := t.TempDir()
	Folder(dir).Write("name", []byte("content"))
	whole, err := os.ReadFile(filepath.Join(dir, "name"))
	must(t, err)

	for at := range whole {
		flipped := slices.Clone(whole)
		flipped[at] ^= 1
		for _, damaged := range [][]byte{flipped, whole[:at]} {
			must(t, os.WriteFile(filepath.Join(dir, "name"), damaged, 0o666))
			if got := Folder(dir).Read("name", nil); got != nil {
				t.Errorf("%q was read as %q", damaged, got)
			}
		}
	}

	must(t, os.WriteFile(filepath.Join(dir, "other"), whole, 0o666))
	if got := Folder(dir).Read("other", nil); got != nil {
		t.Errorf("a file under another name was read as %q", got)
	}
}

func TestAFolderThatCannotBeWrittenKeepsNothing(t *testing.T) {
	dir := t.TempDir()
	t.Chdir(dir)
	must(t, os.WriteFile("file", nil, 0o666))

	for _, folder := range []Folder{"", "file"} {
		folder.Write("name", []byte("content"))
		if got := folder.Read("name", nil); got != nil {
			t.Errorf("%q kept %q", folder, got)
		}
	}
	if left, _ := os.ReadDir(dir); len(left) != 1 {
		t.Errorf("the folder holds %v", left)
	}
}

func TestSweepRemovesOnlyOldTemporaryFiles(t *testing.T) {
	dir := t.TempDir()
	for name, age := range map[string]time.Duration{"abandoned.tmp": 2 * time.Hour, "in-use.tmp": 0, "old": 2 * time.Hour} {
		must(t, os.WriteFile(filepath.Join(dir, name), nil, 0o666))
		must(t, os.Chtimes(filepath.Join(dir, name), time.Time{}, time.Now().Add(-age)))
	}

	Folder(dir).Sweep()
	left, err := os.ReadDir(dir)
	must(t, err)
	if len(left) != 2 || left[0].Name() != "in-use.tmp" || left[1].Name() != "old" {
		t.Errorf("the folder holds %v", left)
	}
}

func TestFieldsComeBackOrAreBroken(t *testing.T) {
	content := AppendBytes(AppendNumber(nil, 1<<40), "text")
	fields := FieldsOf(content)
	if fields.Number() != 1<<40 || fields.Text() != "text" || fields.More() || fields.Broken() {
		t.Error("the fields did not come back")
	}

	for size := range content {
		fields := FieldsOf(content[:size])
		fields.Number()
		if fields.Text() != "" || !fields.Broken() {
			t.Errorf("the first %d bytes count as whole", size)
		}
	}
}
