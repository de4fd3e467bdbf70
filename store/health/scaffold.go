package health

import (
	"bytes"
	"strings"
	"unicode"

	"scribe/store/config"
	"scribe/store/docs"
	"scribe/store/scaffold"
	"scribe/store/text"
)

// largestScaffold is the size past which a document has surely been written.
const largestScaffold = 32 << 10

// isScaffold reports whether a document is still as the scaffold wrote it, or
// has only been through a formatter since.
//
// The record keeps just a hash of the scaffold, which a formatter breaks. So the
// template is rendered again, and its words are compared with the document's.
func isScaffold(library docs.Library, d docs.Doc, content []byte) bool {
	p := library.Project
	if p.Baseline[d.Key] == "" {
		return false // With no record of the scaffold, a document is taken for written.
	}
	if text.Hash(content) == p.Baseline[d.Key] {
		return true
	}
	if len(content) > largestScaffold {
		return false
	}

	// What keeps the template from rendering is for the commands that use it to report.
	settings, err := config.Load(library.Workspace)
	if err != nil {
		return false
	}
	templates, err := scaffold.Choose([]string{d.Key})
	if err != nil {
		return false
	}
	writer := scaffold.Writer{Workspace: library.Workspace, Settings: settings, Project: p, Agent: settings.DefaultAgent, Time: p.Created}
	rendered, err := writer.Render(templates[0].Name, "", nil)

	return err == nil && wordsOf(rendered) == wordsOf(content)
}

// wordsOf returns what no formatter changes in a document: all but its white
// space, its ASCII punctuation and the numbers of its lists. The author's line
// is left out too, since it names whoever ran the scaffold.
func wordsOf(document []byte) string {
	isLayout := func(r rune) bool {
		return unicode.IsSpace(r) || (r <= unicode.MaxASCII && !unicode.IsLetter(r) && !unicode.IsDigit(r))
	}

	var words strings.Builder
	for line := range bytes.Lines(document) {
		line = bytes.TrimSpace(line)
		if rest := bytes.TrimLeft(line, "0123456789"); bytes.HasPrefix(rest, []byte(". ")) {
			line = rest
		}
		if bytes.HasPrefix(bytes.TrimLeft(line, "-+*_ "), []byte("Author:")) {
			continue
		}

		for word := range bytes.FieldsFuncSeq(line, isLayout) {
			words.Write(word)
		}
	}

	return words.String()
}
