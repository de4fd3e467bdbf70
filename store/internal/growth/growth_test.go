//go:build linux || darwin

package growth

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

const logName = "LOG.md"

type workspace struct {
	*testing.T
	root *os.Root
}

func (w workspace) check(err error) {
	w.Helper()
	if err != nil {
		w.Fatal(err)
	}
}

// newWorkspace returns a repository with a log of some size, which a reader has seen.
func newWorkspace(t *testing.T, size int) workspace {
	w := workspace{T: t}
	dir := t.TempDir()
	w.check(exec.Command("git", "init", "--quiet", dir).Run())
	w.check(os.MkdirAll(filepath.Dir(Place(dir, logName)), 0o777))

	var err error
	w.root, err = os.OpenRoot(dir)
	w.check(err)
	t.Cleanup(func() { _ = w.root.Close() })

	w.check(w.root.WriteFile(logName, make([]byte, size), 0o666))
	return w
}

func (w workspace) append() {
	file, err := w.root.OpenFile(logName, os.O_WRONLY|os.O_APPEND, 0)
	w.check(err)
	defer file.Close()

	w.check(Append(w.root, logName, file, []byte("more\n")))
}

func (w workspace) overwrite() {
	file, err := w.root.OpenFile(logName, os.O_WRONLY, 0)
	w.check(err)
	defer file.Close()

	_, err = file.WriteAt([]byte("x"), 10)
	w.check(err)
}

func (w workspace) origin() (Stamp, bool) {
	info, err := w.root.Stat(logName)
	w.check(err)
	return Origin(w.root.Name(), logName, info)
}

func TestAppendsKeepTheOriginAndAnEditAtOnceDoesNot(t *testing.T) {
	w := newWorkspace(t, LongSize)

	for range 50 {
		if _, isKnown := w.origin(); isKnown {
			t.Fatal("a file that was written just now has an origin")
		}

		w.append()
		first, isKnown := w.origin()
		w.append()
		if second, _ := w.origin(); !isKnown || second != first {
			t.Fatalf("an append changed the origin from %v to %v", first, second)
		}

		w.overwrite()
		w.append()
		if third, _ := w.origin(); third == first {
			t.Fatal("an edit between two appends kept the origin")
		}
		w.overwrite()
	}
}

func TestAShortLogHasNoNote(t *testing.T) {
	w := newWorkspace(t, 100)
	w.append()

	if _, err := os.Stat(Place(w.root.Name(), logName) + noteSuffix); err == nil {
		t.Error("an append to a short log wrote a note")
	}
}

func TestALinkInTheNotesPlaceIsNotWrittenThrough(t *testing.T) {
	w := newWorkspace(t, LongSize)
	w.check(w.root.WriteFile("code", []byte("kept"), 0o666))
	w.check(os.Symlink(filepath.Join(w.root.Name(), "code"), Place(w.root.Name(), logName)+noteSuffix))
	w.append()

	if content, _ := w.root.ReadFile("code"); string(content) != "kept" {
		t.Errorf("the file is now %q", content)
	}
}
