package query

import (
	"slices"
	"testing"

	"scribe/store/logs"
)

func translated(t *testing.T, f logs.Filter) *where {
	matcher, err := f.Compile()
	if err != nil {
		t.Fatal(err)
	}
	return translate(f, matcher)
}

func withMeta(key string, values ...string) logs.Filter {
	return logs.Filter{Meta: []logs.Condition{{Key: key, Values: values}}}
}

func TestSQLDecidesAloneOnlyWhereItAgreesWithTheMatcher(t *testing.T) {
	for _, c := range []struct {
		filter  logs.Filter
		sql     string
		isExact bool
	}{
		{filter: logs.Filter{Statuses: []string{"bug"}}, sql: "(status = $1)", isExact: true},
		{filter: logs.Filter{Statuses: []string{"bug", "decision", "info"}}, sql: "(meta @> $1 OR status = ANY ($2))", isExact: true},
		{filter: logs.Filter{Text: "Retry"}, sql: "lower(message) LIKE $1", isExact: true},
		{filter: logs.Filter{Text: "Retry", CaseSensitive: true}, sql: "lower(message) LIKE $1 AND message LIKE $2", isExact: true},
		{filter: withMeta("area", "api", "web"), sql: "(meta @> $1 OR meta @> $2)", isExact: true},

		{filter: logs.Filter{Text: "Retry", Mode: logs.Exact}, sql: "lower(message) LIKE $1"},
		{filter: logs.Filter{Text: "Retry", AllText: true}, sql: "lower(message || meta::text) LIKE $1"},
		{filter: logs.Filter{Text: "café"}, sql: "lower(message) LIKE $1"},
		{filter: withMeta("area", "café"), sql: "meta ? $1"},
		{filter: withMeta("urgent", "true"), sql: "meta ? $1"},
		{filter: withMeta("café", "api")},
		{filter: logs.Filter{Where: func(logs.Entry) bool { return true }}},
	} {
		if w := translated(t, c.filter); w.String() != c.sql || w.exact != c.isExact {
			t.Errorf("%+v gives %q, and exact is %t", c.filter, w, w.exact)
		}
	}
}

func TestTextIsAnArgumentWithoutWildcards(t *testing.T) {
	w := translated(t, logs.Filter{Text: "100% of O'Neil_2"})

	if w.String() != "lower(message) LIKE $1" || !slices.Equal(w.args, []any{`%100\% of o'neil\_2%`}) {
		t.Errorf("it is %q with %q", w, w.args)
	}
}

func TestAnAgentIsFoundInBothUnicodeForms(t *testing.T) {
	composed := agentKeys([]string{"Zo\u00eb"})
	decomposed := agentKeys([]string{"Zoe\u0308"})

	if len(composed) == 0 || !slices.Equal(composed, decomposed) {
		t.Errorf("the keys are %d and %d", composed, decomposed)
	}
}
