package config

import (
	"cmp"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"scribe/store"
)

// The key of the log types, and the Python Scribe's other name for it.
const (
	logsKey       = "logs"
	pythonLogsKey = "log_config"
)

// LogType is a log that the settings add, or a change to a built-in one.
type LogType struct {
	Path     string   // With placeholders such as {docs_dir}; empty for the usual place.
	Required []string // The metadata that each entry needs; nil for the usual keys.
}

func (t *LogType) table() []setting {
	return []setting{{key: "path", into: &t.Path}, {key: "metadata_requirements", into: &t.Required}}
}

func logsBlock(l layer) *yaml.Node {
	return cmp.Or(child(l.yaml, logsKey), child(l.yaml, pythonLogsKey))
}

// readLogTypes merges the types of all layers, key by key.
func readLogTypes(layers []layer) (map[string]LogType, error) {
	types := map[string]LogType{}
	for _, l := range slices.Backward(layers) {
		block := logsBlock(l)
		if block != nil && block.Kind != yaml.MappingNode {
			return nil, store.Errorf("CONFIG_ERROR", "%s:%d: logs must map each log type to its path and metadata_requirements",
				l.name, block.Line)
		}

		for key, body := range pairs(block) {
			name := strings.ToLower(key.Value)
			if err := checkLogType(l, name, body); err != nil {
				return nil, err
			}

			t := types[name]
			if err := fill(t.table(), []layer{{name: l.name, yaml: body}}); err != nil {
				return nil, err
			}
			types[name] = t
		}
	}
	return types, nil
}

func checkLogType(l layer, name string, body *yaml.Node) error {
	hasKeysOrNothing := body.Kind == yaml.MappingNode || body.Tag == "!!null"
	if name != "" && name != "all" && hasKeysOrNothing {
		return nil
	}
	return store.Errorf("CONFIG_ERROR", `%s:%d: the log type %q needs a name other than "all", and path or metadata_requirements below it`,
		l.name, body.Line, name)
}
