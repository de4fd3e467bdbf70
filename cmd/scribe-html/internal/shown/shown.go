// Package shown holds the one type in which text reaches the page.
package shown

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"scribe/store/text"
)

// Text is text as it is stored. However it is printed or encoded, its secrets
// come out masked, and the characters that could hide or reorder it as escapes.
// It must hold a text whole, since half a secret is not recognised.
type Text string

// All converts a list.
func All(list []string) []Text {
	var texts []Text
	for _, s := range list {
		texts = append(texts, Text(s))
	}
	return texts
}

// String returns the text as it may be shown.
func (t Text) String() string {
	masked := maskedName(text.MaskSecrets(string(t)))
	if !strings.ContainsFunc(masked, deceives) {
		return masked
	}

	var out strings.Builder
	for _, r := range strings.ReplaceAll(masked, "\r\n", "\n") {
		if deceives(r) {
			out.WriteString(strings.Trim(fmt.Sprintf("%+q", r), "'"))
		} else {
			out.WriteRune(r)
		}
	}
	return out.String()
}

// maskedName masks a secret that a name has in lower case, as the folder of a
// project or the ID of a section may. A key that has only capitals loses nothing by that.
func maskedName(name string) string {
	const shortestKey = 20
	if len(name) < shortestKey || strings.Contains(name, " ") {
		return name
	}

	// Only ASCII is raised, so that each byte keeps its place.
	raised := []byte(name)
	for i, c := range raised {
		if 'a' <= c && c <= 'z' {
			raised[i] = c - 'a' + 'A'
		}
	}

	for _, secret := range slices.Backward(text.FindSecrets(string(raised))) {
		if !strings.ContainsFunc(name[secret.Start:secret.End], unicode.IsUpper) {
			name = name[:secret.Start] + strings.ToLower(secret.Masked) + name[secret.End:]
		}
	}
	return name
}

// MarshalText implements encoding.TextMarshaler.
func (t Text) MarshalText() ([]byte, error) {
	return []byte(t.String()), nil
}

// deceives reports whether a character is an unseen control, or sets the direction of text.
func deceives(r rune) bool {
	if unicode.IsControl(r) {
		return r != '\n' && r != '\t'
	}

	isEmbedding := r >= '\u202a' && r <= '\u202e'
	isIsolate := r >= '\u2066' && r <= '\u2069'
	return isEmbedding || isIsolate
}
