package args

import (
	"bytes"
	"encoding/json"
	"errors"
	"slices"
)

// Member is one key of an Object.
type Member struct {
	Key   string
	Value json.RawMessage
}

// Object is a JSON object whose keys keep their order, and whose values keep
// their spelling.
type Object []Member

// ParseObject reads JSON that must be an object. Its values share memory with
// raw. Of a key that stands twice, the later value counts.
func ParseObject(raw []byte) (Object, error) {
	if !json.Valid(raw) || bytes.TrimSpace(raw)[0] != '{' {
		return nil, errors.New("not a JSON object")
	}

	object := Object{}
	places := map[string]int{}
	for rest := bytes.TrimSpace(raw)[1:]; len(bytes.TrimSpace(rest)) > 1; {
		var key json.RawMessage
		var m Member
		key, rest = cutValue(rest)
		m.Value, rest = cutValue(rest)
		m.Key = Text(key)

		if i, repeated := places[m.Key]; repeated {
			object[i] = m
		} else {
			places[m.Key] = len(object)
			object = append(object, m)
		}
	}
	return object, nil
}

// cutValue takes a key or a value, and the mark that ends it, off the inside of
// a valid object. A json.Decoder would do, at several times the cost of each
// item of a bulk append.
func cutValue(inside []byte) (value, rest []byte) {
	depth := 0
	inString := false
	for i := 0; ; i++ {
		switch c := inside[i]; {
		case c == '\\':
			i++
		case c == '"':
			inString = !inString
		case inString:
		case depth == 0 && (c == ':' || c == ',' || c == '}'):
			return slices.Clip(bytes.TrimSpace(inside[:i])), inside[i+1:]
		case c == '{' || c == '[':
			depth++
		case c == '}' || c == ']':
			depth--
		}
	}
}

// Get returns the value of a key, or nil.
func (o Object) Get(key string) json.RawMessage {
	if i := slices.IndexFunc(o, func(m Member) bool { return m.Key == key }); i >= 0 {
		return o[i].Value
	}
	return nil
}

// With returns the object with a key set. The value must be one that JSON can hold.
func (o Object) With(key string, value any) Object {
	m := Member{Key: key, Value: Marshal(value)}
	o = slices.Clone(o)
	if i := slices.IndexFunc(o, func(m Member) bool { return m.Key == key }); i >= 0 {
		o[i] = m
		return o
	}
	return append(o, m)
}

// MarshalJSON writes the keys in order.
func (o Object) MarshalJSON() ([]byte, error) {
	out := []byte{'{'}
	for i, m := range o {
		if i > 0 {
			out = append(out, ',')
		}
		out = append(append(append(out, Marshal(m.Key)...), ':'), m.Value...)
	}
	return append(out, '}'), nil
}

// Text returns a string value as it is, and any other as its JSON on one line.
func Text(value json.RawMessage) string {
	if len(value) > 1 && value[0] == '"' && bytes.IndexByte(value, '\\') < 0 {
		return string(value[1 : len(value)-1])
	}
	var text string
	if len(value) > 0 && value[0] == '"' && json.Unmarshal(value, &text) == nil {
		return text
	}
	var out bytes.Buffer
	if json.Compact(&out, value) != nil {
		return string(value)
	}
	return out.String()
}
