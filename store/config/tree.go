package config

import (
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"scribe/store"
)

// Tree holds the settings of the repository map.
type Tree struct {
	MaxFiles       int
	ExpandLarge    bool
	DefaultIgnores []string // Replaces the built-in patterns unless nil.
	Ignore         []string // Adds to them.
}

func (t *Tree) table() []setting {
	return []setting{
		{key: "tree.max_file_count", env: "DIRECTORY_TOOL_MAX_FILES", into: &t.MaxFiles, fallback: "50"},
		{key: "tree.expand_large", env: "DIRECTORY_TOOL_EXPAND_LARGE", into: &t.ExpandLarge, fallback: "false"},
		{key: "tree.default_ignores", into: &t.DefaultIgnores},
		{key: "tree.ignore", into: &t.Ignore},
	}
}

// Tree reads the settings of the repository map.
func (s *Settings) Tree() (Tree, error) {
	var t Tree
	layers, err := s.treeLayers()
	if err == nil {
		err = fill(t.table(), layers)
	}
	return t, err
}

// treeLayers puts the directory tool's config/config.json below the others.
// Many programs keep a file of that name, so it counts only if it has one of
// that tool's keys.
func (s *Settings) treeLayers() ([]layer, error) {
	const file = "config/config.json"
	content, _, err := s.workspace.ReadText(file)
	if err != nil || !mentionsTreeKey(string(content)) {
		return s.layers, nil
	}

	l, err := parseYAML(file, content)
	if err != nil {
		return nil, err
	}
	if l.yaml == nil {
		return nil, store.Errorf("CONFIG_ERROR", "%s must hold a JSON object", file)
	}
	l.yaml = &yaml.Node{Kind: yaml.MappingNode, Content: []*yaml.Node{scalar("tree"), l.yaml}}
	return append(slices.Clone(s.layers), l), nil
}

func mentionsTreeKey(content string) bool {
	content = strings.ToLower(content)
	return strings.Contains(content, `"max_file_count"`) || strings.Contains(content, `"expand_large"`)
}
