package args

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"scribe/store"
	"scribe/store/text"
)

// Decoder fills requests, and remembers where it had to be lenient.
type Decoder struct {
	Healed []string
	// Writing says that the request may change something, so that an unknown
	// argument which looks like a safeguard is refused rather than passed over.
	Writing bool
}

func (d *Decoder) note(format string, values ...any) {
	const most = 50
	if note := fmt.Sprintf(format, values...); len(d.Healed) < most && !slices.Contains(d.Healed, note) {
		d.Healed = append(d.Healed, note)
	}
}

// Decode fills the struct that into points to. prefix, such as "metadata.",
// goes before each name in errors and notes.
func (d *Decoder) Decode(prefix string, object Object, into any) error {
	return d.decodeStruct(prefix, object, reflect.ValueOf(into).Elem())
}

// Take is Decode for an object that has other keys by right. It returns them.
func (d *Decoder) Take(prefix string, object Object, into any) (rest Object, err error) {
	return d.fill(prefix, object, reflect.ValueOf(into).Elem())
}

// RefuseMisspelt refuses an unknown key that is one of a request's but for a slip.
func RefuseMisspelt(prefix string, unknown Object, request any) error {
	for _, m := range unknown {
		for _, name := range Names(reflect.Indirect(reflect.ValueOf(request)).Type()) {
			if text.Misspells(m.Key, name) {
				return store.Invalid("unknown argument %q", prefix+m.Key).WithHint("did you mean %s?", prefix+name)
			}
		}
	}
	return nil
}

// RefuseGuard refuses a member that was meant to hold a write back.
func (d *Decoder) RefuseGuard(prefix string, m Member) error {
	key := strings.NewReplacer("_", "", "-", "").Replace(strings.ToLower(m.Key))
	isGuard := slices.Contains([]string{"dryrun", "preview", "validateonly", "ifhash", "patchsourcehash"}, key) ||
		(strings.HasPrefix(key, "expected") &&
			slices.ContainsFunc([]string{"hash", "sha256", "version"}, func(end string) bool { return strings.HasSuffix(key, end) }))
	if !d.Writing || !isGuard || slices.Contains([]string{"false", "null", ""}, Text(m.Value)) {
		return nil
	}
	return store.Invalid("%s%s is no argument here, so it could not hold the write back; nothing was written", prefix, m.Key).
		WithHint("where a tool has dry_run or patch_source_hash, it stands at the top level")
}

func find(fields []field, key string) (field, bool) {
	for _, name := range []string{key, strings.ToLower(strings.ReplaceAll(strings.TrimSpace(key), "-", "_"))} {
		i := slices.IndexFunc(fields, func(f field) bool { return f.name == name })
		if i < 0 {
			i = slices.IndexFunc(fields, func(f field) bool { return slices.Contains(f.aliases, name) })
		}
		if i >= 0 {
			return fields[i], true
		}
	}
	return field{}, false
}

func (d *Decoder) decodeStruct(prefix string, object Object, value reflect.Value) error {
	rest, err := d.fill(prefix, object, value)
	if err != nil {
		return err
	}
	if err := RefuseMisspelt(prefix, rest, value.Interface()); err != nil {
		return err
	}
	for _, m := range rest {
		if err := d.RefuseGuard(prefix, m); err != nil {
			return err
		}
		if err := d.takeUnknown(prefix, m, value); err != nil {
			return err
		}
	}

	for _, f := range fieldsOf(value.Type()) {
		if f.required && value.FieldByIndex(f.index).IsZero() {
			return store.Invalid("the argument %s%s is required", prefix, f.name)
		}
	}
	return nil
}

// Keeper is a request that decides what becomes of an unknown argument.
type Keeper interface {
	// Keep returns the argument that now holds the member, or "" if none does.
	Keep(Member) (place string, err error)
}

// takeUnknown offers an unknown argument to its request, and notes what became of it.
func (d *Decoder) takeUnknown(prefix string, m Member, request reflect.Value) (err error) {
	place := ""
	isEmpty := string(m.Value) == "null" || string(m.Value) == `""`
	if keeper, ok := request.Addr().Interface().(Keeper); ok && !isEmpty {
		if place, err = keeper.Keep(m); err != nil {
			return err
		}
	}

	if place == "" {
		d.note("%s%.100s: unknown argument, so it had no effect", prefix, m.Key)
	} else {
		d.note("%s%.100s: unknown argument, so it was kept in %s", prefix, m.Key, place)
	}
	return nil
}

func (d *Decoder) fill(prefix string, object Object, value reflect.Value) (rest Object, err error) {
	fields := fieldsOf(value.Type())
	set := map[string]Member{}
	for _, m := range object {
		f, known := find(fields, m.Key)
		switch earlier, repeated := set[f.name]; {
		case !known:
			rest = append(rest, m)
			continue
		case string(m.Value) == "null":
			continue
		case repeated && !bytes.Equal(earlier.Value, m.Value):
			return nil, store.Invalid("%s%s and %s%s are one argument, and they differ", prefix, earlier.Key, prefix, m.Key)
		case m.Key != f.name:
			d.note("%s%s: taken for %s", prefix, m.Key, f.name)
		}
		set[f.name] = m
		if err := d.decodeValue(prefix+f.name, m.Value, value.FieldByIndex(f.index), f.enum); err != nil {
			return nil, err
		}
	}
	return rest, nil
}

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
		if object, ok = fromPairs(raw); !ok {
			return mismatch(name, "an object", raw)
		}
		d.note("%s: a list of pairs, taken for an object", name)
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
		object = append(object, Member{Text(pair[0]), pair[1]})
	}
	return object, true
}
