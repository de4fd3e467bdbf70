package args

import (
	"bytes"
	"fmt"
	"reflect"
	"slices"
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
		for _, f := range fieldsOf(reflect.Indirect(reflect.ValueOf(request)).Type()) {
			if !f.isWord && text.Misspells(m.Key, f.name) {
				return store.Invalid("unknown argument %q", prefix+m.Key).WithHint("did you mean %s?", prefix+f.name)
			}
		}
	}
	return nil
}

// RefuseGuard refuses a member that was meant to hold a write back.
func (d *Decoder) RefuseGuard(prefix string, m Member) error {
	isOff := slices.Contains([]string{"false", "null", ""}, Text(m.Value))
	if !d.Writing || !isGuard(m.Key) || isOff {
		return nil
	}
	return store.Invalid("%s%s is no argument here, so it could not hold the write back; nothing was written", prefix, m.Key).
		WithHint("where a tool has dry_run or patch_source_hash, it stands at the top level")
}

// isGuard reports whether a key is such as dry_run or expected_hash.
func isGuard(key string) bool {
	key = strings.NewReplacer("_", "", "-", "").Replace(strings.ToLower(key))
	if strings.HasPrefix(key, "expected") {
		return slices.ContainsFunc([]string{"hash", "sha256", "version"}, func(end string) bool { return strings.HasSuffix(key, end) })
	}
	return slices.Contains([]string{"dryrun", "preview", "validateonly", "ifhash", "patchsourcehash"}, key)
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
		if isNested := m.Value[0] == '[' || m.Value[0] == '{'; isNested && f.isWord && f.kind.Kind() == reflect.String {
			d.note("%s%s: taken as text", prefix, f.name)
			m.Value = Marshal(Text(m.Value))
		}
		if err := d.decodeValue(prefix+f.name, m.Value, value.FieldByIndex(f.index), f.enum); err != nil {
			return nil, err
		}
	}
	return rest, nil
}
