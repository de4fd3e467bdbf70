package edits

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"path/filepath"
	"slices"
	"strings"
)

// Event is what a client says after it has edited files.
type Event struct {
	Files      []string // Absolute.
	Folders    []string // Where the client works, the likeliest first.
	Model      string
	FromCursor bool
}

// payload has the keys that matter of what Claude Code, Codex, Gemini CLI and Cursor send.
type payload struct {
	Cwd   string `json:"cwd"`
	Model string `json:"model"`
	Tool  string `json:"tool_name"`
	Input struct {
		File  string `json:"file_path"`
		Patch string `json:"command"`
	} `json:"tool_input"`
	Response struct {
		Error any `json:"error"`
	} `json:"tool_response"`

	// Cursor's.
	File         string   `json:"file_path"`
	Roots        []string `json:"workspace_roots"`
	Conversation string   `json:"conversation_id"`
}

// editingTools is checked here too, since a client that borrows the hooks of
// another may ignore their matchers, and a tool that reads has a file_path as well.
var editingTools = [...]string{"Edit", "MultiEdit", "Write", "apply_patch", "write_file", "replace"}

const longestModel = 100

// ParseEvent reads the input of a hook that was started in a folder. What is no
// successful edit has no Files.
func ParseEvent(input []byte, dir string) Event {
	var p payload
	err := json.Unmarshal(bytes.TrimPrefix(input, []byte("\ufeff")), &p)

	// Clients disagree on the types of some keys, and the others are read all the same.
	if _, isOtherType := errors.AsType[*json.UnmarshalTypeError](err); err != nil && !isOtherType {
		return Event{}
	}
	if p.hasFailed() || (p.Tool != "" && !slices.Contains(editingTools[:], p.Tool)) {
		return Event{}
	}

	e := Event{FromCursor: p.Conversation != "" && len(p.Roots) > 0}
	if len(p.Model) <= longestModel {
		e.Model = p.Model
	}
	for _, folder := range slices.Concat([]string{p.Cwd}, p.Roots, []string{dir}) {
		if folder != "" {
			e.Folders = append(e.Folders, from(dir, folder))
		}
	}
	for _, file := range p.files() {
		e.Files = append(e.Files, from(e.Folders[0], file))
	}
	return e
}

func (p payload) hasFailed() bool {
	failure := p.Response.Error
	return failure != nil && failure != "" && failure != false
}

func (p payload) files() []string {
	if file := cmp.Or(p.Input.File, p.File); file != "" {
		return []string{file}
	}

	var files []string
	for line := range strings.Lines(p.Input.Patch) {
		for _, mark := range []string{"*** Add File: ", "*** Update File: ", "*** Move to: "} {
			if file, ok := strings.CutPrefix(line, mark); ok {
				files = append(files, strings.TrimSpace(file))
			}
		}
	}
	return files
}

// from does not clean the path, since a ".." may follow a link.
func from(dir, name string) string {
	if filepath.IsAbs(name) {
		return name
	}
	return dir + string(filepath.Separator) + name
}
