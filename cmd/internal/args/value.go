package args

import (
	"encoding/json"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"scribe/store"
)

func (d *Decoder) decodeValue(name string, raw json.RawMessage, value reflect.Value, enum []string) error {
	target := value.Type()
	if target.Kind() == reflect.Pointer {
		target = target.Elem()
	}
	if string(raw) == `""` && target.Kind() != reflect.String {
		d.note("%s: an empty text, taken for absent", name)
		return nil
	}

	if value.Kind() == reflect.Pointer {
		value.Set(reflect.New(target))
		value = value.Elem()
	}

	switch typeName(target) {
	case "object":
		return d.decodeObject(name, raw, value)
	case "array":
		return d.decodeList(name, raw, value, enum)
	case "string":
		return d.decodeText(name, raw, value, enum)
	}
	return d.decodeScalar(name, raw, value)
}

func mismatch(name, want string, raw json.RawMessage) error {
	return store.Invalid("%s must be %s, not %.60s", name, want, raw)
}

func (d *Decoder) decodeText(name string, raw json.RawMessage, value reflect.Value, enum []string) error {
	if raw[0] == '{' || raw[0] == '[' || string(raw) == "null" {
		return mismatch(name, "text", raw)
	}
	if raw[0] != '"' {
		d.note("%s: taken as text", name)
	}

	word := Text(raw)
	if len(enum) > 0 && word != "" && !slices.Contains(enum, word) {
		i := slices.IndexFunc(enum, func(choice string) bool { return strings.EqualFold(choice, strings.TrimSpace(word)) })
		if i < 0 {
			return store.Invalid("unknown %s %.100q: it must be one of %s", name, word, strings.Join(enum, ", ")).WithChoices(word, enum)
		}
		d.note("%s: %q taken for %s", name, word, enum[i])
		word = enum[i]
	}
	value.SetString(word)
	return nil
}

func (d *Decoder) decodeScalar(name string, raw json.RawMessage, value reflect.Value) error {
	word := strings.ToLower(strings.TrimSpace(Text(raw)))
	number, err := strconv.ParseFloat(word, 64)
	isNumber := err == nil && json.Valid([]byte(word))

	switch {
	case value.Kind() == reflect.Bool && (word == "true" || word == "false"):
		value.SetBool(word == "true")
	case value.Kind() == reflect.Bool:
		return mismatch(name, "true or false", raw)
	case value.Kind() == reflect.Float64 && isNumber:
		value.SetFloat(number)
	case value.Kind() == reflect.Float64:
		return mismatch(name, "a number", raw)
	case isNumber && number == math.Trunc(number) && math.Abs(number) <= math.MaxInt32:
		value.SetInt(int64(number))
	default:
		return mismatch(name, "a whole number of up to 2147483647", raw)
	}

	if raw[0] == '"' {
		d.note("%s: read from a string", name)
	}
	return nil
}

// unwrap returns the JSON that a string holds, if that starts with one of the
// brackets. Anything else it returns as it is.
func (d *Decoder) unwrap(name string, raw json.RawMessage, brackets string) (json.RawMessage, error) {
	inner := strings.TrimSpace(strings.TrimPrefix(Text(raw), "\ufeff"))
	if raw[0] != '"' || inner == "" || !strings.Contains(brackets, inner[:1]) {
		return raw, nil
	}
	d.note("%s: decoded from a JSON string", name)
	return json.RawMessage(inner), Check(name, []byte(inner))
}

func (d *Decoder) decodeList(name string, raw json.RawMessage, value reflect.Value, enum []string) error {
	raw, err := d.unwrap(name, raw, "[")
	if err != nil {
		return err
	}

	var items []json.RawMessage
	if raw[0] != '[' || json.Unmarshal(raw, &items) != nil {
		d.note("%s: one value, taken for a list of it", name)
		items = []json.RawMessage{raw}
	}

	value.Set(reflect.MakeSlice(value.Type(), len(items), len(items)))
	for i, item := range items {
		if err := d.decodeValue(fmt.Sprintf("%s[%d]", name, i), item, value.Index(i), enum); err != nil {
			return err
		}
	}
	return nil
}

func (d *Decoder) decodeObject(name string, raw json.RawMessage, value reflect.Value) error {
	raw, err := d.unwrap(name, raw, "{[")
	if err != nil {
		return err
	}

	object, err := ParseObject(raw)
	if err != nil {
		var ok bool
		form := "a list of pairs"
		if raw[0] == '"' {
			form = "text of the form key=value"
			object, ok = fromPairText(Text(raw))
		} else {
			object, ok = fromPairs(raw)
		}
		if !ok {
			return mismatch(name, "an object", raw)
		}
		d.note("%s: %s, taken for an object", name, form)
	}

	if value.Kind() == reflect.Struct {
		return d.decodeStruct(name+".", object, value)
	}
	value.Set(reflect.ValueOf(object))
	return nil
}

func fromPairs(raw json.RawMessage) (Object, bool) {
	var pairs [][]json.RawMessage
	if raw[0] != '[' || json.Unmarshal(raw, &pairs) != nil {
		return nil, false
	}

	object := Object{}
	for _, pair := range pairs {
		if len(pair) != 2 || pair[0][0] != '"' {
			return nil, false
		}
		object = append(object, Member{Key: Text(pair[0]), Value: pair[1]})
	}
	return object, true
}
