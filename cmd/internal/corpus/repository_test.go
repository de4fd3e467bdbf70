package corpus

import "testing"

func TestOnlyAFormIsLeftOutForItsName(t *testing.T) {
	for file, want := range map[string]bool{
		"docs/adr/template.md":             true,
		"rfcs/0000-template.md":            true,
		"docs/adr-template.md":             true,
		".github/pull_request_template.md": true,
		"templates/tasks-template.md":      true,
		"docs/adr/0007-email-template.md":  false,
		"docs/chat_template.md":            false,
		"templates/readme.md":              false,
	} {
		if got := isForm(file); got != want {
			t.Errorf("%s is a form: %t, not %t", file, got, want)
		}
	}
}
