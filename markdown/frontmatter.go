package markdown

import (
	"encoding/json"
	"errors"
	"strings"

	"scribe/markdown/internal/front"
)

// Field is a frontmatter key with its value as JSON. A date, or a number that
// JSON cannot spell the same way, is a string.
type Field struct {
	Key   string
	Value json.RawMessage
}

// StringField returns a field whose value is text.
func StringField(key, text string) Field {
	value, _ := json.Marshal(text) // a string always encodes
	return Field{Key: key, Value: value}
}

// Fields is frontmatter in the order of the file.
type Fields []Field

// Get returns the value of key, or nil if it is absent.
func (f Fields) Get(key string) json.RawMessage {
	for _, field := range f {
		if field.Key == key {
			return field.Value
		}
	}
	return nil
}

// Text returns a string, number or boolean value as text, and "" for any other.
func (f Fields) Text(key string) string { return scalarText(f.Get(key)) }

// List returns the texts in a list value. A lone text is a list of one.
func (f Fields) List(key string) []string {
	var items []json.RawMessage
	if json.Unmarshal(f.Get(key), &items) != nil {
		items = []json.RawMessage{f.Get(key)}
	}
	var texts []string
	for _, item := range items {
		if text := scalarText(item); text != "" {
			texts = append(texts, text)
		}
	}
	return texts
}

func scalarText(value json.RawMessage) string {
	var text string
	if len(value) == 0 || value[0] == '[' || value[0] == '{' || json.Unmarshal(value, &text) == nil {
		return text
	}
	return string(value)
}

// HasFrontmatter reports whether the file opens with a frontmatter block, be
// it malformed. Prose between two rules is not one.
func (d *Document) HasFrontmatter() bool { return d.opener != "" || d.unclosedFront }

// Frontmatter returns the fields, or FRONTMATTER_PARSE_ERROR. A block of TOML or
// JSON has none.
func (d *Document) Frontmatter() (Fields, error) {
	parsed, err := d.frontBlock()
	if err != nil {
		return nil, err
	}
	var fields Fields
	for _, e := range parsed.Entries {
		fields = append(fields, Field{Key: e.Key, Value: json.RawMessage(e.JSON())})
	}
	return fields, nil
}

// SetFrontmatter sets each field in turn, or removes it if its Value is nil.
// Other keys, comments, order and quoting stay. New keys go last, in a new
// block if there is none.
func (d *Document) SetFrontmatter(fields ...Field) ([]byte, error) {
	parsed, fault := d.frontBlock()
	if fault != nil {
		return nil, fault
	}
	if d.hasOtherFrontmatter() {
		return nil, refuse("FRONTMATTER_EDIT_REFUSED", "the frontmatter, which opens with %q, is not YAML, so its keys cannot be set",
			strings.TrimSpace(d.opener))
	}

	changes := make([]front.Change, len(fields))
	for i, field := range fields {
		if strings.TrimSpace(field.Key) == "" {
			return nil, refuse("FRONTMATTER_EDIT_REFUSED", "a frontmatter key cannot be empty")
		}
		changes[i] = front.Change{Key: field.Key, JSON: field.Value}
	}

	yaml, err := parsed.Apply(changes, d.eol)
	switch {
	case err != nil:
		return nil, refuse("FRONTMATTER_EDIT_REFUSED", "cannot change the frontmatter: %v", err)
	case d.opener == "" && yaml != "":
		return concat(d.mark, "---", d.eol, yaml, "---", d.eol, d.body), nil
	}
	return concat(d.mark, d.opener, yaml, d.closer, d.body), nil
}

func (l layout) frontBlock() (front.Block, *Error) {
	const code = "FRONTMATTER_PARSE_ERROR"
	if l.unclosedFront {
		return front.Block{}, &Error{Code: code, Line: 1, Message: `the frontmatter at file line 1 has no closing "---"`}
	}
	if l.yaml == "" || l.hasOtherFrontmatter() {
		return front.Block{}, nil
	}

	parsed, err := front.Parse(l.yaml)
	var fault *front.Error
	if !errors.As(err, &fault) {
		return parsed, nil
	}

	line := min(fault.Line+1, l.frontLines-1)
	refusal := refuse(code, "the frontmatter is malformed at file line %d: %s", line, fault.Reason)
	refusal.Line = line
	return front.Block{}, refusal
}
