package scaffold

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"scribe/store"
	"scribe/store/config"
	"scribe/store/projects"
)

func TestTheFolderOfTemplatesAtTheTop(t *testing.T) {
	const (
		checklist = "documents/CHECKLIST_TEMPLATE.md"
		own       = TemplatesDir + "/" + checklist
		top       = "templates/" + checklist
		onBase    = `{% extends "documents/base_document.md" %}{% block document_body %}from the top{% endblock %}`
	)
	type files = map[string]string

	for name, c := range map[string]struct {
		files files
		want  string
	}{
		"wins over the built-in ones if it is scribe's": {files{top: onBase}, "from the top"},
		"loses to scribe's own folder":                  {files{top: onBase, own: "own"}, "own"},
		"loses to the folder in the settings":           {files{top: onBase, "custom/" + checklist: "custom"}, "custom"},
		"replaces nothing if it is another's":           {files{top: "WEB", "templates/documents/base_document.md": "WEB"}, "Checklist"},
		"adds nothing optional if it is another's": {
			files{own: `own{% include "a.md" ignore missing %}`, "templates/a.md": "WEB"}, "own",
		},
		"gives only what nothing else has": {
			files{
				own:              `{% include "a.md" %}{% include "api_endpoints.md" %}`,
				"templates/a.md": "shared", "templates/api_endpoints.md": "WEB",
			},
			"shared",
		},
	} {
		t.Run(name, func(t *testing.T) {
			dir := t.TempDir()
			for file, content := range c.files {
				must(t, os.MkdirAll(filepath.Dir(filepath.Join(dir, file)), 0o777))
				must(t, os.WriteFile(filepath.Join(dir, file), []byte(content), 0o666))
			}
			w, err := store.Open(dir)
			must(t, err)
			defer w.Close()

			writer := Writer{Workspace: w, Settings: &config.Settings{TemplatesDir: "custom"}, Project: &projects.Project{Name: "p"}}
			must(t, w.Apply(func(plan *store.Plan) error { // A seeded copy must not hide the folder.
				_, err := writer.Seed(plan, false)
				return err
			}))
			must(t, writer.Validate(checklist))

			got, err := writer.Render(checklist, "", nil)
			if err != nil || !strings.Contains(string(got), c.want) || strings.Contains(string(got), "WEB") {
				t.Errorf("got %q, %v", got, err)
			}
		})
	}
}
