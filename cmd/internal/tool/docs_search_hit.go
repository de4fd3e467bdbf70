package tool

import (
	"strings"
	"time"

	"scribe/cmd/internal/corpus"
	"scribe/store/logs"
	"scribe/store/search"
	"scribe/store/text"
)

// snippetWidth is the most characters of a snippet.
const snippetWidth = 200

// Hit is a section, an entry or a commit that a search found.
type Hit struct {
	Score   float64 `json:"score"`
	Type    string  `json:"content_type"` // "doc", "log" or "commit".
	Snippet string  `json:"snippet"`
	File    string  `json:"file"`
	Line    int     `json:"line"`         // In the file.
	Slug    string  `json:"project_slug"` // Empty outside the record.
	Doc     string  `json:"doc,omitempty"`
	DocType string  `json:"doc_type" compact:"-"` // Or the log's type.
	Section string  `json:"section,omitempty"`
	Heading string  `json:"heading,omitempty" compact:"-"`
	ID      string  `json:"id,omitempty"`
	Stamp   string  `json:"ts,omitempty" compact:"-"`

	SupersededBy []string `json:"superseded_by,omitempty"` // The IDs of the entries that replace it.

	Commit  string `json:"commit,omitempty"`
	Subject string `json:"subject,omitempty"`
	Author  string `json:"author,omitempty" compact:"-"`

	Time time.Time `json:"-"` // Of an entry or a commit.
}

func hitsOf(found []corpus.Hit, query string) []Hit {
	hits := make([]Hit, len(found))
	for i, one := range found {
		hits[i] = hitOf(one, query)
	}

	return hits
}

func hitOf(found corpus.Hit, query string) Hit {
	hit := Hit{Score: found.Score, Type: found.Kind, File: found.File, Line: found.Line, Slug: found.Project, DocType: found.Type}
	if found.Kind != corpus.Section {
		hit.Time = found.Time
		hit.Stamp = found.Time.Format(logs.TimeLayout)
	}

	// Nothing screened what lies outside the record. Half a token could not be masked later.
	if found.Project == "" {
		found.Title = text.MaskSecrets(found.Title)
		found.Text = text.MaskSecrets(found.Text)
	}
	snippet, line := search.Snippet(query, found.Text, snippetWidth)
	hit.Snippet = snippet

	switch found.Kind {
	case corpus.Section:
		hit.Doc = found.Doc
		hit.Section = text.MaskSecrets(found.ID)
		hit.Heading = found.Title
		hit.Line += line - 1
	case corpus.Entry:
		hit.ID = found.ID
		hit.SupersededBy = found.SupersededBy
	case corpus.Commit:
		subject, body, _ := strings.Cut(found.Text, "\n")
		hit.Commit = found.ID
		hit.Subject = Clip(subject, snippetWidth)
		hit.Author = Clip(text.MaskSecrets(found.Author), snippetWidth)
		if body != "" {
			hit.Snippet, _ = search.Snippet(query, unwrapped(body), snippetWidth)
		}
	}

	return hit
}

// unwrapped puts each paragraph on one line, so that a snippet does not start where a line was wrapped.
func unwrapped(body string) string {
	paragraphs := strings.Split(body, "\n\n")
	for i, paragraph := range paragraphs {
		paragraphs[i] = strings.ReplaceAll(paragraph, "\n", " ")
	}

	return strings.Join(paragraphs, "\n")
}
