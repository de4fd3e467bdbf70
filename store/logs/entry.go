// Package logs keeps the audit logs: their lines, queries and rotation.
//
// An entry is one line, and that line is its only copy. Entries never change.
// A log is its live file, its archives and its parts taken together; readers
// count an entry once wherever and however often it stands among them.
package logs

import (
	"bytes"
	"encoding/json"
	"errors"
	"slices"
	"strings"
	"time"

	"scribe/store"
)

// TimeLayout is how an entry's time is written.
const TimeLayout = "2006-01-02 15:04:05 UTC"

// MaxEntrySize limits the bytes of an entry's message and metadata together.
const MaxEntrySize = 1 << 20

// maxLabelSize limits the agent's name and the emoji.
const maxLabelSize = 4096

// Entry is one thing that someone logged.
type Entry struct {
	ID      string
	Time    time.Time
	Emoji   string
	Status  string // One of Statuses, or empty.
	Agent   string
	Project string
	Message string
	Meta    Meta

	Line    string // As stored, without its line end.
	Damaged bool   // The line fails its checksum: it was edited or cut short.
	LogType string // Of the log it was read from.
}

// IsID reports whether a text has the form of an entry's ID: our own, the Python
// Scribe's, or the one that a line without any is given.
func IsID(id string) bool {
	return slices.Contains([]int{idLength, pythonIDLength, madeIDLength}, len(id)) && strings.Trim(id, "0123456789abcdef") == ""
}

// Field is one key of an entry's metadata.
type Field struct {
	Key, Value string
}

// Meta is an entry's metadata, in the order it was given.
type Meta []Field

// Get returns the value of a key.
func (m Meta) Get(key string) (value string, ok bool) {
	for _, f := range m {
		if f.Key == key {
			return f.Value, true
		}
	}
	return "", false
}

// With returns the metadata with the fields set. A key keeps its place.
func (m Meta) With(fields ...Field) Meta {
	out := make(Meta, 0, len(m)+len(fields))
	places := make(map[string]int, cap(out))
	for _, f := range slices.Concat(m, fields) {
		if i, ok := places[f.Key]; ok {
			out[i] = f
		} else {
			places[f.Key] = len(out)
			out = append(out, f)
		}
	}
	return out
}

// MarshalJSON writes an object whose keys are in order.
func (m Meta) MarshalJSON() ([]byte, error) {
	out := bytes.NewBufferString("{")
	encoder := json.NewEncoder(out)
	encoder.SetEscapeHTML(false)
	for i, f := range m {
		if i > 0 {
			out.WriteByte(',')
		}
		keyErr := encoder.Encode(f.Key)
		out.WriteByte(':')
		if err := errors.Join(keyErr, encoder.Encode(f.Value)); err != nil {
			return nil, err
		}
	}
	return append(out.Bytes(), '}'), nil
}

// statuses is in the order of the digit that an ID stores, counting from 1.
var statuses = [...]struct{ name, emoji string }{
	{"info", "ℹ️"}, {"success", "✅"}, {"warn", "⚠️"}, {"error", "❌"}, {"bug", "🐞"}, {"plan", "🧭"},
}

// Statuses returns the statuses that an entry can have.
func Statuses() []string {
	names := make([]string, len(statuses))
	for i, s := range statuses {
		names[i] = s.name
	}
	return names
}

// A decision is no status of its own, but an entry with kind=decision in its metadata.
const (
	kindKey  = "kind"
	decision = "decision"
)

// ParseStatus returns the status that a word is stored as, or an error for an
// unknown word. A decision is stored as "plan", and a failure as "error".
func ParseStatus(word string) (string, error) {
	status := strings.ToLower(strings.TrimSpace(word))
	switch status {
	case "warning":
		return "warn", nil
	case decision:
		return "plan", nil
	case "failure":
		return "error", nil
	}

	if !slices.Contains(Statuses(), status) {
		words := append(Statuses(), decision, "failure")
		return "", store.Invalid("unknown status %q: it must be one of %s", word, strings.Join(words, ", ")).WithChoices(word, words)
	}
	return status, nil
}

// EmojiOf returns the emoji of a status, or "" if there is no status.
func EmojiOf(status string) string {
	if i := slices.Index(Statuses(), status); i >= 0 {
		return statuses[i].emoji
	}
	return ""
}

// bare drops the selector that some keyboards add to an emoji and others do not.
func bare(emoji string) string {
	return strings.TrimSuffix(emoji, "\ufe0f")
}

func statusOfEmoji(emoji string) string {
	emoji = bare(emoji)
	for _, s := range statuses {
		if bare(s.emoji) == emoji {
			return s.name
		}
	}
	if emoji == "🐛" || emoji == "🪲" {
		return "bug"
	}
	return ""
}
