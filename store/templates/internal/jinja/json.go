package jinja

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf16"
)

// DecodeObject reads a JSON object, keeping the order of its keys. No data and
// null are both an empty object.
func DecodeObject(data []byte) (d *Dict, err error) {
	if len(bytes.TrimSpace(data)) == 0 {
		return &Dict{}, nil
	}
	if err := json.Unmarshal(data, new(json.RawMessage)); err != nil {
		return nil, err
	}

	defer new(position).catch(&err)
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.UseNumber()
	switch v := decode(decoder, 1).(type) {
	case nil:
		return &Dict{}, nil
	case *Dict:
		return v, nil
	}
	return nil, errors.New("not a JSON object")
}

func decode(decoder *json.Decoder, depth int) Value {
	next, err := decoder.Token()
	if err != nil {
		fail("%w", err)
	}

	if n, ok := next.(json.Number); ok {
		return decodeNumber(string(n))
	}
	if next != json.Delim('[') && next != json.Delim('{') {
		return next
	}

	checkNesting(depth)
	var items list
	for decoder.More() {
		items = append(items, decode(decoder, depth+1))
	}
	if closer := decode(decoder, depth); closer == json.Delim(']') {
		return items
	}

	d := &Dict{}
	for pair := range slices.Chunk(items, 2) {
		d.Set(asText(pair[0]), pair[1])
	}
	return d
}

// decodeNumber keeps a number that is out of range as text, so that it prints as given.
func decodeNumber(text string) Value {
	if n, err := strconv.Atoi(text); err == nil {
		return n
	}
	if f, err := strconv.ParseFloat(text, 64); err == nil && strings.ContainsAny(text, ".eE") {
		return f
	}
	return text
}

func filterToJSON(r *run, v Value, args arguments) Value {
	indent := args.bind(optional("indent", nil))[0]
	if indent == nil {
		return markup(r.encode(v, "", ""))
	}
	return markup(r.encode(v, "\n", indentation(indent)))
}

// encode writes JSON as Jinja2 does: sorted keys, ASCII only, safe inside HTML.
// The margin is a line end and the current indentation, or empty for one line.
func (r *run) encode(v Value, margin, indent string) string {
	defer r.nest()()
	r.charge(v)
	inner := margin + indent
	r.charge(inner)

	enclose := func(opening, closing string, items list, show func(Value) string) string {
		if margin == "" || len(items) == 0 {
			return opening + r.join(items, ", ", show) + closing
		}
		return opening + inner + r.join(items, ","+inner, show) + margin + closing
	}

	switch v := bare(v).(type) {
	case nil:
		return "null"
	case bool, int:
		return fmt.Sprint(v)
	case float64:
		if !math.IsInf(v, 0) && !math.IsNaN(v) {
			return floatText(v)
		}
	case string:
		return encodeText(v)
	case list, tuple:
		return enclose("[", "]", r.items(v), func(item Value) string { return r.encode(item, inner, indent) })
	case *Dict:
		return enclose("{", "}", slices.SortedFunc(slices.Values(r.items(v)), r.compare), func(key Value) string {
			if isA[tuple](key) {
				fail("cannot write a tuple as a key in JSON")
			}

			name := r.encode(key, "", "")
			if !isText(key) {
				name = `"` + name + `"`
			}
			value, _ := v.find(r.identity(key))
			return name + ": " + r.encode(value, inner, indent)
		})
	}
	fail("cannot write %s as JSON", kind(v))
	return ""
}

func encodeText(s string) string {
	var b strings.Builder
	for _, unit := range utf16.Encode([]rune(s)) {
		c := rune(unit)
		if i := strings.IndexRune("\"\\\b\f\n\r\t", c); i >= 0 {
			b.WriteString(`\` + `"\bfnrt`[i:i+1])
		} else if c < ' ' || c > '~' || strings.ContainsRune("<>&'", c) {
			fmt.Fprintf(&b, `\u%04x`, unit)
		} else {
			b.WriteRune(c)
		}
		checkText(b.Len())
	}
	return `"` + b.String() + `"`
}
