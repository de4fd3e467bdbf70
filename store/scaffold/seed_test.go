package scaffold

import (
	"os"
	"path/filepath"
	"testing"

	"scribe/store"
	"scribe/store/config"
	"scribe/store/text"
)

// Whatever the registry says, a refresh writes only the seeded files, and keeps
// a copy of what it replaces.
func FuzzSeedRegistry(f *testing.F) {
	const edited = "default_agent: ana\n"
	hash := text.Hash([]byte(edited))
	for _, file := range []string{config.File, "main.go", "../x"} {
		f.Add(`{"version":1,"assets":{"` + file + `":{"applied_sha256":"` + hash + `","source_sha256":"` + hash + `"}}}`)
	}
	f.Add(`{"assets":null}`)

	f.Fuzz(func(t *testing.T, registry string) {
		dir := t.TempDir()
		for file, content := range map[string]string{registryFile: registry, config.File: edited, "main.go": edited} {
			must(t, os.MkdirAll(filepath.Dir(filepath.Join(dir, file)), 0o777))
			must(t, os.WriteFile(filepath.Join(dir, file), []byte(content), 0o666))
		}
		w, err := store.Open(dir)
		must(t, err)
		defer w.Close()

		_ = w.Apply(func(plan *store.Plan) error { // It may refuse the registry.
			_, err := Writer{Workspace: w, Settings: &config.Settings{}}.Seed(plan, true)
			return err
		})

		top, _ := w.ReadDir(".")
		if code, _ := w.ReadFile("main.go"); string(code) != edited || len(top) != 2 {
			t.Errorf("the folder has %v, and main.go %q", top, code)
		}
		backups, _ := w.ReadDir(store.Dir + "/backups")
		if settings, _ := w.ReadFile(config.File); string(settings) != edited && len(backups) == 0 {
			t.Error("the settings were replaced without a backup")
		}
	})
}

func TestALogsHeaderEndsInOneLineEnd(t *testing.T) {
	for header, want := range map[string]string{"a\n\n\n": "a\n", "a\r\n\r\n": "a\r\n", "a": "a", "": ""} {
		if got := string(withoutLastBlankLines([]byte(header))); got != want {
			t.Errorf("%q becomes %q", header, got)
		}
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
