package front

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"go.yaml.in/yaml/v3"
)

const (
	maxDepth = 100

	// maxAliased bounds the bytes that aliases may add to a block.
	maxAliased = 1 << 20
)

func tooDeep() string { return fmt.Sprintf("it nests deeper than the limit of %d levels", maxDepth) }

type kind uint8

const (
	literal kind = iota // a number, boolean or null, in its JSON form
	text
	list
	object
)

// value is a JSON value whose objects keep their order.
type value struct {
	kind  kind
	text  string
	keys  []string
	items []value
}

func (v value) json() string {
	var out bytes.Buffer
	v.writeJSON(&out)
	return out.String()
}

func (v value) writeJSON(out *bytes.Buffer) {
	switch v.kind {
	case literal:
		out.WriteString(v.text)
	case text:
		encoder := json.NewEncoder(out)
		encoder.SetEscapeHTML(false)
		_ = encoder.Encode(v.text) // a string always encodes
		out.Truncate(out.Len() - 1)
	default:
		brackets := v.brackets()
		out.WriteByte(brackets[0])
		for i, item := range v.items {
			if i > 0 {
				out.WriteByte(',')
			}
			if v.kind == object {
				value{kind: text, text: v.keys[i]}.writeJSON(out)
				out.WriteByte(':')
			}
			item.writeJSON(out)
		}
		out.WriteByte(brackets[1])
	}
}

func (v value) brackets() string {
	if v.kind == object {
		return "{}"
	}
	return "[]"
}

func fromJSON(raw []byte) (value, error) {
	if !json.Valid(raw) {
		return value{}, errors.New("it is not valid JSON")
	}
	decoder := json.NewDecoder(bytes.NewReader(raw))
	decoder.UseNumber()
	return decodeJSON(decoder, 1)
}

func decodeJSON(decoder *json.Decoder, depth int) (value, error) {
	if depth > maxDepth {
		return value{}, errors.New(tooDeep())
	}

	token, err := decoder.Token()
	switch token := token.(type) {
	case nil:
		return value{text: "null"}, err
	case string:
		return value{kind: text, text: token}, nil
	case json.Number, bool:
		return value{text: fmt.Sprint(token)}, nil
	}

	v := value{kind: list}
	if token == json.Delim('{') {
		v.kind = object
	}
	for decoder.More() {
		if v.kind == object {
			key, err := decoder.Token()
			if err != nil {
				return value{}, err
			}
			v.keys = append(v.keys, fmt.Sprint(key))
		}
		item, err := decodeJSON(decoder, depth+1)
		if err != nil {
			return value{}, err
		}
		v.items = append(v.items, item)
	}

	_, err = decoder.Token()
	return v, err
}

// expansion turns YAML nodes into values, within the limits.
type expansion struct{ aliased int }

func (e *expansion) value(node *yaml.Node, depth int, inAlias bool) (value, error) {
	if inAlias {
		e.aliased += len(node.Value) + 8
	}
	switch {
	case depth > maxDepth:
		return value{}, &Error{node.Line, tooDeep()}
	case e.aliased > maxAliased:
		return value{}, &Error{node.Line, "its aliases expand past the limit of 1 MiB"}
	case node.Kind == yaml.AliasNode:
		return e.value(node.Alias, depth, true)
	case node.Kind == yaml.ScalarNode:
		return fromScalar(node), nil
	}

	v := value{kind: list}
	if node.Kind == yaml.MappingNode {
		v.kind = object
	}

	seen := map[string]bool{}
	for i, child := range node.Content {
		item, err := e.value(child, depth+1, inAlias)
		switch {
		case err != nil:
			return value{}, err
		case v.kind == list || i%2 == 1:
			v.items = append(v.items, item)
		case child.Kind != yaml.ScalarNode:
			return value{}, &Error{child.Line, "a key is not plain text (quote a value that starts with a brace)"}
		case seen[child.Value]:
			return value{}, &Error{child.Line, fmt.Sprintf("the key %q is given twice", child.Value)}
		default:
			seen[child.Value] = true
			v.keys = append(v.keys, child.Value)
		}
	}
	return v, nil
}

// fromScalar keeps as text whatever JSON would spell differently, such as a
// date or 007.
func fromScalar(node *yaml.Node) value {
	switch node.ShortTag() {
	case "!!null":
		return value{text: "null"}
	case "!!bool", "!!int", "!!float":
		if spelling := strings.ToLower(node.Value); json.Valid([]byte(spelling)) {
			return value{text: spelling}
		}
	}
	return value{kind: text, text: node.Value}
}
