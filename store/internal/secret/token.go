package secret

import (
	"strings"
	"sync"
)

// prefix is one way in which a token of a shape starts.
type prefix struct {
	text  string
	shape *shape
}

// prefixes lists them by their first byte.
var prefixes = sync.OnceValue(func() *[256][]prefix {
	var byFirst [256][]prefix
	for i := range shapes {
		for text := range strings.FieldsSeq(shapes[i].prefixes) {
			byFirst[text[0]] = append(byFirst[text[0]], prefix{text: text, shape: &shapes[i]})
		}
	}
	return &byFirst
})

// tokenAt returns the token that starts at an offset.
func tokenAt(text string, at int) (Match, bool) {
	for _, p := range prefixes()[text[at]] {
		if !strings.HasPrefix(text[at:], p.text) {
			continue
		}

		start := at
		bodyAt := at + len(p.text)
		if p.shape.labelled {
			bodyAt += assignmentLength(text[bodyAt:])
			start = bodyAt
		}
		if length := p.shape.bodyLength(text[bodyAt:]); length > 0 {
			end := bodyAt + length
			return Match{Kind: p.shape.kind, Start: start, End: end, Masked: text[start:bodyAt] + stars, Value: text[start:end]}, true
		}
	}
	return Match{}, false
}

// assignmentLength measures what stands between a setting's name and its value.
func assignmentLength(text string) int {
	return len(text) - len(strings.TrimLeft(text, " \t=:\"'`\\"))
}

// bodyLength returns the length of the body that text starts with, or 0.
func (s *shape) bodyLength(text string) int {
	// Only so much is read of what may prove to be no token, so that a text
	// made of prefixes does not take quadratic time.
	judged := max(s.least, s.most) + 32
	if s.dots > 0 && s.most == 0 {
		judged = 1024 // The first dot may come late.
	}

	body := s.bodyIn(text[:min(len(text), judged)])
	if len(body) < s.least || isStandIn(body) || strings.Count(body, ".") < min(s.dots, 1) {
		return 0
	}
	if s.most == 0 {
		body = s.bodyIn(text)
		if strings.Count(body, ".") < s.dots {
			return 0
		}
		return len(body)
	}

	// Markdown's emphasis or a dash may follow a token of a known length.
	body = body[:min(len(body), s.most)]
	if alphanumeric.span(text[len(body):]) > 0 {
		return 0
	}
	return len(body)
}

// bodyIn leaves a full stop to the sentence.
func (s *shape) bodyIn(text string) string {
	return strings.TrimRight(text[:s.body.span(text)], ".")
}

// isStandIn reports whether a body is what manuals put in a token's place: a
// row of x, or words such as your-token-here.
func isStandIn(body string) bool {
	const separators = underscore | hyphen | dot | slash
	if strings.Trim(body, "xX_-./") == "" {
		return true
	}

	hasSeparator := !alphanumeric.hasAll(body)
	return hasSeparator && ((lower | separators).hasAll(body) || (upper | separators).hasAll(body))
}

// telegramTokenAt returns the token whose colon is at an offset. It has the
// bot's number in place of a prefix.
func telegramTokenAt(text string, colon int) (Match, bool) {
	const fewestDigits = 8
	if !strings.HasPrefix(text[colon:], ":AA") || colon < fewestDigits || !digit.hasAll(text[colon-fewestDigits:colon]) {
		return Match{}, false
	}

	start := colon + 1
	key := shape{body: base64URL, least: 34, most: 35}
	end := start + key.bodyLength(text[start:])
	return Match{Kind: "Telegram bot token", Start: start, End: end, Masked: stars, Value: text[start:end]}, end > start
}
