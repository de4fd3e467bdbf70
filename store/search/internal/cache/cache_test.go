package cache

import (
	"maps"
	"os"
	"path/filepath"
	"testing"

	"scribe/store"
)

const testModel = "org/Model:1"

var fingerprint = Vector{1, 2, 3}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func newWorkspace(t testing.TB) *store.Workspace {
	dir := t.TempDir()
	must(t, os.MkdirAll(filepath.Join(dir, Dir), 0o777))

	workspace, err := store.Open(dir)
	must(t, err)
	t.Cleanup(func() { _ = workspace.Close() })
	return workspace
}

// addAndRead opens the file, adds a vector for a text, and returns all that the file then holds.
func addAndRead(t testing.TB, workspace *store.Workspace, fingerprint Vector, text string) map[Key]string {
	file, err := Open(workspace, testModel, fingerprint)
	must(t, err)
	defer file.Close()
	must(t, file.Add([]Key{KeyOf(text)}, []Vector{Vector(text)}))

	all := map[Key]string{}
	file.Each(func(key Key, vector Vector) {
		if cosine := fingerprint.Cosine(vector); !(cosine >= -1.001 && cosine <= 1.001) {
			t.Errorf("%v has the cosine %v", vector, cosine)
		}
		all[key] = string(vector)
	})
	return all
}

func TestVectorsLastAsLongAsTheModel(t *testing.T) {
	workspace := newWorkspace(t)
	addAndRead(t, workspace, fingerprint, "one")

	if got := addAndRead(t, workspace, fingerprint, "two"); !maps.Equal(got, map[Key]string{KeyOf("one"): "one", KeyOf("two"): "two"}) {
		t.Errorf("the same model finds %q", got)
	}
	if vectors, _ := Measure(workspace, testModel); vectors != 2 {
		t.Errorf("Measure counts %d vectors", vectors)
	}
	if got := addAndRead(t, workspace, Vector{3, 0, 0}, "new"); len(got) != 1 {
		t.Errorf("another model finds %q", got)
	}
}

func FuzzFile(f *testing.F) {
	workspace := newWorkspace(f)
	addAndRead(f, workspace, fingerprint, "one")
	valid, err := workspace.ReadFile(Path(testModel))
	must(f, err)

	f.Add(valid)
	f.Add(valid[:len(valid)-1])
	f.Add([]byte{0xff, 0xff, 0xff, 0xff})

	f.Fuzz(func(t *testing.T, data []byte) {
		must(t, os.WriteFile(workspace.Abs(Path(testModel)), data, 0o666))
		if vectors, size := Measure(workspace, testModel); vectors < 0 || size != int64(len(data)) {
			t.Errorf("Measure gives %d vectors in %d bytes", vectors, size)
		}

		if got := addAndRead(t, workspace, fingerprint, "new"); got[KeyOf("new")] != "new" {
			t.Errorf("a new vector is lost among %q", got)
		}
	})
}
