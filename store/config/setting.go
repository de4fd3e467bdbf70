package config

import (
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"go.yaml.in/yaml/v3"

	"scribe/store"
)

// setting is one row of a table of settings.
type setting struct {
	key      string // In YAML, with dots between levels.
	env      string
	into     any // A *string, *int, *float64, *bool, **bool or *[]string.
	fallback string
	choices  []string
	secret   bool
}

// find returns the value that decides the setting, and where it stands.
func (s setting) find(layers []layer) (value *yaml.Node, source string) {
	for _, l := range layers {
		if text := l.variable(s.env); text != "" {
			return scalar(text), s.env + " in " + l.name
		}
		if node := child(l.yaml, s.key); node != nil {
			return node, fmt.Sprintf("%s:%d", l.name, node.Line)
		}
	}
	return scalar(s.fallback), "default"
}

func scalar(text string) *yaml.Node {
	return &yaml.Node{Kind: yaml.ScalarNode, Value: text}
}

func fill(table []setting, layers []layer) error {
	for _, s := range table {
		value, source := s.find(layers)
		if isEmpty(value) {
			continue
		}
		if err := s.set(value); err != nil {
			return store.Errorf("CONFIG_ERROR", "%s: %s %w", source, s.name(), err)
		}
	}
	return nil
}

func (s setting) name() string {
	if s.key == "" {
		return s.env
	}
	return s.key
}

func (s setting) set(value *yaml.Node) (err error) {
	if list, ok := s.into.(*[]string); ok {
		*list, err = stringList(value)
		return err
	}
	if value.Kind != yaml.ScalarNode {
		return errors.New("takes a single value")
	}

	text := strings.TrimSpace(value.Value)
	switch into := s.into.(type) {
	case *string:
		*into, err = s.parseText(value.Value)
	case *int:
		if *into, err = strconv.Atoi(text); err != nil || *into < 0 {
			return fmt.Errorf("is %q, but must be a whole number, 0 or more", text)
		}
	case *float64:
		if *into, err = strconv.ParseFloat(text, 64); err != nil || math.IsNaN(*into) || *into < 0 {
			return fmt.Errorf("is %q, but must be a number, 0 or more", text)
		}
	case *bool:
		*into, err = parseBool(text)
	case **bool:
		*into = new(bool)
		**into, err = parseBool(text)
	}
	return err
}

func (s setting) parseText(written string) (string, error) {
	text := strings.TrimSpace(written)
	if !utf8.ValidString(text) {
		return "", errors.New("is not valid UTF-8")
	}
	if s.choices == nil {
		return text, nil
	}

	choice := strings.ReplaceAll(strings.ToLower(text), "_", "-")
	if !slices.Contains(s.choices, choice) {
		return "", fmt.Errorf("is %q, but must be %s", written, strings.Join(s.choices, " or "))
	}
	return choice, nil
}

func parseBool(text string) (bool, error) {
	switch strings.ToLower(text) {
	case "true", "yes", "on", "1":
		return true, nil
	case "false", "no", "off", "0":
		return false, nil
	}
	return false, fmt.Errorf("is %q, but must be true or false", text)
}

// stringList reads a list, or one value as a list of one. It is never nil.
func stringList(value *yaml.Node) ([]string, error) {
	if value.Kind == yaml.ScalarNode {
		return []string{value.Value}, nil
	}
	list := []string{}
	if err := value.Decode(&list); err != nil {
		return nil, errors.New("must be a list of texts")
	}
	return list, nil
}

// pairs yields the keys and values of a mapping, and nothing for any other node.
func pairs(node *yaml.Node) iter.Seq2[*yaml.Node, *yaml.Node] {
	return func(yield func(key, value *yaml.Node) bool) {
		if node == nil || node.Kind != yaml.MappingNode {
			return
		}

		for i := 0; i+1 < len(node.Content); i += 2 {
			value := node.Content[i+1]
			if value.Kind == yaml.AliasNode {
				value = value.Alias
			}
			if !yield(node.Content[i], value) {
				return
			}
		}
	}
}

// child returns the value at a dotted key, in any letter case. A null or empty
// value counts as absent, and of a key that stands twice the later counts.
func child(node *yaml.Node, key string) *yaml.Node {
	if key == "" {
		return nil
	}

	for part := range strings.SplitSeq(key, ".") {
		var found *yaml.Node
		for name, value := range pairs(node) {
			if strings.EqualFold(name.Value, part) {
				found = value
			}
		}
		node = found
	}

	if node == nil || node.Tag == "!!null" || isEmpty(node) {
		return nil
	}
	return node
}

func isEmpty(node *yaml.Node) bool {
	return node.Kind == yaml.ScalarNode && node.Value == ""
}
