package logs

import (
	"math"
	"regexp"
	"slices"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"scribe/store"
)

// The ways in which a Filter's Text can match a message.
const (
	Substring = "substring"
	Regex     = "regex"
	Exact     = "exact"
)

// Filter chooses entries. An entry must pass every part that is set, and any
// one value of a list.
type Filter struct {
	Since, Until  time.Time // Both are included.
	Text          string
	Mode          string // Substring if empty.
	CaseSensitive bool
	// MinRelevance, if above 0, asks for that share of Text's words in place
	// of Text itself.
	MinRelevance float64
	Emojis       []string
	Statuses     []string
	Agents       []string // In any letter case.
	Meta         []Condition
	InLine       string           // Text that Where looks for; it lets a query skip the lines without it.
	Where        func(Entry) bool // Called from several goroutines.
}

// Condition asks for a metadata key with one of the values.
type Condition struct {
	Key    string
	Values []string
}

// Matcher is a Filter that has been checked. It is safe for concurrent use.
type Matcher struct {
	filter       Filter
	since, until int64
	text         string // Folded, unless case counts.
	words        []string
	pattern      *regexp.Regexp
}

// Compile checks the filter.
func (f Filter) Compile() (*Matcher, error) {
	m := &Matcher{filter: f, since: math.MinInt64, until: math.MaxInt64}
	if !f.Since.IsZero() {
		m.since = f.Since.UnixMicro()
	}
	if !f.Until.IsZero() {
		m.until = f.Until.UnixMicro()
	}
	if m.since > m.until {
		return nil, store.Invalid("the start, %s, is after the end, %s", f.Since.Format(TimeLayout), f.Until.Format(TimeLayout))
	}
	m.filter.Statuses = make([]string, len(f.Statuses))
	for i, word := range f.Statuses {
		var err error
		if m.filter.Statuses[i], err = ParseStatus(word); err != nil {
			return nil, err
		}
	}
	return m, m.compileText()
}

func (m *Matcher) compileText() error {
	f := m.filter
	m.text = m.fold(f.Text)
	switch {
	case !(f.MinRelevance >= 0 && f.MinRelevance <= 1):
		return store.Invalid("the relevance threshold is %v, but must be from 0 to 1", f.MinRelevance)
	case f.MinRelevance > 0 && (f.Mode == Regex || f.Mode == Exact):
		return store.Invalid("a relevance threshold compares words, so it cannot go with the %s mode", f.Mode)
	case f.MinRelevance > 0:
		m.words = strings.FieldsFunc(m.text, func(r rune) bool { return !unicode.In(r, unicode.Letter, unicode.Number, unicode.Mark) })
		slices.Sort(m.words)
		m.words = slices.Compact(m.words)
		if len(m.words) == 0 {
			return store.Invalid("a relevance threshold needs a message with words to look for")
		}
	case f.Mode == Regex:
		var err error
		if m.pattern, err = regexp.Compile(f.Text); err == nil && !f.CaseSensitive {
			m.pattern, err = regexp.Compile("(?i)" + f.Text)
		}
		if err != nil {
			return store.Errorf("INVALID_REGEX", "bad regular expression: %w", err).
				WithHint("the syntax is RE2: no look-around, no back-references")
		}
	}
	return nil
}

// fold lowers the case of s unless case counts. No other letter becomes an
// ASCII one, so that Literal can stand in for the text.
func (m *Matcher) fold(s string) string {
	if m.filter.CaseSensitive {
		return s
	}
	return strings.Map(func(r rune) rune {
		if lower := unicode.ToLower(unicode.ToUpper(r)); r < utf8.RuneSelf || lower >= utf8.RuneSelf {
			return lower
		}
		return r
	}, s)
}

// Literal returns text that the line of every match has, whatever the case of
// its ASCII letters, or "". It is the longest stretch of the filter's text
// that is stored as typed.
func (m *Matcher) Literal() string {
	typed := m.filter.InLine
	if typed == "" && m.pattern == nil && m.words == nil {
		typed = m.filter.Text
	}
	longest := ""
	for run := range strings.FieldsFuncSeq(typed, func(r rune) bool {
		plainASCII := r >= ' ' && r < 0x7f && r != '\\' && r != '|'
		return !plainASCII && (r < 0x100 || !unicode.Is(unicode.Lo, r))
	}) {
		run = strings.TrimSpace(run)
		if len(run) > len(longest) {
			longest = run
		}
	}
	return longest
}

// Relevance returns the share of the filter's words that a message has. It
// is 1 if the filter has no MinRelevance.
func (m *Matcher) Relevance(message string) float64 {
	if m.words == nil {
		return 1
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

// Match reports whether an entry passes the filter.
func (m *Matcher) Match(e Entry) bool {
	f := &m.filter
	micros := e.Time.UnixMicro()
	return micros >= m.since && micros <= m.until &&
		anyOf(f.Statuses, func(status string) bool { return status == e.Status }) &&
		anyOf(f.Emojis, func(emoji string) bool { return bare(emoji) == bare(e.Emoji) }) &&
		anyOf(f.Agents, func(agent string) bool { return strings.EqualFold(agent, e.Agent) }) &&
		m.matchText(e.Message) &&
		!slices.ContainsFunc(f.Meta, func(c Condition) bool { return !c.holds(e.Meta) }) &&
		(f.Where == nil || f.Where(e))
}

// matchRaw is Match for a line, which it decodes only if it must.
func (m *Matcher) matchRaw(r *rawEntry) bool {
	f := &m.filter
	if r.micros < m.since || r.micros > m.until || (len(f.Statuses) > 0 && !slices.Contains(f.Statuses, r.status())) {
		return false
	}
	if f.Text == "" && len(f.Emojis)+len(f.Agents)+len(f.Meta) == 0 && f.Where == nil {
		return true
	}
	return m.Match(r.unchecked())
}

func anyOf(values []string, matches func(string) bool) bool {
	return len(values) == 0 || slices.ContainsFunc(values, matches)
}

func (m *Matcher) matchText(message string) bool {
	switch {
	case m.filter.Text == "":
		return true
	case m.words != nil:
		return m.Relevance(message) >= m.filter.MinRelevance
	case m.pattern != nil:
		return m.pattern.MatchString(message)
	case m.filter.Mode == Exact:
		return m.fold(message) == m.text
	}
	return strings.Contains(m.fold(message), m.text)
}

// holds takes the Python Scribe's "True" and "False" for JSON's.
func (c Condition) holds(meta Meta) bool {
	value, ok := meta.Get(c.Key)
	return ok && anyOf(c.Values, func(want string) bool {
		return want == value || ((want == "true" || want == "false") && strings.EqualFold(want, value))
	})
}
