package tool

import (
	"cmp"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"time"

	"scribe/cmd/internal/args"
	"scribe/store"
	"scribe/store/logs"
)

// Query is a QueryRequest that has been checked.
type Query struct {
	Filter  logs.Filter
	Matcher *logs.Matcher
	Window  Window
	keys    []string
}

// Compile checks the request.
func (r *QueryRequest) Compile(now time.Time) (q Query, err error) {
	usual := 50
	if r.Each != nil && r.Page == nil {
		usual = math.MaxInt
	}
	if q.Window, err = r.Window(r.Limit, usual); err != nil {
		return q, err
	}
	if q.keys, err = r.keys(); err != nil {
		return q, err
	}
	if q.Filter, err = r.filter(now); err == nil {
		q.Matcher, err = q.Filter.Compile()
	}
	return q, err
}

// Pick returns an entry with the keys that were asked for.
func (q Query) Pick(e logs.Entry) Picked[Entry] {
	entry := NewEntry(e)
	if q.Filter.MinRelevance > 0 {
		entry.Relevance = new(q.Matcher.Relevance(e.Message))
	}
	return Picked[Entry]{entry, q.keys}
}

func (r *QueryRequest) keys() ([]string, error) {
	all := args.Names(reflect.TypeFor[Entry]())
	keys := slices.Clone(r.Fields)
	for i, key := range keys {
		keys[i] = cmp.Or(map[string]string{"timestamp": "ts", "metadata": "meta"}[key], key)
	}
	if err := checkFields(keys, all); err != nil {
		return nil, err
	}
	compact := len(keys) == 0 && (r.Compact || r.Format == Compact)
	dropped := map[string]bool{
		"emoji": compact, "raw_line": compact, "project": compact && r.SearchScope == "",
		"meta": !*cmp.Or(r.IncludeMetadata, new(!compact)),
	}
	if len(keys) == 0 && !compact && !dropped["meta"] {
		return nil, nil
	}
	if len(keys) == 0 {
		keys = all
	}
	return slices.DeleteFunc(keys, func(key string) bool { return dropped[key] }), nil
}

func (r *QueryRequest) filter(now time.Time) (f logs.Filter, err error) {
	f = logs.Filter{
		Text: r.Message, Mode: r.Mode, CaseSensitive: r.CaseSensitive, MinRelevance: r.MinRelevance,
		Emojis: r.Emoji, Statuses: r.Status, Agents: r.Agents,
	}
	for _, m := range r.MetaFilters {
		f.Meta = append(f.Meta, logs.Condition{Key: m.Key, Values: wanted(m)})
	}
	for key, values := range map[string][]string{"priority": r.Priority, "category": r.Category} {
		if len(values) > 0 {
			f.Meta = append(f.Meta, logs.Condition{Key: key, Values: values})
		}
	}
	if r.MinConfidence > 0 {
		f.Where = func(e logs.Entry) bool {
			text, _ := e.Meta.Get("confidence")
			confidence, err := strconv.ParseFloat(cmp.Or(text, "1"), 64)
			return err == nil && confidence >= r.MinConfidence
		}
	}
	if f.Since, f.Until, err = period(r.Start, r.End, now); err != nil || r.TimeRange == "" {
		return f, err
	}
	// The range narrows what start and end allow.
	word := strings.TrimPrefix(strings.ToLower(r.TimeRange), "last_")
	since, until, err := logs.ParseLocalTime(word, now)
	if err != nil {
		return f, store.Invalid("cannot read the time range %q", r.TimeRange).
			WithHint("give last_7d, last_30d, last_12h, today or yesterday")
	}
	if since.After(f.Since) {
		f.Since = since
	}
	if !until.Equal(since) && (f.Until.IsZero() || until.Before(f.Until)) {
		f.Until = until
	}
	return f, nil
}

// period reads two times in the zone of now, of which either may be empty. A day as the end is
// included whole.
func period(start, end string, now time.Time) (since, until time.Time, err error) {
	if start != "" {
		since, _, err = logs.ParseLocalTime(start, now)
	}
	if end != "" && err == nil {
		_, until, err = logs.ParseLocalTime(end, now)
	}
	return since, until, err
}

// wanted returns the values that pass a metadata filter: the one given, and
// for a list, each of its items too.
func wanted(m args.Member) []string {
	values := []string{args.Text(m.Value)}
	var list struct {
		Items []string `json:"items"`
	}
	if m.Value[0] == '[' && new(args.Decoder).Decode("", args.Object{{Key: "items", Value: m.Value}}, &list) == nil {
		values = append(values, list.Items...)
	}
	return values
}
