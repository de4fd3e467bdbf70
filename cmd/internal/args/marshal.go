package args

import (
	"bytes"
	"encoding/json"
	"reflect"
	"time"
)

// Marshal returns the JSON of one of scribe's own values, on one line and
// without HTML's escapes. Such a value always has one, so it does not fail. A
// time outside the years that JSON can hold, which a file or a commit may
// bring, is set to the nearest inside them.
func Marshal(value any) json.RawMessage {
	encoded, err := encode(value)
	if err != nil {
		settable := reflect.ValueOf(&value).Elem()
		clampTimes(settable)
		encoded, err = encode(value)
	}
	if err != nil {
		panic(err)
	}
	return encoded
}

func encode(value any) (json.RawMessage, error) {
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	err := encoder.Encode(value)
	return bytes.TrimSuffix(out.Bytes(), []byte("\n")), err
}

// clampTimes applies clampTime to every time that JSON would reach from value.
func clampTimes(value reflect.Value) {
	switch value.Kind() {
	case reflect.Pointer:
		clampTimes(value.Elem())
	case reflect.Slice, reflect.Array:
		for i := range value.Len() {
			clampTimes(value.Index(i))
		}
	case reflect.Interface:
		if !value.IsNil() && value.CanSet() {
			value.Set(clampedCopy(value.Elem()))
		}
	case reflect.Map:
		for _, key := range value.MapKeys() {
			value.SetMapIndex(key, clampedCopy(value.MapIndex(key)))
		}
	case reflect.Struct:
		clampFields(value)
	}
}

func clampFields(value reflect.Value) {
	if value.Type() == reflect.TypeFor[time.Time]() {
		value.Set(reflect.ValueOf(clampTime(value.Interface().(time.Time))))
		return
	}

	for i := range value.NumField() {
		field := value.Type().Field(i)
		if (field.IsExported() || field.Anonymous) && field.Tag.Get("json") != "-" {
			clampTimes(value.Field(i))
		}
	}
}

func clampedCopy(value reflect.Value) reflect.Value {
	duplicate := reflect.New(value.Type()).Elem()
	duplicate.Set(value)
	clampTimes(duplicate)
	return duplicate
}

func clampTime(t time.Time) time.Time {
	if _, err := t.MarshalJSON(); err == nil {
		return t
	}

	switch t = t.UTC(); {
	case t.Year() > 9999:
		return time.Date(9999, time.December, 31, 23, 59, 59, 0, time.UTC)
	case t.Year() < 0:
		return time.Time{}
	}
	return t // Only its zone was at fault.
}
