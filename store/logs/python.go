package logs

import (
	"bytes"
	"encoding/json"
	"slices"
	"strings"
)

// splitPythonBody reads a body that the Python Scribe wrote. It escapes
// nothing, so a separator counts only where a key follows it, and never
// inside a JSON value.
func splitPythonBody(body string) (message string, meta Meta) {
	message, pairs := cutBeforeKey(body, " | ")
	for pairs != "" {
		key, rest, _ := strings.Cut(pairs, "=")
		skip := jsonLength(rest)
		var tail string
		tail, pairs = cutBeforeKey(rest[skip:], "; ")
		meta = append(meta, Field{Key: key, Value: rest[:skip] + tail})
	}
	return message, Meta{}.With(meta...)
}

func cutBeforeKey(s, separator string) (before, after string) {
	for at := 0; ; {
		i := strings.Index(s[at:], separator)
		if i < 0 {
			return s, ""
		}
		at += i + len(separator)
		if end := strings.IndexAny(s[at:], "= ;|\"{["); end > 0 && s[at+end] == '=' {
			return s[:at-len(separator)], s[at:]
		}
	}
}

// jsonLength returns the length of the list or object that s starts with, or 0.
func jsonLength(s string) int {
	if !strings.HasPrefix(s, "{") && !strings.HasPrefix(s, "[") {
		return 0
	}
	var value json.RawMessage
	if json.NewDecoder(strings.NewReader(s)).Decode(&value) != nil {
		return 0
	}
	return len(value)
}

// WithoutLogType drops the one key in which the Python Scribe's copies of an
// entry differ.
func WithoutLogType(line []byte) []byte {
	const key = " log_type="
	start := bytes.LastIndex(line, []byte(key))
	if start < 2 || (line[start-1] != ';' && line[start-1] != '|') {
		return line
	}
	_, rest, more := bytes.Cut(line[start:], []byte("; "))
	if more {
		return slices.Concat(line[:start+1], rest)
	}
	return bytes.TrimRight(line[:start-1], " ")
}
