package config

import (
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"scribe/store"
	"scribe/store/text"
)

// pythonKeys are the Python Scribe's settings that have no effect here. A file
// that both programs read has them by right.
const pythonKeys = "repo_slug log_path progress_log_path templates_pack plugins_dir plugin_config mcp_server_name " +
	"storage_backend db_path doc_snapshots path_policy doc_types defaults permissions hooks " +
	"reminder_config.tone reminder_config.log_urgent_minutes reminder_config.severity_weights"

// unknownKeys returns an error for each key of a YAML layer that has no effect.
func (s *Settings) unknownKeys() []error {
	var keys []string
	for _, row := range slices.Concat(commonTable(), new(Tree).table(), new(Remote).table()) {
		if row.key != "" {
			keys = append(keys, row.key)
		}
	}
	keys = append(keys, logsKey)

	var problems []error
	for _, l := range s.layers {
		check := keyCheck{file: l.name, known: keys, tolerated: append(strings.Fields(pythonKeys), pythonLogsKey)}
		problems = append(problems, check.mapping(l.yaml, "")...)

		logs := logsBlock(l)
		for name, body := range pairs(logs) {
			prefix := logsKey + "." + strings.ToLower(name.Value) + "."
			check := keyCheck{file: l.name, known: []string{prefix + "path", prefix + "metadata_requirements"}}
			if l.name != logConfigFile { // The Python Scribe's has more keys.
				problems = append(problems, check.mapping(body, prefix)...)
			}
		}
	}
	return problems
}

// keyCheck holds the keys of one file to the known ones, with dots between levels.
type keyCheck struct {
	file      string
	known     []string
	tolerated []string
}

func (k keyCheck) mapping(node *yaml.Node, prefix string) []error {
	var problems []error
	seen := map[string]int{}
	for name, value := range pairs(node) {
		key := prefix + strings.ToLower(name.Value)
		switch {
		case seen[key] > 0:
			problems = append(problems, k.problem(seen[key], "%s is set again on line %d, so this line has no effect", key, name.Line).
				WithHint("delete one of the two"))
		case strings.Contains(name.Value, ".") && slices.Contains(k.known, key):
			group, inner, _ := strings.Cut(name.Value, ".")
			problems = append(problems, k.problem(name.Line, "the key %q has no effect with a dot in it", name.Value).
				WithHint("put \"%s:\" on a line of its own, and indent \"%s:\" below it", group, inner))
		case slices.Contains(k.known, key), slices.Contains(k.tolerated, key):
		case k.isGroup(key):
			problems = append(problems, k.group(key, name, value)...)
		case value.Anchor == "": // A key may be there only to name a value for others.
			problems = append(problems, k.unknown(key, name.Line))
		}
		seen[key] = name.Line
	}
	return problems
}

func (k keyCheck) isGroup(key string) bool {
	return slices.ContainsFunc(k.known, func(known string) bool { return strings.HasPrefix(known, key+".") })
}

func (k keyCheck) group(key string, name, value *yaml.Node) []error {
	if value.Kind == yaml.MappingNode || value.Tag == "!!null" {
		return k.mapping(value, key+".")
	}
	return []error{k.problem(name.Line, "%s takes keys below it, so its value has no effect", key).WithChoices(key+".", k.known)}
}

func (k keyCheck) unknown(key string, line int) error {
	candidates := slices.Clone(k.known)
	for _, known := range k.known {
		if group, _, isNested := strings.Cut(known, "."); isNested && !slices.Contains(candidates, group) {
			candidates = append(candidates, group)
		}
	}

	near := text.Near(strings.NewReplacer("-", "_", " ", "_").Replace(key), candidates)
	if len(near) == 0 {
		return k.problem(line, "the key %q is unknown, and has no effect", key).WithHint("delete it; scribe doctor lists every setting")
	}
	return k.problem(line, "the key %q is unknown, and has no effect", key).WithHint("did you mean %s?", near[0])
}

func (k keyCheck) problem(line int, format string, values ...any) *store.Error {
	return store.Errorf("CONFIG_ERROR", "%s:%d: "+format, append([]any{k.file, line}, values...)...)
}
