package config

import (
	"slices"
	"strings"
)

// Value is a setting as it stands, and the place that decides it.
type Value struct {
	Name   string `json:"name"`
	Value  string `json:"value"`
	Source string `json:"source"`
}

// Values lists every setting, with secrets masked. The errors are those that
// the commands which use a setting would give, and one for each key that has no effect.
func (s *Settings) Values() (values []Value, problems []error) {
	treeLayers, err := s.treeLayers()
	if err != nil {
		treeLayers = s.layers
		problems = append(problems, err)
	}

	groups := []struct {
		table  []setting
		layers []layer
	}{
		{commonTable(), s.layers},
		{new(Tree).table(), treeLayers},
		{new(Remote).table(), s.trustedLayers()},
	}

	for _, group := range groups {
		for _, row := range group.table {
			if err := fill([]setting{row}, group.layers); err != nil {
				problems = append(problems, err)
			}
			values = append(values, row.describe(group.layers))
		}
	}
	return values, append(problems, s.unknownKeys()...)
}

// commonTable has the settings that every layer may give.
func commonTable() []setting {
	return slices.Concat(new(Settings).table(), new(Search).table(), new(Reminders).table(), evidenceTable(new([]string)))
}

func (s setting) describe(layers []layer) Value {
	node, source := s.find(layers)
	list, _ := stringList(node)
	value := Value{Name: s.name(), Value: strings.Join(list, ", "), Source: source}
	if s.secret && value.Value != "" {
		value.Value = "********"
	}
	return value
}

// Distrusted lists the settings that name a server and are passed over, since
// they stand in a file that could have come with a clone.
func (s *Settings) Distrusted() []Value {
	var values []Value
	trusted := s.trustedLayers()
	for _, row := range new(Remote).table() {
		if v := row.describe(s.layers); v.Source != row.describe(trusted).Source {
			values = append(values, v)
		}
	}
	return values
}
