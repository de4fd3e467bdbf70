package search

import (
	"strings"
	"unicode/utf8"

	"scribe/store/search/internal/cache"
	"scribe/store/search/internal/endpoint"
)

// piece is a part of a passage that is short enough for an endpoint.
type piece struct {
	passage int
	text    string
	key     cache.Key
}

// pieces cuts up the passages. Each piece opens with its passage's title.
func pieces(passages []Passage) []piece {
	all := make([]piece, 0, len(passages))
	for index, passage := range passages {
		title, _ := cut(strings.TrimSpace(passage.Title), endpoint.MaxText/4)
		if title != "" {
			title += "\n"
		}

		rest := strings.TrimSpace(strings.ReplaceAll(passage.Text, "\r\n", "\n"))
		for more := title != "" || rest != ""; more; more = rest != "" {
			var part string
			part, rest = cut(rest, endpoint.MaxText-len(title))
			text := strings.TrimSpace(title + part)
			all = append(all, piece{passage: index, text: text, key: cache.KeyOf(text)})
		}
	}
	return all
}

// cut takes at most limit bytes off a text that has no space at its start. It
// prefers the end of a paragraph, so that an edit changes few pieces.
func cut(text string, limit int) (head, rest string) {
	if len(text) <= limit {
		return text, ""
	}

	for _, gap := range [...]string{"\n\n", "\n", " "} {
		if at := strings.LastIndex(text[:limit], gap); at > limit/3 {
			return text[:at], strings.TrimSpace(text[at:])
		}
	}

	at := limit
	for at > limit-utf8.UTFMax && !utf8.RuneStart(text[at]) {
		at--
	}
	return text[:at], strings.TrimSpace(text[at:])
}

// distinct returns the first piece with each text.
func distinct(all []piece) []piece {
	seen := make(map[cache.Key]bool, len(all))
	first := make([]piece, 0, len(all))
	for _, p := range all {
		if !seen[p.key] {
			seen[p.key] = true
			first = append(first, p)
		}
	}
	return first
}
