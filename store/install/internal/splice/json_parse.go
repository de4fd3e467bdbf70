package splice

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/tailscale/hujson"
)

const (
	jsonSpace = " \t\r\n"
	// maxBrackets keeps a file from exhausting the stack of hujson, which has no limit of its own.
	maxBrackets = 100_000
)

// node is a JSON value and its place in the text.
type node struct {
	kind       hujson.Kind
	start, end int
	scalar     string // A string's decoded value; another scalar's text.
	items      []item
}

// item is a member of an object or an element of an array.
type item struct {
	start int
	key   string
	value *node
	comma int // The offset of the comma after it, or -1.
}

// jsonFile is JSON that may have comments and trailing commas.
type jsonFile struct {
	text     string
	root     *node // Nil if the text holds no value.
	comments []int // In order, the offset of the first comment in each gap between two tokens.
}

func parseJSON(text string) (*jsonFile, error) {
	if strings.Count(text, "[")+strings.Count(text, "{") > maxBrackets {
		return nil, fmt.Errorf("it has more than %d opening brackets", maxBrackets)
	}

	f := &jsonFile{text: text}
	if hujson.Extra(withLastCommentEnded(text)).IsValid() { // Nothing but white space and comments.
		f.noteGap(0, hujson.Extra(text))
		return f, nil
	}

	top, err := hujson.Parse(withLastCommentEnded(text))
	if err != nil {
		return nil, invalidJSON(err)
	}

	f.root, err = f.locate(top, 0)
	slices.Sort(f.comments)
	return f, err
}

// withLastCommentEnded gives a comment on the last line the line end that hujson asks for.
func withLastCommentEnded(text string) []byte {
	if strings.Contains(text[lineStart(text, len(text)):], "//") {
		text += "\n"
	}
	return []byte(text)
}

// invalidJSON words an error of hujson like the others of this package.
func invalidJSON(err error) error {
	place, _, _ := strings.Cut(strings.TrimPrefix(err.Error(), "hujson: "), ",")
	return fmt.Errorf("%s: it is not valid JSON: %.200w", place, errors.Unwrap(err))
}

// locate turns a parsed value into a node, and notes the comments in and around it.
func (f *jsonFile) locate(v hujson.Value, depth int) (*node, error) {
	if depth > maxDepth {
		return nil, errorAt(f.text, v.StartOffset, "it nests more than %d levels deep", maxDepth)
	}

	f.noteGapsAround(v)
	n := &node{kind: v.Value.Kind(), start: v.StartOffset, end: v.EndOffset}

	var values []hujson.Value
	var lastGap hujson.Extra
	switch value := v.Value.(type) {
	case hujson.Literal:
		n.scalar = value.String()
		return n, nil
	case *hujson.Array:
		values = value.Elements
		lastGap = value.AfterExtra
		for _, element := range values {
			n.items = append(n.items, item{start: element.StartOffset})
		}
	case *hujson.Object:
		lastGap = value.AfterExtra
		for _, member := range value.Members {
			f.noteGapsAround(member.Name)
			key, _ := member.Name.Value.(hujson.Literal) // A name is always a string.
			n.items = append(n.items, item{start: member.Name.StartOffset, key: key.String()})
			values = append(values, member.Value)
		}
	}
	f.noteGap(n.end-1-len(lastGap), lastGap)

	for i, value := range values {
		child, err := f.locate(value, depth+1)
		if err != nil {
			return nil, err
		}

		n.items[i].value = child
		n.items[i].comma = f.commaAfter(value)
	}
	return n, nil
}

// commaAfter returns the offset of the comma that follows an item, or -1.
func (f *jsonFile) commaAfter(v hujson.Value) int {
	if next := v.EndOffset + len(v.AfterExtra); f.text[next] == ',' {
		return next
	}
	return -1
}

func (f *jsonFile) noteGapsAround(v hujson.Value) {
	f.noteGap(v.StartOffset-len(v.BeforeExtra), v.BeforeExtra)
	f.noteGap(v.EndOffset, v.AfterExtra)
}

func (f *jsonFile) noteGap(start int, gap hujson.Extra) {
	if i := slices.Index(gap, '/'); i >= 0 {
		f.comments = append(f.comments, start+i)
	}
}

// hasComment reports whether there is a comment between the tokens at start and end.
func (f *jsonFile) hasComment(start, end int) bool {
	i, _ := slices.BinarySearch(f.comments, start)
	return i < len(f.comments) && f.comments[i] < end
}

// equal compares two values, whatever their layout and the order of their keys.
// The keys of want must be distinct.
func (n *node) equal(want *node) bool {
	if n.kind != want.kind || n.scalar != want.scalar || len(n.items) != len(want.items) {
		return false
	}

	for i, wanted := range want.items {
		if n.kind == '{' {
			i = n.index(wanted.key)
		}
		if i < 0 || !n.items[i].value.equal(wanted.value) {
			return false
		}
	}
	return true
}

// index returns the position of the first member with the key, or -1.
func (n *node) index(key string) int {
	return slices.IndexFunc(n.items, func(it item) bool { return it.key == key })
}

// mentions reports whether any string in the value holds the phrase.
func (n *node) mentions(phrase string) bool {
	return strings.Contains(n.scalar, phrase) ||
		slices.ContainsFunc(n.items, func(it item) bool { return it.value.mentions(phrase) })
}
