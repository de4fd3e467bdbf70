package config

import (
	"cmp"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"scribe/store"
)

// LogType is a log that the settings add, or a change to a built-in one.
type LogType struct {
	Path     string   // With placeholders such as {docs_dir}; empty for the usual place.
	Required []string // The metadata that each entry needs; nil for the usual keys.
}

func readLogTypes(layers []layer) (map[string]LogType, error) {
	types := map[string]LogType{}
	for _, l := range slices.Backward(layers) {
		block := cmp.Or(child(l.yaml, "logs"), child(l.yaml, "log_config"))
		if block == nil {
			continue
		}
		if block.Kind != yaml.MappingNode {
			return nil, store.Errorf(
				"CONFIG_ERROR",
				"%s:%d: logs must map each log type to its path and metadata_requirements",
				l.name,
				block.Line,
			)
		}
		for i := 0; i+1 < len(block.Content); i += 2 {
			name := strings.ToLower(block.Content[i].Value)
			body := block.Content[i+1]
			if name == "" || name == "all" || (body.Kind != yaml.MappingNode && body.Tag != "!!null") {
				return nil, store.Errorf(
					"CONFIG_ERROR",
					"%s:%d: the log type %q needs a name other than \"all\", and path or metadata_requirements below it",
					l.name,
					body.Line,
					name,
				)
			}
			t := types[name]
			table := []setting{{key: "path", into: &t.Path}, {key: "metadata_requirements", into: &t.Required}}
			if err := fill(table, []layer{{name: l.name, yaml: body}}); err != nil {
				return nil, err
			}
			types[name] = t
		}
	}
	return types, nil
}
