package edits

import (
	"path/filepath"
	"slices"
	"testing"
)

func TestTheFilesOfEachClientsEvent(t *testing.T) {
	dir := t.TempDir()
	const patch = `*** Begin Patch\r\n*** Add File: a.go\r\n+*** Add File: text\n*** Update File: b.go\n*** Move to: c.go\n`

	for input, want := range map[string][]string{
		`{"tool_name": "Edit", "tool_input": {"file_path": "a.go"}}`:                             {"a.go"},
		`{"tool_name": "Write", "cwd": "src", "tool_input": {"file_path": "a.go"}}`:              {"src/a.go"},
		`{"tool_name": "apply_patch", "tool_input": {"command": "` + patch + `"}}`:               {"a.go", "b.go", "c.go"},
		`{"file_path": "a.go", "conversation_id": "1", "workspace_roots": ["web"]}`:              {"web/a.go"},
		"\ufeff" + `{"tool_input": {"file_path": "a.go"}, "tool_response": "done", "model": {}}`: {"a.go"},

		`{"tool_name": "Read", "tool_input": {"file_path": "a.go"}}`:                                      nil,
		`{"tool_name": "replace", "tool_input": {"file_path": "a.go"}, "tool_response": {"error": "no"}}`: nil,
		`{"tool_input": {"file_path": "a.go"`:                                                             nil,
		``:                                                                                                nil,
	} {
		isSame := func(got, name string) bool { return filepath.Clean(got) == filepath.Join(dir, name) }
		if got := ParseEvent([]byte(input), dir).Files; !slices.EqualFunc(got, want, isSame) {
			t.Errorf("%s gives %q, not %q", input, got, want)
		}
	}
}
