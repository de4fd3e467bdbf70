// Package page writes a snapshot as one HTML file.
//
// The file is a fixed script, a fixed style sheet, and the snapshot as JSON. No
// text of the record stands anywhere else, and the script makes only text nodes
// of it. The content security policy allows that script and that style sheet by
// their hashes, and forbids every request.
package page

import (
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"io"
	"io/fs"
	"strings"

	"scribe/cmd/internal/view"
	"scribe/cmd/scribe-html/internal/snapshot"
)

// Doctype is how a page starts.
const Doctype = "<!doctype html>"

//go:embed assets
var assets embed.FS

// Write writes the page of a snapshot.
func Write(w io.Writer, taken *snapshot.Snapshot) error {
	// Marshal escapes every "<", so no text can end the element that holds it.
	data, err := json.Marshal(taken)
	if err != nil {
		return fmt.Errorf("encode the page's data: %w", err)
	}
	frame, err := filledFrame()
	if err != nil {
		return fmt.Errorf("read the page's own files: %w", err)
	}

	before, after, _ := strings.Cut(frame, "{{data}}")
	for _, part := range [][]byte{[]byte(before), view.InertJSON(data), []byte(after)} {
		if _, err := w.Write(part); err != nil {
			return fmt.Errorf("write the page: %w", err)
		}
	}
	return nil
}

// filledFrame returns all of the page but its data.
func filledFrame() (string, error) {
	frame, err := joined("frame.html")
	if err != nil {
		return "", err
	}
	style, err := joined("*.css")
	if err != nil {
		return "", err
	}
	script, err := joined("*.js")
	if err != nil {
		return "", err
	}

	// The files share one scope, and nothing runs until all of them are read.
	script = "\"use strict\";\n" + script + "start();\n"

	policy := strings.Join([]string{
		"default-src 'none'",
		"script-src " + hashOf(script),
		"style-src " + hashOf(style),
		"img-src data:", // The icon, without which a browser asks the server for one.
		"base-uri 'none'",
		"form-action 'none'",
		"require-trusted-types-for 'script'",
		"trusted-types 'none'",
	}, "; ")
	return strings.NewReplacer("{{policy}}", policy, "{{style}}", style, "{{script}}", script).Replace(frame), nil
}

// joined returns the assets that match a pattern, in the order of their names.
func joined(pattern string) (string, error) {
	names, err := fs.Glob(assets, "assets/"+pattern)
	if err != nil {
		return "", err
	}

	var all strings.Builder
	for _, name := range names {
		content, err := assets.ReadFile(name)
		if err != nil {
			return "", err
		}
		all.Write(content)
	}

	// A browser hashes the text with LF ends, whatever a checkout has made of them.
	return strings.ReplaceAll(all.String(), "\r\n", "\n"), nil
}

func hashOf(content string) string {
	sum := sha256.Sum256([]byte(content))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}
