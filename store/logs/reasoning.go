package logs

import (
	"encoding/json"
	"strings"
)

// ReasoningKey is the metadata that holds an entry's Reasoning, as a JSON object.
const ReasoningKey = "reasoning"

// Reasoning is why something was done, within what limits, and how.
type Reasoning struct {
	Why  string `json:"why"`
	What string `json:"what"`
	How  string `json:"how"`
}

// Reasoning returns the metadata under ReasoningKey, if it holds those three
// keys or some of them, and no other.
func (m Meta) Reasoning() (r Reasoning, ok bool) {
	value, _ := m.Get(ReasoningKey)
	if !json.Valid([]byte(value)) {
		return Reasoning{}, false
	}

	decoder := json.NewDecoder(strings.NewReader(value))
	decoder.DisallowUnknownFields()
	err := decoder.Decode(&r)
	return r, err == nil && r != Reasoning{}
}
