package config

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"scribe/store"
)

// workspace has the files. Those whose names start with "user/" are the user's own.
func workspace(t *testing.T, files map[string]string) *store.Workspace {
	t.Helper()
	dir := t.TempDir()
	for _, pair := range os.Environ() {
		if name, _, _ := strings.Cut(pair, "="); strings.HasPrefix(name, "SCRIBE_") {
			t.Setenv(name, "")
		}
	}
	t.Setenv("SCRIBE_CONFIG_DIR", filepath.Join(dir, "user"))

	must(t, os.Mkdir(filepath.Join(dir, store.Dir), 0o777))
	for name, content := range files {
		must(t, os.MkdirAll(filepath.Dir(filepath.Join(dir, name)), 0o777))
		must(t, os.WriteFile(filepath.Join(dir, name), []byte(content), 0o666))
	}
	w, err := store.Open(dir)
	must(t, err)
	t.Cleanup(func() { _ = w.Close() })
	return w
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func load(t *testing.T, files map[string]string) *Settings {
	t.Helper()
	s, err := Load(workspace(t, files))
	must(t, err)
	return s
}

func TestTheFirstLayerThatHasASettingDecidesIt(t *testing.T) {
	files := map[string]string{}
	for _, layer := range [][3]string{
		{"user/scribe.yaml", "dev_plans_dir: a", "a"},
		{File, "DEV_PLANS_DIR: b", "b"},
		{"user/runtime.env", "SCRIBE_DEV_PLANS_BASE=c", "c"},
		{".env", "not ours '\nexport scribe_dev_plans_base=\"d\"", "d"},
	} {
		files[layer[0]] = layer[1]
		if got := load(t, files).PlansDir; got != layer[2] {
			t.Errorf("with %s it is %q", layer[0], got)
		}
	}

	w := workspace(t, files)
	t.Setenv("SCRIBE_DEV_PLANS_BASE", "e")
	if s, err := Load(w); err != nil || s.PlansDir != "e" {
		t.Errorf("with the variable it is %+v, %v", s, err)
	}
}

func TestABadValueIsNamedWithItsPlace(t *testing.T) {
	for content, want := range map[string]string{
		"\nrotation_threshold: -1":  "scribe.yaml:2: rotation_threshold is \"-1\", but must be a whole number",
		"secrets: block":            "must be warn or refuse",
		"allowed_secrets: {a: b}":   "must be a list of texts",
		"use_ansi_colors: maybe":    "must be true or false",
		"default_agent: [a, b]":     "takes a single value",
		"- a list":                  "expected lines of the form",
		"logs: [a]":                 "logs must map each log type",
		"logs:\n  all: {path: a}":   `needs a name other than "all"`,
		"default_agent: 'unclosed ": "is not valid",
	} {
		_, err := Load(workspace(t, map[string]string{File: content}))
		if store.CodeOf(err) != "CONFIG_ERROR" || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v", content, err)
		}
	}
}

func TestAFingerprintThatLooksLikeANumberStaysAsWritten(t *testing.T) {
	s := load(t, map[string]string{File: "allowed_secrets: [012345670123, 12345e678901]"})
	if !slices.Equal(s.AllowedSecrets, []string{"012345670123", "12345e678901"}) {
		t.Errorf("they are %q", s.AllowedSecrets)
	}
}

func TestARepositoryNamesNoServer(t *testing.T) {
	s := load(t, map[string]string{
		File:               "embeddings: {url: cloned, model: cloned}",
		".env":             "SCRIBE_DB_URL=cloned",
		"user/scribe.yaml": "embeddings: {model: own}",
	})
	if remote, err := s.Remote(); err != nil || remote != (Remote{EmbeddingsModel: "own"}) {
		t.Errorf("it is %+v, %v", remote, err)
	}
	if passedOver := s.Distrusted(); len(passedOver) != 3 || passedOver[0].Value != "********" {
		t.Errorf("passed over are %+v", passedOver)
	}
}

func TestAKeyWithNoEffectIsReported(t *testing.T) {
	for content, want := range map[string]string{
		"log-layout: single":                   "did you mean log_layout?",
		"secret: refuse":                       "did you mean secrets?",
		"agent: ana":                           "did you mean default_agent?",
		"tree: {max-file-count: 3}":            "did you mean tree.max_file_count?",
		"logs: {a: {pth: b.md}}":               "did you mean logs.a.path?",
		"tree.ignore: [a]":                     "with a dot in it",
		"reminder_config: false":               "takes keys below it",
		"secrets: refuse\nsecrets: warn":       "scribe.yaml:1: secrets is set again on line 2",
		"zebra: 1":                             "delete it",
		"repo_slug: a\ntree:\nlogs: {a: null}": "",
		"shared: &a [b]\ntree: {ignore: *a}":   "",
	} {
		_, problems := load(t, map[string]string{File: content}).Values()
		got := ""
		for _, problem := range problems {
			known, _ := errors.AsType[*store.Error](problem)
			got += problem.Error() + "; " + known.Hint
		}
		if !strings.Contains(got, want) || (want == "") != (got == "") {
			t.Errorf("%q gives %q, not %q", content, got, want)
		}
	}
}

func TestSettingAKeyLeavesTheOtherLines(t *testing.T) {
	for before, want := range map[string]string{
		"":                       "k: v\n",
		"a: b":                   "a: b\nk: v\n",
		"a: b\r\n":               "a: b\r\nk: v\r\n",
		"# k: old\na: b\n":       "k: v\na: b\n",
		"# k: x\nk: old # why\n": "# k: x\nk: v # why\n",
	} {
		if got := string(withKey([]byte(before), "k", "v")); got != want {
			t.Errorf("%q becomes %q", before, got)
		}
	}
}

func FuzzSettings(f *testing.F) {
	f.Add("logs:\n  a: &x {path: b, metadata_requirements: [c]}\ntree: *x\nsecrets: refuse\n")
	f.Add("tree: &t {ignore: [*t]}\n? [a]\n: b\n")
	f.Add("export SCRIBE_AGENT='a b' # c\nSCRIBE_REMINDERS=\"${X}\n")
	f.Fuzz(func(t *testing.T, content string) {
		for _, parse := range []func(string, []byte) (layer, error){parseYAML, parseVariables} {
			l, err := parse(File, []byte(content))
			problems := []error{err}
			if err == nil {
				layers := []layer{l}
				_, err = readLogTypes(layers)
				problems = append((&Settings{layers: layers}).unknownKeys(), err, fill(commonTable(), layers), fill(new(Tree).table(), layers))
			}
			for _, problem := range problems {
				if problem != nil && store.CodeOf(problem) != "CONFIG_ERROR" {
					t.Fatalf("the error has no code: %v", problem)
				}
			}
		}
	})
}
