package args

import (
	"bytes"
	"encoding/json"
	"errors"
	"strconv"
	"unicode/utf16"
	"unicode/utf8"

	"scribe/store"
)

// The limits of a request.
const (
	MaxSize  = 16 << 20
	maxDepth = 100
)

// TooLarge returns the error for a request past MaxSize.
func TooLarge() *store.Error {
	return store.Errorf("LIMIT_EXCEEDED", "the request is larger than the limit of %d MiB for a request", MaxSize>>20)
}

// Check refuses text that is not JSON, is past a limit, or holds characters
// that decoding would replace without a word. what names it in the error.
func Check(what string, raw []byte) error {
	if len(raw) > MaxSize {
		return TooLarge()
	}
	if !utf8.Valid(raw) {
		return store.Invalid("%s is not valid UTF-8", what)
	}
	if err := checkNesting(what, raw); err != nil || json.Valid(raw) {
		return err
	}

	err := json.Unmarshal(raw, new(json.RawMessage))
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok && bytes.Contains(bytes.TrimSpace(raw), []byte("\n")) {
		line := 1 + bytes.Count(raw[:max(syntax.Offset-1, 0)], []byte("\n"))
		return store.Invalid("%s is not valid JSON: line %d: %w", what, line, err)
	}
	return store.Invalid("%s is not valid JSON: %w", what, err)
}

func checkNesting(what string, raw []byte) error {
	depth := 0
	inString := false
	for i := 0; i < len(raw); i++ {
		switch c := raw[i]; {
		case c == '\\':
			if first := escapedRune(raw[i:]); utf16.IsSurrogate(first) {
				if utf16.DecodeRune(first, escapedRune(raw[i+6:])) == utf8.RuneError {
					return store.Invalid("%s has half of a UTF-16 pair, %s, which is no character", what, raw[i:i+6])
				}
				i += 6
			}
			i++
		case c == '"':
			inString = !inString
		case inString:
		case c == '[' || c == '{':
			depth++
			if depth > maxDepth {
				return store.Errorf("LIMIT_EXCEEDED", "%s is nested deeper than the limit of %d levels", what, maxDepth)
			}
		case c == ']' || c == '}':
			depth--
		}
	}
	return nil
}

// escapedRune reads a \uXXXX at the start of s, or returns 0.
func escapedRune(s []byte) rune {
	if len(s) < 6 || s[0] != '\\' || s[1] != 'u' {
		return 0
	}
	code, _ := strconv.ParseUint(string(s[2:6]), 16, 16)
	return rune(code)
}
