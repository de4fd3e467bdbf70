package tool

import (
	"cmp"
	"math"
	"reflect"
	"slices"
	"time"

	"scribe/cmd/internal/args"
	"scribe/cmd/internal/logquery"
	"scribe/store/logs"
)

// Query is a QueryRequest that has been checked.
type Query struct {
	Filter  logs.Filter
	Matcher *logs.Matcher
	Window  Window
	keys    []string
}

// Compile checks the request. Its times are in the zone of now.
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

	if q.Filter, err = r.filter(now); err != nil {
		return q, err
	}
	q.Matcher, err = q.Filter.Compile()
	return q, err
}

// Pick returns an entry with the keys that were asked for.
func (q Query) Pick(e logs.Entry) Picked[Entry] {
	entry := NewEntry(e)
	if q.Filter.MinRelevance > 0 {
		entry.Relevance = new(q.Matcher.Relevance(q.Matcher.TextOf(e)))
	}
	return Picked[Entry]{Value: entry, Keys: q.keys}
}

// keys returns those that each entry is to have, or nil for all.
func (r *QueryRequest) keys() ([]string, error) {
	all := args.Names(reflect.TypeFor[Entry]())
	aliases := map[string]string{"timestamp": "ts", "metadata": "meta"}
	var keys []string
	for _, key := range r.Fields {
		keys = append(keys, cmp.Or(aliases[key], key))
	}
	if err := checkFields(keys, all); err != nil {
		return nil, err
	}

	dropped := r.droppedKeys()
	if keys == nil && dropped == nil {
		return nil, nil
	}
	if keys == nil {
		keys = all
	}
	return slices.DeleteFunc(keys, func(key string) bool { return slices.Contains(dropped, key) }), nil
}

func (r *QueryRequest) droppedKeys() (dropped []string) {
	compact := len(r.Fields) == 0 && (r.Compact || r.Format == Compact)
	if compact {
		dropped = append(dropped, "emoji", "raw_line")
	}
	if compact && r.SearchScope == "" {
		dropped = append(dropped, "project")
	}

	withMeta := !compact
	if r.IncludeMetadata != nil {
		withMeta = *r.IncludeMetadata
	}
	if !withMeta {
		dropped = append(dropped, "meta")
	}
	return dropped
}

func (r *QueryRequest) filter(now time.Time) (logs.Filter, error) {
	p, err := logquery.ParsePeriod(r.Start, r.End, now)
	if err != nil {
		return logs.Filter{}, err
	}
	if p, err = p.Within(r.TimeRange, now); err != nil {
		return logs.Filter{}, err
	}

	f := logs.Filter{
		Since:         p.Since,
		Until:         p.Until,
		Text:          r.Message,
		Mode:          r.Mode,
		CaseSensitive: r.CaseSensitive,
		AllText:       r.AllText,
		MinRelevance:  r.MinRelevance,
		Emojis:        r.Emoji,
		Statuses:      r.Status,
		Agents:        r.Agents,
	}

	for _, m := range r.MetaFilters {
		f.Meta = append(f.Meta, logquery.Condition(m))
	}
	if len(r.Priority) > 0 {
		f.Meta = append(f.Meta, logs.Condition{Key: "priority", Values: r.Priority})
	}
	if len(r.Category) > 0 {
		f.Meta = append(f.Meta, logs.Condition{Key: "category", Values: r.Category})
	}
	if r.MinConfidence > 0 {
		f.Where = logquery.MinConfidence(r.MinConfidence)
	}
	return f, nil
}

// period is logquery.ParsePeriod, for a search.
func period(start, end string, now time.Time) (since, until time.Time, err error) {
	p, err := logquery.ParsePeriod(start, end, now)
	return p.Since, p.Until, err
}
