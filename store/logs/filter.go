package logs

import (
	"bytes"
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
	AllText       bool // Text is also looked for in the reasoning and the metadata's values.
	// MinRelevance, if above 0, asks for that share of Text's words in place
	// of Text itself.
	MinRelevance float64
	Emojis       []string
	Statuses     []string // Among them, "decision" asks for the entries with kind=decision.
	Agents       []string // In any letter case.
	Meta         []Condition
	Plans        bool             // Only entries that hold a plan or give reasons.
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
	decisions    bool         // They pass besides the entries with filter.Statuses.
	inLine       *text.Finder // Nil if no text is known to be in every matching line.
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

	if err := m.setStatuses(f.Statuses); err != nil {
		return nil, err
	}
	var err error
	if m.text, err = newTextMatcher(f); err != nil {
		return nil, err
	}

	if literal := m.Literal(); literal != "" && m.filter.InLine != "" {
		m.inLine = text.NewFinder(literal)
	}
	return m, nil
}

func (m *Matcher) setStatuses(words []string) error {
	f := &m.filter
	f.Statuses = nil
	for _, word := range words {
		if strings.EqualFold(strings.TrimSpace(word), decision) {
			m.decisions = true
			continue
		}
		status, err := ParseStatus(word)
		if err != nil {
			return err
		}
		f.Statuses = append(f.Statuses, status)
	}

	onlyDecisions := m.decisions && len(f.Statuses) == 0
	if onlyDecisions && f.Text == "" && f.InLine == "" {
		f.InLine = decisionInLine
	}
	return nil
}

const decisionInLine = kindKey + "=" + decision

func (m *Matcher) matchesStatus(e Entry) bool {
	if slices.Contains(m.filter.Statuses, e.Status) {
		return true
	}
	if m.decisions {
		kind, _ := e.Meta.Get(kindKey)
		return kind == decision
	}
	return len(m.filter.Statuses) == 0
}

// Match reports whether an entry passes the filter.
func (m *Matcher) Match(e Entry) bool {
	f := &m.filter
	micros := e.Time.UnixMicro()
	return micros >= m.since && micros <= m.until &&
		m.matchesStatus(e) &&
		(!f.Plans || isPlan(e)) &&
		anyOf(f.Emojis, func(emoji string) bool { return bare(emoji) == bare(e.Emoji) }) &&
		anyOf(f.Agents, func(agent string) bool { return text.EqualFold(agent, e.Agent) }) &&
		m.matchesText(e) &&
		!slices.ContainsFunc(f.Meta, func(c Condition) bool { return !c.holds(e.Meta) }) &&
		(f.Where == nil || f.Where(e))
}

// matchRaw is Match for a line, which it decodes only if it must.
func (m *Matcher) matchRaw(r *rawEntry) bool {
	f := &m.filter
	if r.micros < m.since || r.micros > m.until {
		return false
	}
	if m.inLine != nil && m.inLine.Index(r.line) < 0 {
		return false
	}
	if f.Plans && r.marks()&planMark == 0 {
		return false
	}

	asksForStatus := m.decisions || len(f.Statuses) > 0
	if asksForStatus && !slices.Contains(f.Statuses, r.status()) {
		return m.decisions && bytes.Contains(r.body, []byte(decisionInLine)) && m.Match(r.unchecked())
	}

	return !f.needsFields() || m.Match(r.unchecked())
}

// needsFields reports whether a line must be decoded to tell if it passes.
func (f *Filter) needsFields() bool {
	return f.Text != "" || len(f.Emojis) > 0 || len(f.Agents) > 0 || len(f.Meta) > 0 || f.Where != nil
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
