package install

import (
	"strings"
	"testing"
	"unicode"

	"scribe/store/text"
)

// FuzzReceipt gives even a receipt that is believed no say beyond layout and what is empty.
func FuzzReceipt(f *testing.F) {
	f.Add(`{"new_folders": -1}`, `{"mcpServers": {}}`)
	f.Add(`{"new_folders": 1e99, "original": 1}`, `{"mcpServers": {"x": {"command": "planted"}}}`)
	f.Add(`{"original": "e30="}`, "// planted\n{}")
	f.Add(`{"original": "`, "#!/bin/sh\nplanted\n")

	parts := []part{hook{}.part(), instructions(), {file: ".mcp.json", entry: claude().server}}
	f.Fuzz(func(t *testing.T, data, original string) {
		originals := []string{original}
		if r, isValid := parseReceipt([]byte(data)); isValid && r.Original != nil {
			originals = append(originals, string(*r.Original))
		}

		for _, p := range parts {
			made := &file{parts: []part{p}} // Install made it, so removal would leave nothing.
			for _, original := range originals {
				if made.couldHaveBeen(content{exists: true, data: original}) && saysSomething(original) {
					t.Errorf("%s would be restored to %q", p.name, original)
				}
			}
		}
	})
}

// saysSomething reports whether a file has words beyond those that install starts a file with.
func saysSomething(data string) bool {
	decoded, _, _ := text.Decode([]byte(data))
	frame := strings.NewReplacer("mcpServers", "", "#!/bin/sh", "", "# Created by scribe install.", "", "# Instructions for agents", "")
	return strings.ContainsFunc(frame.Replace(string(decoded)), unicode.IsLetter)
}
