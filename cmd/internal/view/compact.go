package view

import (
	"encoding/json"
	"reflect"
	"slices"
	"strings"

	"scribe/cmd/internal/args"
)

func compactJSON(value any) json.RawMessage {
	return compactValue(reflect.ValueOf(value))
}

func compactValue(value reflect.Value) json.RawMessage {
	if _, marshalsItself := value.Interface().(json.Marshaler); marshalsItself {
		return args.Marshal(value.Interface())
	}

	value = reflect.Indirect(value)
	switch value.Kind() {
	case reflect.Struct:
		return args.Marshal(compactStruct(value))
	case reflect.Slice:
		items := make([]json.RawMessage, value.Len())
		for i := range items {
			items[i] = compactValue(value.Index(i))
		}
		return args.Marshal(items)
	}
	return args.Marshal(value.Interface())
}

// compactStruct keeps numbers, booleans and empty lists, which are answers,
// and drops empty texts and absent values.
func compactStruct(value reflect.Value) args.Object {
	answerKinds := []reflect.Kind{reflect.Bool, reflect.Int, reflect.Int64, reflect.Float64}

	object := args.Object{}
	for _, f := range reflect.VisibleFields(value.Type()) {
		name, options, _ := strings.Cut(f.Tag.Get("json"), ",")
		field, err := value.FieldByIndexErr(f.Index)
		isInJSON := name != "" && name != "-" && err == nil
		isDetail := f.Tag.Get("compact") == "-"
		if !isInJSON || isDetail {
			continue
		}

		isAnswer := options == "" && slices.Contains(answerKinds, field.Kind())
		if isAnswer || !field.IsZero() {
			object = append(object, args.Member{Key: name, Value: compactValue(field)})
		}
	}
	return object
}
