package splice

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"
)

// YAMLList is some strings in a list under a top key of a YAML file.
type YAMLList struct {
	Key    string
	Values []string
}

// Snippet returns the list with its key.
func (l YAMLList) Snippet() string {
	return l.Key + ":\n" + strings.Join(yamlItems("  ", l.Values), "\n")
}

// Add puts the strings that the list lacks first in it, making it if need be.
func (l YAMLList) Add(text string) (string, error) {
	list, err := l.read(text)
	if err != nil {
		return "", err
	}

	missing := lacking(list.values, l.Values)
	if len(missing) == 0 {
		return text, nil
	}

	added := appendBlock(text, marked(slices.Insert(yamlItems("  ", missing), 0, l.Key+":")...))
	if list.keyAt >= 0 {
		added = insertBelow(text, list.keyAt, marked(yamlItems(list.indent, missing)...))
	}

	// YAML has many styles, and these lines fit only the usual one.
	if now, err := l.read(added); err != nil || !slices.Equal(now.values, slices.Concat(missing, list.values)) {
		return "", fmt.Errorf("it is written in a style in which %s cannot be extended", l.Key)
	}
	return added, nil
}

// Remove cuts out the lines that Add wrote, unless that would break the file or move an item to another list.
func (l YAMLList) Remove(text string) (string, error) {
	before, err := l.read(text)
	if err != nil {
		return "", err
	}

	return removeMarked(text, func(rest string) bool {
		after, err := l.read(rest)
		return err == nil && len(lacking(slices.Concat(after.values, l.Values), before.values)) == 0
	})
}

// yamlList is a list as a file has it.
type yamlList struct {
	keyAt  int // The offset of its key's line, or -1.
	indent string
	values []string
}

func (l YAMLList) read(text string) (yamlList, error) {
	var top map[string]yaml.Node
	if err := yaml.Unmarshal([]byte(text), &top); err != nil {
		return yamlList{}, fmt.Errorf("it is not a valid mapping: %w", err)
	}

	list := yamlList{keyAt: -1}
	node, found := top[l.Key]
	if !found {
		return list, nil
	}
	if err := node.Decode(&list.values); err != nil {
		return yamlList{}, fmt.Errorf("line %d: %s should be a list of strings", node.Line, l.Key)
	}

	list.keyAt = strings.Index("\n"+text, "\n"+l.Key+":")
	list.indent = strings.Repeat(" ", max(node.Column-1, 0))
	return list, nil
}

func yamlItems(indent string, values []string) []string {
	lines := make([]string, len(values))
	for i, value := range values {
		lines[i] = indent + "- " + strconv.Quote(value)
	}
	return lines
}
