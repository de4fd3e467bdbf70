package record

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"scribe/store"
)

func folderWith(t *testing.T, files map[string]string) string {
	dir := t.TempDir()
	t.Setenv("SCRIBE_CONFIG_DIR", dir)
	for name, content := range files {
		if err := os.MkdirAll(filepath.Dir(filepath.Join(dir, name)), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

func TestTheWorkspaceIsOpenWhereOnlyTheSettingsAreWrong(t *testing.T) {
	r, err := Open(folderWith(t, map[string]string{".scribe/config/scribe.yaml": "log_layout: other"}))
	defer r.Close() //nolint:staticcheck // A record can be partly open after an error.
	if store.CodeOf(err) != "CONFIG_ERROR" || r.Workspace == nil {
		t.Errorf("it is %+v, %v", r, err)
	}
}

func TestDefaults(t *testing.T) {
	for _, c := range []struct{ key, value, warning, code string }{
		{key: "agent", value: `"ana"`},
		{key: "agent", value: `null`},
		{key: "emoji", value: `3`, code: "INVALID_ARGUMENT"},
		{key: "priority", value: `"high"`},
		{key: "priority", value: `"soon"`, warning: "counts as low"},
		{key: "colour", value: `"red"`, warning: "is stored, but"},
	} {
		warning, err := CheckDefault(c.key, []byte(c.value))
		if store.CodeOf(err) != c.code || !strings.Contains(warning, c.warning) || (warning == "") != (c.warning == "") {
			t.Errorf("%s=%s gives %q, %v", c.key, c.value, warning, err)
		}
	}
}

func TestPlacesForAProgressLog(t *testing.T) {
	const plans = ".scribe/docs/dev_plans/"
	r, err := Open(folderWith(t, map[string]string{
		plans + "new/PROGRESS_LOG.md":  "# Log\n",
		plans + "used/PROGRESS_LOG.md": "[✅] [2026-01-01 00:00:00 UTC] [Agent: a] [Project: used] Done\n",
	}))
	defer r.Close() //nolint:staticcheck // A record can be partly open after an error.
	if err != nil {
		t.Fatal(err)
	}

	for _, c := range []struct{ project, to, code string }{
		{"new", "notes/LOG.md", ""},
		{"new", plans + "new/checklist.md", "INVALID_ARGUMENT"},
		{"new", plans + "used/OTHER.md", "INVALID_ARGUMENT"},
		{"used", plans + "used/PROGRESS_LOG.md", ""},
		{"used", "notes/LOG.md", "LOG_IN_USE"},
	} {
		p, err := r.Registry.Get(c.project)
		if err == nil {
			_, err = r.CheckLogPlace(p, c.to)
		}
		if store.CodeOf(err) != c.code {
			t.Errorf("%+v gives %v", c, err)
		}
	}
}
