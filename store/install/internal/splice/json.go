package splice

import (
	"slices"
	"strconv"

	"github.com/tailscale/hujson"
)

// JSON is a member of an object, or an element of an array, in a JSON file.
type JSON struct {
	// Path holds the keys that lead from the top to the object or array.
	Path []string
	// Key names the member. It is empty for an element.
	Key string
	// Value is JSON text.
	Value string
	// Former, if given, is an earlier Value. Add replaces it, and Remove takes it too.
	Former string
	// Phrase, if given, marks another element as the owner's version of this one.
	Phrase string
	// Versioned gives a file with no members a "version": 1.
	Versioned bool
}

// Snippet returns a file that holds nothing but the entry.
func (j JSON) Snippet() string {
	text, _ := j.Add("")
	return trimEnding(text)
}

// Add puts the entry last in its container, making the containers it lacks.
func (j JSON) Add(text string) (string, error) {
	f, chain, err := j.descend(text)
	switch {
	case err != nil:
		return "", err
	case f.root == nil:
		return j.Add(appendBlock(text, "{}"))
	case j.Versioned && len(f.root.items) == 0:
		return j.Add(f.insert(f.root, `"version": 1`))
	}

	container := chain[len(chain)-1]
	if len(chain) > len(j.Path) {
		i, err := j.find(f, container)
		if i >= 0 && !f.holds(container.items[i], j.Value) {
			return f.replace(container, i, j.below(len(j.Path))), nil
		}
		if i >= 0 || err != nil {
			return text, err
		}
	}
	return f.insert(container, j.below(len(chain)-1)), nil
}

// Remove cuts out the entry, and each container that holds nothing else.
func (j JSON) Remove(text string) (string, error) {
	f, chain, err := j.descend(text)
	if err != nil || len(chain) <= len(j.Path) {
		return text, err
	}

	level := len(j.Path)
	i, err := j.find(f, chain[level])
	if i < 0 {
		return text, err
	}

	for ; level > 0 && len(chain[level].items) == 1; level-- {
		parent := chain[level-1]
		outer := parent.index(j.Path[level-1])
		if f.hasComment(parent.items[outer].start, chain[level].end) {
			break
		}
		i = outer
	}

	if level > 0 || !j.isAlone(f) {
		return f.cut(chain[level], i), nil
	}
	if len(f.comments) == 0 {
		return "", nil
	}
	return text[:f.root.start] + "{}" + text[f.root.end:], nil
}

// isAlone reports whether the top object has nothing of the owner's, given that
// the member that leads to the entry has not.
func (j JSON) isAlone(f *jsonFile) bool {
	others := len(f.root.items) - 1
	if i := f.root.index("version"); j.Versioned && i >= 0 && f.root.items[i].value.scalar == "1" {
		others--
	}
	return others == 0 && !f.hasComment(f.root.start, f.root.end)
}

// descend returns the top object and those containers of Path that exist.
func (j JSON) descend(text string) (*jsonFile, []*node, error) {
	f, err := parseJSON(text)
	if err != nil || f.root == nil {
		return f, nil, err
	}
	if f.root.kind != '{' {
		return nil, nil, errorAt(text, f.root.start, "the file should hold an object")
	}

	chain := []*node{f.root}
	for level, key := range j.Path {
		i, err := f.member(chain[level], key)
		if i < 0 {
			return f, chain, err
		}

		child := chain[level].items[i].value
		kind := hujson.Kind('{')
		name := "an object"
		if j.Key == "" && level == len(j.Path)-1 {
			kind = '['
			name = "an array"
		}
		if child.kind != kind {
			return nil, nil, errorAt(text, child.start, "%q should be %s", key, name)
		}
		chain = append(chain, child)
	}
	return f, chain, nil
}

// member returns the position of a key, or -1. Readers disagree on which of two
// equal keys counts, so that is an error.
func (f *jsonFile) member(object *node, key string) (int, error) {
	i := object.index(key)
	for _, later := range object.items[i+1:] {
		if later.key == key {
			return -1, errorAt(f.text, later.start, "%q appears twice", key)
		}
	}
	return i, nil
}

// find returns the position of the entry in its container, or -1. An entry with
// a comment in it has become the owner's.
func (j JSON) find(f *jsonFile, container *node) (int, error) {
	if _, err := parseJSON(j.Value); err != nil {
		return -1, err
	}

	isOurs := func(it item) bool { return f.holds(it, j.Value) || f.holds(it, j.Former) }
	if j.Key != "" {
		i, err := f.member(container, j.Key)
		if i >= 0 && !isOurs(container.items[i]) {
			return -1, ErrTaken
		}
		return i, err
	}

	i := slices.IndexFunc(container.items, isOurs)
	if i < 0 && j.Phrase != "" && container.mentions(j.Phrase) {
		return -1, ErrTaken
	}
	return i, nil
}

// holds reports whether an item has a value, in any layout and with no comment.
func (f *jsonFile) holds(it item, value string) bool {
	want, err := parseJSON(value)
	return err == nil && want.root != nil && it.value.equal(want.root) && !f.hasComment(it.start, it.value.end)
}

// below returns the item that the container at a level of Path is to gain.
func (j JSON) below(level int) string {
	switch {
	case level == len(j.Path) && j.Key == "":
		return j.Value
	case level == len(j.Path):
		return strconv.Quote(j.Key) + ": " + j.Value
	}

	opener := "{"
	closer := "}"
	if level == len(j.Path)-1 && j.Key == "" {
		opener = "["
		closer = "]"
	}
	return strconv.Quote(j.Path[level]) + ": " + opener + j.below(level+1) + closer
}
