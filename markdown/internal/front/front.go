// Package front reads the YAML of a frontmatter block and changes it key by
// key, so that the lines of other keys stay as they are.
package front

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"scribe/markdown/internal/diff"
)

// Error is a fault in the YAML, whose lines count from 1.
type Error struct {
	Line   int
	Reason string
}

func (e *Error) Error() string { return e.Reason }

// Entry is one key with its source. Above and Text of all entries, followed by
// the block's Tail, are the whole source.
type Entry struct {
	Key   string
	Above string // comments and blank lines before it
	Text  string

	key, node *yaml.Node
	value     value
}

// JSON returns the entry's value.
func (e Entry) JSON() string { return e.value.json() }

// Block is a YAML mapping.
type Block struct {
	Entries []Entry
	Tail    string

	indent string
	fixed  bool // its keys do not each start a line, so Text is not known
}

// Editable reports whether the source can be taken apart by key.
func (b Block) Editable() bool { return !b.fixed }

// Parse reads the text between the two "---" lines. Its errors are *Error.
func Parse(source string) (Block, error) {
	lines := diff.Split(source)
	readable := slices.Clone(lines)
	for i, line := range lines {
		if isDocumentEnd(line) {
			readable[i] = "\n"
		}
	}

	root, err := decode(strings.Join(readable, ""))
	if err != nil || root == nil {
		return Block{Tail: source}, err
	}
	if root.Kind != yaml.MappingNode {
		return Block{}, &Error{root.Line, "it is not a set of keys and values"}
	}

	v, err := new(expansion).value(root, 0, false)
	if err != nil {
		return Block{}, err
	}
	return divide(root, v, lines, 1), nil
}

func isDocumentEnd(line string) bool { return strings.TrimRight(line, " \t\r\n") == "..." }

func decode(source string) (*yaml.Node, error) {
	decoder := yaml.NewDecoder(strings.NewReader(source))
	var document, extra yaml.Node
	err := decoder.Decode(&document)
	if errors.Is(err, io.EOF) {
		return nil, nil
	}
	if err == nil {
		if err = decoder.Decode(&extra); errors.Is(err, io.EOF) {
			return document.Content[0], nil
		} else if err == nil {
			return nil, &Error{extra.Line, "it holds a second YAML document"}
		}
	}

	fault := &Error{1, strings.TrimPrefix(err.Error(), "yaml: ")}
	if place, reason, ok := strings.Cut(fault.Reason, ": "); ok {
		if line, err := strconv.Atoi(strings.TrimPrefix(place, "line ")); err == nil {
			fault.Line = line
			fault.Reason = reason
		}
	}
	return nil, fault
}

// divide shares lines, the first of which has the number first, among the keys
// of a mapping.
func divide(mapping *yaml.Node, v value, lines []string, first int) Block {
	b := Block{fixed: mapping.Style&yaml.FlowStyle != 0}
	var starts []int
	for i, key := range v.keys {
		e := Entry{Key: key, key: mapping.Content[2*i], node: mapping.Content[2*i+1], value: v.items[i]}
		b.Entries = append(b.Entries, e)
		start := e.key.Line - first
		sharesLine := i > 0 && start <= starts[i-1]
		if start < 0 || start >= len(lines) || sharesLine {
			b.fixed = true
		}
		starts = append(starts, start)
	}
	if b.fixed {
		return b
	}

	b.indent = indentOf(lines[starts[0]])
	done := 0
	for i, start := range starts {
		e := &b.Entries[i]
		end := len(lines)
		if i+1 < len(starts) {
			end = starts[i+1]
		}
		for end > start+1 && e.excludes(lines[end-1], b.indent) {
			end--
		}

		e.Above = strings.Join(lines[done:start], "")
		e.Text = strings.Join(lines[start:end], "")
		done = end
	}

	b.Tail = strings.Join(lines[done:], "")
	return b
}

// excludes reports whether a line at the end of an entry is not part of it.
func (e Entry) excludes(line, indent string) bool {
	content := strings.TrimSpace(line)
	if strings.HasPrefix(content, "#") {
		scalar := e.node.Kind == yaml.ScalarNode && e.node.Style == 0
		return scalar || len(indentOf(line)) <= len(indent)
	}
	return content == "" || isDocumentEnd(line)
}

func indentOf(line string) string {
	return line[:len(line)-len(strings.TrimLeft(line, " "))]
}

func (b Block) value() value {
	v := value{kind: object}
	for _, e := range b.Entries {
		v.keys = append(v.keys, e.Key)
		v.items = append(v.items, e.value)
	}
	return v
}

// Change gives a key a JSON value, or removes it if JSON is nil.
type Change struct {
	Key  string
	JSON []byte
}

// Apply returns the source with the changes made. New keys go last, and new
// lines end in eol. The result is read back, and refused if any key would not
// have the intended value, as when another key is an alias of a changed one.
func (b Block) Apply(changes []Change, eol string) (string, error) {
	want := b.value()
	for _, change := range changes {
		if err := want.apply(change); err != nil {
			return "", fmt.Errorf("cannot set %q: %w", change.Key, err)
		}
	}
	if b.fixed {
		return "", errors.New("its keys are not written one to a line")
	}

	source := b.rewrite(want, eol)
	got, err := Parse(source)
	if err != nil || !got.value().equal(want) {
		return "", errors.New("the change would alter other keys; edit these lines by hand")
	}
	return source, nil
}

func (v *value) apply(change Change) error {
	i := slices.Index(v.keys, change.Key)
	if change.JSON == nil {
		if i >= 0 {
			v.keys = slices.Delete(v.keys, i, i+1)
			v.items = slices.Delete(v.items, i, i+1)
		}
		return nil
	}
	item, err := fromJSON(change.JSON)
	if i < 0 {
		v.keys = append(v.keys, change.Key)
		v.items = append(v.items, item)
	} else {
		v.items[i] = item
	}
	return err
}

// equal ignores the order of keys and the case of an exponent.
func (v value) equal(other value) bool {
	switch {
	case v.kind != other.kind || len(v.items) != len(other.items):
		return false
	case v.kind == literal:
		return strings.EqualFold(v.text, other.text)
	case v.kind != object:
		return v.text == other.text && slices.EqualFunc(v.items, other.items, value.equal)
	}
	theirs := other.byKey()
	for i, key := range v.keys {
		if item, ok := theirs[key]; !ok || !item.equal(v.items[i]) {
			return false
		}
	}
	return true
}

func (v value) byKey() map[string]value {
	items := make(map[string]value, len(v.keys))
	for i, key := range v.keys {
		items[key] = v.items[i]
	}
	return items
}
