package explain

import (
	"cmp"
	"path"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"scribe/cmd/internal/corpus"
	"scribe/cmd/internal/lineage"
	"scribe/cmd/internal/links"
	"scribe/store/logs"
	"scribe/store/search"
)

const (
	// few is how many of a commit's entries are shown without being about the
	// file, and how many are shown for being near in meaning alone.
	few = 3
	// nearScore is the least score of an entry that speaks of the changed lines.
	nearScore = 0.4
	// nearLines is how far a line that an entry names may be from a changed one.
	nearLines = 10
)

// subject is what one commit changed of the target.
type subject struct {
	path    string
	defined []string // The names of the definitions that hold the lines.
	lines   []lineage.Line
}

// tie is how an entry is tied to a subject. The closest is the least.
type tie int

const (
	namesLine tie = iota
	namesFile
	namesDefinition
	sharesMeaning
	explains // It is a decision, or gives a reason.
	unrelated
	bookkeeping
)

type ranked struct {
	Reason
	tie   tie
	score float64
}

// order sorts one commit's entries, which come the newest first, and folds
// those that a reader can skip.
func (s subject) order(reasons []Reason) []Reason {
	scores := s.scores(reasons)
	all := make([]ranked, len(reasons))
	worded := 0
	for i, reason := range reasons {
		all[i] = ranked{Reason: reason, tie: s.tieOf(reason, scores[i]), score: scores[i]}
		if all[i].tie != bookkeeping {
			worded++
		}
	}
	slices.SortStableFunc(all, func(a, b ranked) int { return cmp.Or(cmp.Compare(a.tie, b.tie), cmp.Compare(b.score, a.score)) })

	var ordered []Reason
	near := 0
	for i, r := range all {
		switch {
		case r.tie == bookkeeping:
			r.Folded = true
		case r.tie <= namesDefinition || worded <= few:
		case r.tie == sharesMeaning:
			near++
			r.Folded = near > few
		case all[0].tie > sharesMeaning:
			r.Folded = i >= few
		default:
			r.Folded = true
		}

		r.Near = r.tie == namesLine || r.tie == namesDefinition || r.tie == sharesMeaning
		ordered = append(ordered, r.Reason)
	}
	return ordered
}

func (s subject) tieOf(reason Reason, score float64) tie {
	text := corpus.EntryText(reason.Entry)
	_, hasReason := reason.Meta.Reasoning()

	switch {
	case isBookkeeping(reason.Entry):
		return bookkeeping
	case reason.Names && s.hasLineIn(text):
		return namesLine
	case reason.Names:
		return namesFile
	case s.hasDefinitionIn(text):
		return namesDefinition
	case score >= nearScore:
		return sharesMeaning
	case links.IsDecision(reason.Entry) || hasReason:
		return explains
	}
	return unrelated
}

// scores says how near each entry is to the changed lines, by words and by
// meaning. It is 0 below nearScore, where the order would be chance.
func (s subject) scores(reasons []Reason) []float64 {
	scores := make([]float64, len(reasons))
	if len(reasons) < 2 {
		return scores
	}

	const mostLines = 200 // A query has only so many terms.
	query := slices.Clone(s.defined)
	for _, line := range s.lines[:min(len(s.lines), mostLines)] {
		query = append(query, line.Text)
	}
	passages := make([]search.Passage, len(reasons))
	for i, reason := range reasons {
		passages[i].Text = corpus.EntryText(reason.Entry)
	}

	result, _ := search.Rank(strings.Join(query, "\n"), passages, search.Options{}) // It fails only on lines with no word.
	for _, hit := range result.Hits {
		if hit.Score >= nearScore {
			scores[hit.Index] = hit.Score
		}
	}
	return scores
}

// hasLineIn reports whether a text has FILE:LINE for a line near a changed one.
func (s subject) hasLineIn(text string) bool {
	for _, after := range strings.Split(text, path.Base(s.path)+":")[1:] {
		digits := after[:len(after)-len(strings.TrimLeft(after, "0123456789"))]
		number, err := strconv.Atoi(digits)

		isNear := func(line lineage.Line) bool {
			return line.Number > 0 && max(line.Number-number, number-line.Number) <= nearLines
		}
		if err == nil && slices.ContainsFunc(s.lines, isNear) {
			return true
		}
	}
	return false
}

func (s subject) hasDefinitionIn(text string) bool {
	const shortestName = 4 // One such as "add" is a word of any sentence.

	endsName := func(r rune) bool { return r != '_' && !unicode.IsLetter(r) && !unicode.IsDigit(r) }
	isDefined := func(word string) bool { return len(word) >= shortestName && slices.Contains(s.defined, word) }

	return slices.ContainsFunc(strings.FieldsFunc(text, endsName), isDefined)
}

// isBookkeeping reports whether an entry notes that something was done, with no
// reason in it: a command that was run, or an edit to a document.
func isBookkeeping(e logs.Entry) bool {
	if _, hasReason := e.Meta.Reasoning(); hasReason {
		return false
	}

	kind, _ := e.Meta.Get(links.KindKey)
	return kind == "run" || e.LogType == logs.DocUpdates
}
