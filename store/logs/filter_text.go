package logs

import (
	"encoding/json"
	"math"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"scribe/store"
	"scribe/store/text"
)

// textMatcher is the part of a Matcher that reads the message.
type textMatcher struct {
	wanted        string // Composed, and folded unless case counts.
	isExact       bool
	caseSensitive bool
	pattern       *regexp.Regexp // Set in the mode Regex.
	words         []string       // Set if a share of them is enough.
	share         float64
}

func newTextMatcher(f Filter) (textMatcher, error) {
	m := textMatcher{isExact: f.Mode == Exact, caseSensitive: f.CaseSensitive, share: f.MinRelevance}
	m.wanted = m.fold(text.Composed(f.Text))

	var err error
	switch {
	case math.IsNaN(m.share) || m.share < 0 || m.share > 1:
		err = store.Invalid("the relevance threshold is %v, but must be from 0 to 1", m.share)
	case m.share > 0 && (f.Mode == Regex || f.Mode == Exact):
		err = store.Invalid("a relevance threshold compares words, so it cannot go with the %s mode", f.Mode)
	case m.share > 0:
		m.words, err = distinctWords(m.wanted)
	case f.Mode == Regex:
		m.pattern, err = compilePattern(text.Composed(f.Text), f.CaseSensitive)
	}
	return m, err
}

func distinctWords(s string) ([]string, error) {
	words := strings.FieldsFunc(s, func(r rune) bool { return !unicode.In(r, unicode.Letter, unicode.Number, unicode.Mark) })
	if len(words) == 0 {
		return nil, store.Invalid("a relevance threshold needs a message with words to look for")
	}

	slices.Sort(words)
	return slices.Compact(words), nil
}

func compilePattern(expression string, caseSensitive bool) (*regexp.Regexp, error) {
	// It is compiled as typed first, so that an error quotes only what was typed.
	pattern, err := regexp.Compile(expression)
	if err == nil && !caseSensitive {
		pattern, err = regexp.Compile("(?i)" + expression)
	}
	if err != nil {
		return nil, store.Errorf("INVALID_REGEX", "bad regular expression: %w", err).
			WithHint("the syntax is RE2: no look-around, no back-references")
	}
	return pattern, nil
}

// fold lowers the case of s unless case counts. No other letter becomes an
// ASCII one, so that Literal can stand in for the text.
func (m *textMatcher) fold(s string) string {
	if m.caseSensitive {
		return s
	}
	return strings.Map(func(r rune) rune {
		if lower := unicode.ToLower(unicode.ToUpper(r)); r < utf8.RuneSelf || lower >= utf8.RuneSelf {
			return lower
		}
		return r
	}, s)
}

// matches tries the message as it is stored, and then with its accents composed.
func (m *textMatcher) matches(message string) bool {
	switch {
	case m.wanted == "":
		return true
	case m.words != nil:
		return m.relevance(message) >= m.share
	case m.matchesForm(message):
		return true
	}

	composed := text.Composed(message)
	return composed != message && m.matchesForm(composed)
}

func (m *textMatcher) matchesForm(message string) bool {
	switch {
	case m.pattern != nil:
		return m.pattern.MatchString(message)
	case m.isExact:
		return m.fold(message) == m.wanted
	}
	return strings.Contains(m.fold(message), m.wanted)
}

func (m *textMatcher) relevance(message string) float64 {
	if composed := text.Composed(message); composed != message {
		message += " " + composed
	}
	message = m.fold(message)

	found := 0
	for _, word := range m.words {
		if strings.Contains(message, word) {
			found++
		}
	}
	return float64(found) / float64(len(m.words))
}

func (m *Matcher) matchesText(e Entry) bool {
	switch {
	case m.text.matches(e.Message):
		return true
	case !m.filter.AllText:
		return false
	case m.text.words != nil:
		return m.text.matches(m.TextOf(e))
	}
	return slices.ContainsFunc(e.Meta.texts(), m.text.matches)
}

// TextOf returns all of an entry in which the filter looks for its text.
func (m *Matcher) TextOf(e Entry) string {
	if !m.filter.AllText {
		return e.Message
	}
	return strings.Join(append([]string{e.Message}, e.Meta.texts()...), "\n")
}

// texts returns the values as they were typed: the parts of the reasoning and
// the items of a list, not their JSON.
func (m Meta) texts() []string {
	var texts []string
	for _, f := range m {
		var items []string
		if strings.HasPrefix(f.Value, `["`) && json.Unmarshal([]byte(f.Value), &items) == nil {
			texts = append(texts, items...)
			continue
		}

		if f.Key == ReasoningKey {
			if r, ok := m.Reasoning(); ok {
				texts = append(texts, r.Why, r.What, r.How)
				continue
			}
		}
		texts = append(texts, f.Value)
	}
	return slices.DeleteFunc(texts, func(s string) bool { return s == "" })
}

// Relevance returns the share of the filter's words that a message has. It
// is 1 if the filter has no MinRelevance.
func (m *Matcher) Relevance(message string) float64 {
	if m.text.words == nil {
		return 1
	}
	return m.text.relevance(message)
}

// Literal returns text that the line of every match has, whatever the case of
// its ASCII letters, or "". It is the longest stretch of the filter's text
// that is stored as typed.
func (m *Matcher) Literal() string {
	typed := m.filter.InLine
	if typed == "" && m.text.pattern == nil && m.text.words == nil {
		typed = m.filter.Text
	}

	// In the metadata a semicolon may be escaped, and so may a quote within JSON.
	isUncertain := func(r rune) bool {
		return mayBeStoredOtherwise(r) || (m.filter.AllText && (r == ';' || r == '"'))
	}

	longest := ""
	for run := range strings.FieldsFuncSeq(text.Composed(typed), isUncertain) {
		run = strings.TrimSpace(run)
		if len(run) > len(longest) {
			longest = run
		}
	}
	return longest
}

// mayBeStoredOtherwise reports whether a line can match a character without
// having its bytes: as an escape, in another case or in another Unicode form.
func mayBeStoredOtherwise(r rune) bool {
	if r < utf8.RuneSelf {
		return unicode.IsControl(r) || r == '\\' || r == '|'
	}

	// These scripts have no case, and no letter that composing takes apart.
	isPlainLetter := unicode.Is(unicode.Lo, r) &&
		unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana, unicode.Thai, unicode.Arabic)
	return !isPlainLetter || !norm.NFD.IsNormalString(string(r))
}
