package args

import (
	"encoding/json"
	"reflect"
	"strings"
)

// Schema is the part of JSON Schema that every client understands: one type,
// and no alternatives or references.
type Schema struct {
	Type        string   `json:"type"`
	Description string   `json:"description,omitempty"`
	Enum        []string `json:"enum,omitempty"`
	Items       *Schema  `json:"items,omitempty"`
	Properties  Object   `json:"properties,omitempty"`
	Required    []string `json:"required,omitempty"`
}

// Documented is a request that describes some of its arguments in code.
type Documented interface {
	Document(argument string) string
}

// SchemaOf describes a request's type.
func SchemaOf(t reflect.Type) Schema {
	s := Schema{Type: typeName(t)}
	switch {
	case s.Type == "array":
		s.Items = new(SchemaOf(t.Elem()))
	case t.Kind() == reflect.Struct:
		for _, f := range fieldsOf(t) {
			if f.hidden {
				continue
			}
			if documented, ok := reflect.Zero(t).Interface().(Documented); ok && f.doc == "" {
				f.doc = documented.Document(f.name)
			}
			s.Properties = append(s.Properties, Member{Key: f.name, Value: Marshal(f.schema())})
			if f.required {
				s.Required = append(s.Required, f.name)
			}
		}
	}
	return s
}

func (f field) schema() Schema {
	s := SchemaOf(f.kind)
	s.Description = f.doc
	if s.Items != nil {
		s.Items.Enum = f.enum
	} else {
		s.Enum = f.enum
	}
	return s
}

func typeName(t reflect.Type) string {
	switch t.Kind() {
	case reflect.String:
		return "string"
	case reflect.Bool:
		return "boolean"
	case reflect.Int:
		return "integer"
	case reflect.Float64:
		return "number"
	case reflect.Slice:
		if t != reflect.TypeFor[Object]() {
			return "array"
		}
	}
	return "object"
}

// FromText returns the JSON of an argument that was typed in a shell. The
// argument's declared type decides: for a string, "123" is text.
func FromText(t reflect.Type, name, typed string) json.RawMessage {
	f, known := find(fieldsOf(t), name)
	if !known || f.kind.Kind() == reflect.String || !json.Valid([]byte(typed)) {
		return Marshal(typed)
	}
	if f.kind == reflect.TypeFor[[]string]() && !strings.HasPrefix(strings.TrimSpace(typed), "[") {
		return Marshal(typed)
	}
	return json.RawMessage(strings.TrimSpace(typed))
}
