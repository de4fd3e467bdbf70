package docs

import (
	"cmp"
	"strings"

	"scribe/markdown"
	"scribe/store"
	"scribe/store/text"
)

// Text is a document as it was read.
type Text struct {
	*markdown.Document
	Doc    Doc
	Source []byte // As UTF-8, without a byte-order mark.
	form   text.Form

	hash, bodyHash string // Worked out when first needed.
}

// Hash returns the hash of the whole file.
func (t *Text) Hash() string {
	if t.hash == "" {
		t.hash = text.Hash(t.Source)
	}
	return t.hash
}

// BodyHash returns the hash of the body.
func (t *Text) BodyHash() string {
	switch {
	case t.bodyHash != "":
	case t.BodyOffset() == 0:
		t.bodyHash = t.Hash()
	default:
		t.bodyHash = t.Document.BodyHash()
	}
	return t.bodyHash
}

// reader is a Workspace or a Plan.
type reader interface {
	ReadText(path string) ([]byte, text.Form, error)
}

// Read reads and parses a document.
func (l Library) Read(d Doc) (*Text, error) {
	return read(l.Workspace, d)
}

func read(files reader, d Doc) (*Text, error) {
	source, form, err := files.ReadText(d.Path)
	if err != nil {
		return nil, err
	}

	// The work tree refuses such a file itself, but a commit does not.
	if len(source) > store.MaxFileSize {
		return nil, store.TooLarge(d.Path)
	}
	if err := store.CheckLineEnds(d.Path, source); err != nil {
		return nil, err
	}

	return parse(d, source, form)
}

func parse(d Doc, source []byte, form text.Form) (*Text, error) {
	parsed, err := markdown.Parse(source)
	return &Text{Document: parsed, Doc: d, Source: source, form: form}, Explain(d, err)
}

// Fact returns a key of the frontmatter, or else the HeaderFact of that name.
func (t *Text) Fact(name string) string {
	fields, _ := t.Frontmatter() // A malformed block has no facts.
	return cmp.Or(fields.Text(name), t.HeaderFact(name))
}

// HeaderFact returns the value of the first line such as "**Status:** open".
func (t *Text) HeaderFact(name string) string {
	for line := range strings.Lines(t.Body()) {
		// A formatter joins the lines of such a header, unless they are a list.
		for label, rest := cutLabel(line); label != ""; label, rest = cutLabel(rest) {
			end := nextLabel(rest)
			if strings.EqualFold(label, name) {
				return strings.ReplaceAll(strings.TrimSpace(rest[:end]), `\`, "")
			}
			rest = rest[end:]
		}
	}

	return ""
}

// nextLabel returns the offset of the first bold label after a space, or the length of text.
func nextLabel(text string) int {
	for i := range len(text) {
		if !strings.HasPrefix(text[i:], " **") && !strings.HasPrefix(text[i:], " __") {
			continue
		}

		const longest = 40
		label, _ := cutLabel(text[i:min(len(text), i+longest)])
		if label != "" && !strings.Contains(label, text[i+1:i+3]) {
			return i
		}
	}

	return len(text)
}
