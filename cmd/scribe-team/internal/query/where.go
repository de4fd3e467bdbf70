package query

import (
	"encoding/json"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"scribe/cmd/internal/links"
	"scribe/cmd/scribe-team/internal/database"
	"scribe/store/logs"
)

// where is a filter in SQL. It lets every match through, and unless it is
// exact, some other rows too.
type where struct {
	terms []string
	args  []any
	exact bool
}

// arg returns the placeholder of a value.
func (w *where) arg(value any) string {
	w.args = append(w.args, value)
	return "$" + strconv.Itoa(len(w.args))
}

// oneOf uses "=" where it can, since only then does an index give rows in order.
func oneOf[T any](w *where, column string, values []T) string {
	if len(values) == 1 {
		return column + " = " + w.arg(values[0])
	}
	return column + " = ANY (" + w.arg(values) + ")"
}

func (w *where) add(term string) {
	w.terms = append(w.terms, term)
}

func (w *where) String() string {
	return strings.Join(w.terms, " AND ")
}

// isPlain reports whether a text column has a text wherever an entry matches it, and only there.
func isPlain(text string) bool {
	hasOneForm := norm.NFC.String(text) == norm.NFD.String(text)
	return hasOneForm && database.Text(text) == text && !strings.Contains(text, "\ufffd")
}

func translate(f logs.Filter, m *logs.Matcher) *where {
	w := &where{exact: f.Where == nil}
	if !f.Since.IsZero() {
		w.add("ts >= " + w.arg(f.Since))
	}
	if !f.Until.IsZero() {
		w.add("ts <= " + w.arg(f.Until))
	}

	if len(f.Statuses) > 0 {
		w.statuses(f.Statuses)
	}
	if len(f.Agents) > 0 {
		w.add(oneOf(w, "agent_key", agentKeys(f.Agents)))
	}

	if len(f.Emojis) > 0 {
		w.exact = false
		bare := func(emoji string) string { return strings.TrimRight(database.Text(emoji), "\ufe0f") }
		w.add(oneOf(w, `rtrim(emoji, U&'\FE0F')`, mapped(f.Emojis, bare)))
	}

	for _, condition := range f.Meta {
		w.meta(condition)
	}
	if f.Text != "" {
		w.text(f, m.Literal())
	}
	return w
}

func (w *where) statuses(words []string) {
	var terms, statuses []string
	for _, word := range words {
		if links.MeansDecision(word) {
			terms = append(terms, w.hasPair(links.KindKey, links.Decision))
			continue
		}
		status, _ := logs.ParseStatus(word) // The matcher has checked it.
		statuses = append(statuses, status)
	}

	if len(statuses) > 0 {
		terms = append(terms, oneOf(w, "status", statuses))
	}
	w.add("(" + strings.Join(terms, " OR ") + ")")
}

func (w *where) hasPair(key, value string) string {
	pair, _ := json.Marshal(map[string]string{key: value}) // Texts always marshal.
	return "meta @> " + w.arg(pair)
}

// agentKeys has each name in both Unicode forms, since a row's key is that of
// the name as it was logged.
func agentKeys(agents []string) []int64 {
	var keys []int64
	for _, agent := range agents {
		keys = append(keys, mapped([]string{agent, norm.NFC.String(agent), norm.NFD.String(agent)}, database.AgentKey)...)
	}
	slices.Sort(keys)
	return slices.Compact(keys)
}

func (w *where) meta(c logs.Condition) {
	// "true" also finds the Python Scribe's "True".
	isLoose := func(value string) bool { return value == "true" || value == "false" || !isPlain(value) }
	if !isPlain(c.Key) {
		w.exact = false
		return
	}
	if len(c.Values) == 0 || slices.ContainsFunc(c.Values, isLoose) {
		w.exact = false
		w.add("meta ? " + w.arg(c.Key))
		return
	}

	terms := mapped(c.Values, func(value string) string { return w.hasPair(c.Key, value) })
	w.add("(" + strings.Join(terms, " OR ") + ")")
}

// text relies on the collation "C", in which lower changes ASCII letters alone,
// just as Matcher.Literal allows.
func (w *where) text(f logs.Filter, literal string) {
	if literal != f.Text || f.Mode == logs.Exact || f.AllText {
		w.exact = false
	}
	if literal == "" {
		return
	}
	pattern := "%" + strings.NewReplacer("%", `\%`, "_", `\_`).Replace(literal) + "%" // A literal has no backslash.
	if f.AllText {
		w.add(`lower(message || meta::text) LIKE ` + w.arg(strings.ToLower(pattern)))
		return
	}

	w.add("lower(message) LIKE " + w.arg(strings.ToLower(pattern)))
	if f.CaseSensitive {
		w.add("message LIKE " + w.arg(pattern))
	}
}

func mapped[From, To any](values []From, convert func(From) To) []To {
	converted := make([]To, len(values))
	for i, value := range values {
		converted[i] = convert(value)
	}
	return converted
}
