package logs

import (
	"math"
	"slices"
	"strings"
	"time"

	"scribe/store"
	"scribe/store/text"
)

// The ways in which a Filter's Text can match a message.
const (
	Substring = "substring"
	Regex     = "regex"
	Exact     = "exact"
)

// Filter chooses entries. An entry must pass every part that is set, and any
// one value of a list. How an accent is encoded never counts.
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
	text         textMatcher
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

	var err error
	m.filter.Statuses = make([]string, len(f.Statuses))
	for i, word := range f.Statuses {
		if m.filter.Statuses[i], err = ParseStatus(word); err != nil {
			return nil, err
		}
	}

	m.text, err = newTextMatcher(f)
	return m, err
}

// Match reports whether an entry passes the filter.
func (m *Matcher) Match(e Entry) bool {
	f := &m.filter
	micros := e.Time.UnixMicro()
	return micros >= m.since && micros <= m.until &&
		anyOf(f.Statuses, func(status string) bool { return status == e.Status }) &&
		anyOf(f.Emojis, func(emoji string) bool { return bare(emoji) == bare(e.Emoji) }) &&
		anyOf(f.Agents, func(agent string) bool { return text.EqualFold(agent, e.Agent) }) &&
		m.text.matches(e.Message) &&
		!slices.ContainsFunc(f.Meta, func(c Condition) bool { return !c.holds(e.Meta) }) &&
		(f.Where == nil || f.Where(e))
}

// matchRaw is Match for a line, which it decodes only if it must.
func (m *Matcher) matchRaw(r *rawEntry) bool {
	f := &m.filter
	if r.micros < m.since || r.micros > m.until {
		return false
	}
	if len(f.Statuses) > 0 && !slices.Contains(f.Statuses, r.status()) {
		return false
	}

	needsFields := f.Text != "" || len(f.Emojis) > 0 || len(f.Agents) > 0 || len(f.Meta) > 0 || f.Where != nil
	return !needsFields || m.Match(r.unchecked())
}

func anyOf(values []string, matches func(string) bool) bool {
	return len(values) == 0 || slices.ContainsFunc(values, matches)
}

func (c Condition) holds(meta Meta) bool {
	value, ok := meta.Get(c.Key)
	if !ok {
		key := text.Composed(c.Key)
		i := slices.IndexFunc(meta, func(f Field) bool { return text.Composed(f.Key) == key })
		if i < 0 {
			return false
		}
		value = meta[i].Value
	}

	return anyOf(c.Values, func(want string) bool {
		if want == "true" || want == "false" {
			return strings.EqualFold(want, value) // The Python Scribe writes "True" and "False".
		}
		return text.Composed(want) == text.Composed(value)
	})
}
