package corpus

import (
	"encoding/json"
	"strings"

	"scribe/cmd/internal/args"
	"scribe/cmd/internal/links"
	"scribe/store/logs"
)

// separator stands between the parts of an entry's text.
const separator = " · "

// EntryText returns an entry as words to search and to show: its message, its
// reasons, and the values of its other metadata. None of it is JSON.
func EntryText(e logs.Entry) string {
	text := e.Message
	for _, field := range e.Meta {
		if field.Key == logs.ReasoningKey {
			text += separator + inWords(field.Value)
		}
	}

	for _, field := range e.Meta {
		switch field.Key {
		case logs.ReasoningKey, "log_type", "content_type", links.SupersedesKey:
		default:
			text += separator + inWords(field.Value)
		}
	}

	return text
}

// inWords writes a JSON list as "a, b" and an object as "Key: value". Any other text stays as it is.
func inWords(value string) string {
	isStructure := strings.HasPrefix(value, "{") || strings.HasPrefix(value, "[")
	if !isStructure || args.Check("the value", []byte(value)) != nil {
		return value
	}

	var parts []string
	var list []json.RawMessage
	if json.Unmarshal([]byte(value), &list) == nil {
		for _, item := range list {
			parts = append(parts, inWords(args.Text(item)))
		}
		return strings.Join(parts, ", ")
	}

	object, err := args.ParseObject([]byte(value))
	if err != nil {
		return value
	}
	for _, member := range object {
		if words := inWords(args.Text(member.Value)); words != "" {
			parts = append(parts, label(member.Key)+": "+words)
		}
	}
	return strings.Join(parts, separator)
}

// label writes the parts of a reasoning as the log does.
func label(key string) string {
	switch key {
	case "why", "what", "how":
		return strings.ToUpper(key[:1]) + key[1:]
	}
	return key
}
