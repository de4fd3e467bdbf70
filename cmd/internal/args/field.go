// Package args turns the JSON arguments of a tool into its request type, and
// that type into a JSON Schema.
//
// A request is a struct whose fields carry these tags:
//
//	json      the argument's name; "-" for a field that only Go code sets
//	doc       its description in the schema
//	enum      the values that it takes, with commas between
//	alias     other names for it
//	arg       "required", or "hidden" to keep it out of the schema, or "word" if
//	          its name is an everyday word, whose neighbours are no misspellings of it,
//	          and which as text also takes the JSON of a list or an object
//
// Decoding is lenient where the meaning is certain, says what it did, and
// never guesses a value.
package args

import (
	"fmt"
	"reflect"
	"strings"
	"sync"
)

type field struct {
	name, doc        string
	aliases, enum    []string
	required, hidden bool
	isWord           bool
	index            []int
	kind             reflect.Type // Without its pointer.
}

var fieldCache sync.Map // From a struct's type to its fields.

func fieldsOf(t reflect.Type) []field {
	if cached, ok := fieldCache.Load(t); ok {
		return cached.([]field)
	}

	list := func(tag string) []string { return strings.FieldsFunc(tag, func(r rune) bool { return r == ',' }) }
	var fields []field
	for _, f := range reflect.VisibleFields(t) {
		name, _, _ := strings.Cut(f.Tag.Get("json"), ",")
		if name == "" || name == "-" {
			continue
		}
		kind := f.Type
		if kind.Kind() == reflect.Pointer {
			kind = kind.Elem()
		}

		fields = append(fields, field{
			name:     name,
			doc:      f.Tag.Get("doc"),
			aliases:  list(f.Tag.Get("alias")),
			enum:     list(f.Tag.Get("enum")),
			required: f.Tag.Get("arg") == "required",
			hidden:   f.Tag.Get("arg") == "hidden",
			isWord:   f.Tag.Get("arg") == "word",
			index:    f.Index,
			kind:     kind,
		})
	}

	fieldCache.Store(t, fields)
	return fields
}

// Given lists the arguments of a request that are not zero.
func Given(request any) []string {
	value := reflect.Indirect(reflect.ValueOf(request))
	var names []string
	for _, f := range fieldsOf(value.Type()) {
		if !value.FieldByIndex(f.index).IsZero() {
			names = append(names, f.name)
		}
	}
	return names
}

// Names lists the arguments that a struct has, without their aliases.
func Names(t reflect.Type) []string {
	var names []string
	for _, f := range fieldsOf(t) {
		names = append(names, f.name)
	}
	return names
}

// Describe lists each name, alias and choice of a request's arguments, with its type.
func Describe(t reflect.Type) []string {
	var lines []string
	for _, f := range fieldsOf(t) {
		for _, name := range append([]string{f.name}, f.aliases...) {
			lines = append(lines, fmt.Sprintf("%s %s required: %t", name, typeName(f.kind), f.required))
		}
		for _, choice := range f.enum {
			lines = append(lines, f.name+"="+choice)
		}
		if f.kind.Kind() == reflect.Struct {
			for _, inner := range Describe(f.kind) {
				lines = append(lines, f.name+"."+inner)
			}
		}
	}
	return lines
}

// CheckChoices holds a request that Go code has filled to its enum tags, as
// decoding would have.
func CheckChoices(request any) error {
	value := reflect.Indirect(reflect.ValueOf(request))
	for _, f := range fieldsOf(value.Type()) {
		if given := value.FieldByIndex(f.index); len(f.enum) > 0 && !given.IsZero() {
			if err := new(Decoder).decodeValue(f.name, Marshal(given.Interface()), given, f.enum); err != nil {
				return err
			}
		}
	}
	return nil
}
